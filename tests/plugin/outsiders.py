"""Makes plugins of other distributions, which are found by entry point."""

import re
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from workbench import Shop
from workbench.cli.main import main
from workbench.plugin import registry
from workbench.plugin.switches import switches

MANUAL = (Path(__file__).resolve().parents[2] / "docs/plugins.md").read_text(encoding="utf-8")
TUTORIAL, *EXAMPLES = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)

STEP = {"id": "1", "modes": [{"machine": "M", "duration": 3}]}
SHOP = Shop.from_dict(
    {"machines": [{"id": "M"}], "jobs": [{"id": j, "operations": [STEP]} for j in "AB"]}
)


def write_distribution(folder, **sources):
    for name, source in sources.items():
        (folder / f"{name}.py").write_text(source, encoding="utf-8")
    metadata = folder / "stranger-2.5.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 2.5\n")
    points = "".join(f"{name} = {name}\n" for name in sources)
    (metadata / "entry_points.txt").write_text(f"[workbench]\n{points}")
    return folder


def start_afresh():
    """As a new process would."""
    registry.reload()
    switches.cache_clear()


@contextmanager
def on_path(folder, *, trusted=False):
    """Trusted ones are spared the trial import, which takes a process for each."""
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(folder)
        patch.setattr("workbench.plugin.outsiders.cache_folder", lambda: folder / "cache")
        if trusted:
            patch.setattr("workbench.plugin.outsiders.import_fault", lambda entry: "")
        start_afresh()
        try:
            yield
        finally:
            start_afresh()
            for name, module in list(sys.modules.items()):
                if str(vars(module).get("__file__")).startswith(str(folder)):
                    del sys.modules[name]


def command(capsys, *arguments):
    """The exit code, the output and the messages."""
    with pytest.raises(SystemExit) as ending:
        main(list(map(str, arguments)))
    return ending.value.code, *capsys.readouterr()
