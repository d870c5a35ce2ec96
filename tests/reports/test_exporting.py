import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from tests.reports.plans import line_of, operation, random_run, run_of, workshop
from workbench import InputError, Schedule, export
from workbench.reports.exporting import EXPORT_FORMATS, check_export_path

SIGNATURES = {
    ".xlsx": b"PK",
    ".pdf": b"%PDF",
    ".html": b"<!DOCTYPE html>",
    ".csv": b"\xef\xbb\xbf",
    ".json": b"{",
    ".svg": b"<svg",
    ".png": b"\x89PNG",
}


def in_a_fresh_program(code, folder):
    """Without a screen, and without the QApplication that other tests leave in this process."""
    opening = "import sys, workbench; from tests.reports.plans import *; run = run_of(workshop())"
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment["PYTHONPATH"] = str(Path(__file__).parents[2])
    command = [sys.executable, "-c", f"{opening}\n{code}"]
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


ODD_SHOPS = {
    "nothing takes time": {
        "machines": [{"id": "M"}],
        "jobs": [{"id": "A", "operations": [operation("1", "M", 0)]}],
    },
    "dates beyond the year 9999": {
        "start": "1850-01-01T00:00",
        "time_unit": "hour",
        "machines": [{"id": "M"}],
        "jobs": [{"id": "A", "due": -(10**12), "operations": [operation("1", "M", 10**12)]}],
    },
    "seconds": line_of(3, start="2027-12-31T23:58:30", time_unit="second"),
    "centuries of shifts": {
        **workshop(),
        "jobs": [
            {"id": "A", "operations": [operation("1", "Saw", 10**8), operation("2", "Saw", 1)]}
        ],
    },
    "a unit but no dates": line_of(30, time_unit="minute"),
    "long and broken text": {
        "name": "N" * 900,
        "machines": [{"id": "M\x00\n" * 300}],
        "jobs": [
            {
                "id": "x" * 5000,
                "due": 0,
                "info": {"k" * 500: "word " * 9000},
                "operations": [operation(" ", "M\x00\n" * 300, 5)],
            }
        ],
    },
}


@pytest.mark.parametrize("suffix", EXPORT_FORMATS)
def test_the_extension_chooses_the_format_for_any_shop(suffix, tmp_path, qapp):
    for run in [*map(run_of, ODD_SHOPS.values()), *map(random_run, range(3))]:
        path = tmp_path / f"Plan{suffix.upper()}"
        export(run, path)
        assert path.read_bytes().lstrip().startswith(SIGNATURES[suffix])
        path.unlink()


def test_figures_are_worked_out_for_a_plan_that_claims_none(tmp_path):
    run = run_of(workshop())
    export(replace(run, schedule=Schedule(run.schedule.operations)), tmp_path / "plan.json")
    document = json.loads((tmp_path / "plan.json").read_text())
    assert (document["kpis"]["tardiness"], document["start"]) == (990, "2027-01-04T08:00")


@pytest.mark.parametrize("suffix", EXPORT_FORMATS)
def test_a_plan_that_breaks_a_rule_is_not_exported(suffix, tmp_path):
    run = run_of(workshop())
    broken = replace(run, schedule=Schedule(run.schedule.operations[1:]))
    with pytest.raises(InputError, match="Order A, operation 10 is missing"):
        export(broken, tmp_path / f"plan{suffix}")
    with pytest.raises(InputError, match="no plan"):
        export(replace(run, schedule=None), tmp_path / f"plan{suffix}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "work_lists", "message"),
    [
        ("plan.docx", False, r'"\.docx" is not a format.*\.xlsx'),
        ("plan", False, "no extension"),
        ("lists.csv", True, r"\.pdf or \.html"),
        ("nowhere/plan.pdf", False, "folder does not exist"),
        ("folder.csv", False, "it is a folder"),
    ],
)
def test_a_bad_path_is_refused_beforehand(name, work_lists, message, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InputError, match=message):
        check_export_path(tmp_path / name, work_lists)


def test_only_pdf_and_png_load_qt(tmp_path):
    code = """
for suffix in ("json", "csv", "xlsx", "html", "svg"):
    workbench.export(run, f"plan.{suffix}")
print("PySide6" in sys.modules)
"""
    assert in_a_fresh_program(code, tmp_path) == "False\n"


def test_a_plain_program_paints_from_any_thread_and_may_still_open_a_window(tmp_path):
    code = """
from concurrent.futures import ThreadPoolExecutor
with ThreadPoolExecutor(2) as pool:
    list(pool.map(lambda name: workbench.export(run, name), ["a.pdf", "b.png"]))
workbench.export(run, "c.pdf")
from PySide6.QtWidgets import QApplication, QLabel
application = QApplication(["test", "-platform", "offscreen"])
QLabel("window").show()
with ThreadPoolExecutor(2) as pool:
    list(pool.map(lambda name: workbench.export(run, name), ["d.pdf", "e.png"]))
"""
    in_a_fresh_program(code, tmp_path)
    sizes = {path.name: path.stat().st_size for path in tmp_path.iterdir()}
    assert sizes["a.pdf"] == sizes["c.pdf"] > 5000
    assert min(sizes["d.pdf"], sizes["b.png"], sizes["e.png"]) > 5000


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_write_that_runs_out_of_room_leaves_the_old_file_whole(tmp_path):
    for suffix in EXPORT_FORMATS:
        (tmp_path / f"plan{suffix}").write_text("old")
    code = """
import os, resource
workbench.export(run, "fonts.pdf"); os.remove("fonts.pdf")  # Lets Qt write its caches first.
sys.dont_write_bytecode = True
resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))
for name in os.listdir():
    try:
        workbench.export(run, name)
    except workbench.InputError as error:
        print(error)
"""
    assert in_a_fresh_program(code, tmp_path).count("It cannot be written") == len(EXPORT_FORMATS)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] * len(EXPORT_FORMATS)
