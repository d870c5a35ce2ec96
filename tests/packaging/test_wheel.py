import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory, pytestconfig):
    folder = tmp_path_factory.mktemp("wheel")
    builder = WheelBuilder(str(pytestconfig.rootpath))
    with zipfile.ZipFile(
        next(builder.build(directory=str(folder), versions=["standard"]))
    ) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_holds_the_plugins_at_its_top(unpacked, pytestconfig):
    plugins = pytestconfig.rootpath / "plugins"
    sources = [path.relative_to(plugins) for path in plugins.rglob("*.py")]
    assert sources and all((unpacked / source).is_file() for source in sources)
    assert not (unpacked / "tests").exists()


def test_the_examples_and_the_catalogue_are_found_inside_the_wheel(unpacked):
    program = (
        "from workbench.formats import examples, library\n"
        "print(library.entries()[0].name, *(e.path for e in examples.examples()), sep='\\n')"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=unpacked, text=True)
    name, *paths = output.splitlines()
    assert name == "behnke1"
    assert {Path(path).parent for path in paths} == {unpacked.resolve() / "workbench" / "instances"}
    assert all(Path(path).is_file() for path in paths)
