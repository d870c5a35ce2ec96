import re
import shutil
from pathlib import Path

import pytest

import workbench
from workbench.formats.generator.classic import taillard_shop
from workbench.plugin.registry import installed

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples_in(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    ("page", "result"),
    [
        ("README.md", "plan.xlsx"),
        ("docs/python.md", "cheap.html"),
        ("docs/repairs.md", "changes.html"),
    ],
)
def test_the_first_example_runs(page, result, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    exec(examples_in(page)[0], {})
    assert (tmp_path / result).stat().st_size


def test_the_example_solver_solves(monkeypatch):
    module, solvers = {}, []
    exec(examples_in("docs/python.md")[1], module)
    module["register_solvers"](solvers.append)
    plugin = type(installed().plugins[0])("example", "1", {"solver": {"one-by-one": solvers[0]}})
    monkeypatch.setattr(installed(), "plugins", [plugin])
    monkeypatch.setattr(installed(), "solvers", {"one-by-one": solvers[0]})
    shop = taillard_shop(3, 3, 1, 2)
    run = workbench.solve(shop, parameters={"backwards": True})
    assert run.value == sum(op.modes[0].duration for job in shop.jobs for op in job.operations)
    assert run.schedule.operations[0].job == "J3"


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in workbench.__all__:
        assert getattr(workbench, name).__doc__
        assert f"`{name}" in manual
