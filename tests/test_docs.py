import re
import shutil
from pathlib import Path

import pytest

import workbench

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


def test_every_public_name_is_there_and_documented():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    for name in workbench.__all__:
        assert getattr(workbench, name).__doc__
        assert f"`{name}" in manual
