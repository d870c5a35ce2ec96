import json
import shutil
import subprocess
import sys

import openpyxl
import pytest
from PySide6.QtWidgets import QFileDialog

from tests.ui.shops import document
from workbench.folders import data_folder
from workbench.formats.examples import examples
from workbench.formats.shops import read_shop
from workbench.ui.main_window import MainWindow
from workbench.ui.messages import FaultDialog

CRASH = """
import os, sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
assert lock.tryLock(0)
os._exit(0)
"""


def copies():
    return sorted((data_folder() / "unsaved").glob("[!.]*.jsonl"))


def proposal(planner):
    return planner.dialog(QFileDialog).selectedFiles()[0]


def own_workbook(path):
    book = openpyxl.Workbook()
    book.active.title = "Operations"
    for row in (["Order", "Machine", "Duration"], ["A", "Saw", 5]):
        book.active.append(row)
    book.create_sheet("Sums")["A1"] = "=1+1"
    book.save(path)
    return path.read_bytes()


def test_both_formats_read_back_and_save_goes_to_the_latest(clerk, planner):
    path = clerk.open()
    clerk.enter(0, "Customer", "'; --")
    planner.press("Ctrl+S")
    clerk.settle()
    assert read_shop(path) == clerk.shop and clerk.shop.jobs[0].info == {"Customer": "'; --"}
    assert not planner.window.isWindowModified() and not copies()
    planner.press("Ctrl+Shift+S")
    planner.name_file(planner.folder / "shop.xlsx")
    planner.restart()
    planner.open(planner.folder / "shop.xlsx")
    clerk.table("Orders")
    clerk.enter(1, "Weight", "2")
    planner.press("Ctrl+S")
    clerk.settle()
    assert read_shop(planner.folder / "shop.xlsx", on_notice=print) == clerk.shop != read_shop(path)


def test_a_planners_own_workbook_is_not_saved_over_unasked(clerk, planner):
    path = planner.folder / "mine.xlsx"
    before = own_workbook(path)
    planner.open(path)
    clerk.table("Operations")
    clerk.enter(0, "Duration", "6")
    planner.press("Ctrl+S")
    assert proposal(planner) == str(planner.folder / "mine (edited).xlsx")
    planner.dialog(QFileDialog).setOption(QFileDialog.Option.DontConfirmOverwrite)
    planner.name_file(path)
    assert "formulas" in clerk.answer("Choose another name")
    planner.name_file(proposal(planner))
    assert path.read_bytes() == before and not planner.window.isWindowModified()

    changed_in_excel = own_workbook(planner.folder / "mine (edited).xlsx")
    planner.press("Ctrl+S")
    assert proposal(planner) != str(planner.folder / "mine (edited).xlsx")
    assert (planner.folder / "mine (edited).xlsx").read_bytes() == changed_in_excel


def test_neither_an_example_nor_a_file_changed_elsewhere_is_saved_over(clerk, planner):
    planner.open(examples()[1].path)
    planner.press("Ctrl+S")
    assert not proposal(planner).startswith(str(examples()[1].path.parent))
    planner.dialog(QFileDialog).reject()
    clerk.open()
    planner.write(document(now=17))
    planner.press("Ctrl+S")
    assert proposal(planner).endswith("shop (edited).json")


@pytest.mark.parametrize("key", ["Ctrl+Q", "Ctrl+W", "Ctrl+N", "Ctrl+Shift+R"])
def test_unsaved_work_is_asked_about(clerk, planner, key):
    path = clerk.open()
    clerk.click(0, "Weight")
    clerk.type("4")
    planner.press(key)
    clerk.answer("Cancel")
    assert planner.window.isVisible() and clerk.shop.jobs[0].weight == 4
    planner.press(key)
    clerk.answer("Save")
    assert read_shop(path).jobs[0].weight == 4 and not copies()
    assert planner.window.isVisible() == (key != "Ctrl+Q")
    if key != "Ctrl+Q":
        assert planner.workspace.shop == (read_shop(path) if key == "Ctrl+Shift+R" else None)


def test_a_failed_save_leaves_the_work_open(clerk, planner, monkeypatch):
    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    path = clerk.open()
    monkeypatch.setattr("os.fsync", no_space)
    clerk.enter(0, "Weight", "4")
    planner.press("Ctrl+Q")
    clerk.answer("Save")
    assert "No space" in planner.dialog(FaultDialog).list.toPlainText()
    assert planner.window.isWindowModified() and read_shop(path).jobs[0].weight == 1


def test_work_with_faults_is_offered_after_a_crash(clerk, planner):
    clerk.open()
    clerk.enter(0, "Due", "2027-01-09")
    clerk.enter(1, "Weight", "heavy")
    faults = clerk.faults
    planner.until(lambda: copies() and "heavy" in copies()[0].read_text())
    left = shutil.copy(copies()[0], copies()[0].with_name("left.jsonl"))
    planner.press("Ctrl+Q")
    clerk.answer("Discard")
    subprocess.run([sys.executable, "-c", CRASH, left.with_suffix(".lock")], check=True)
    assert copies() == [left] and left.with_suffix(".lock").exists()

    planner.restart()
    planner.window.recovery.offer()
    assert "Two orders" in clerk.answer("Restore")
    assert clerk.faults == faults and planner.window.isWindowModified()
    clerk.enter(1, "Weight", "2")
    assert [(job.due, job.weight) for job in clerk.shop.jobs] == [(6 * 24, 1), (30, 2)]
    planner.press("Ctrl+W")
    clerk.answer("Discard")
    assert not copies()


def test_work_kept_for_later_waits_and_a_living_windows_is_not_offered(clerk, planner):
    clerk.open()
    clerk.enter(1, "Weight", "heavy")
    planner.until(copies)
    first, planner.window = planner.window, MainWindow()
    try:
        planner.window.show()
        planner.press("Ctrl+Shift+U")
        assert not clerk.is_asked() and "no unsaved work" in planner.workspace.notices[0]
    finally:
        planner.leave()
        planner.window = first
    planner.press("Ctrl+Q")
    clerk.answer("Keep for later")
    planner.restart()
    for answer, left in (("Later", 1), ("Discard", 0)):
        planner.press("Ctrl+Shift+U")
        clerk.answer(answer)
        assert len(copies()) == left


@pytest.mark.parametrize(
    ("content", "words"), [(json.dumps({"format": "workbench-draft/2"}), "newer"), ("{", "damaged")]
)
def test_a_copy_that_cannot_be_read_is_named_and_left(clerk, planner, content, words):
    path = data_folder() / "unsaved" / "old.jsonl"
    path.parent.mkdir(parents=True)
    path.write_text(content)
    planner.window.recovery.offer()
    assert words in planner.workspace.notices[0] and path.read_text() == content
