import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog, QLabel

from tests.plugin.outsiders import EXAMPLES, TUTORIAL, on_path, start_afresh, write_distribution
from tests.plugin.test_outside_plugins import STRANGER
from tests.ui.shops import run_of
from workbench.plugin.registry import installed
from workbench.ui.plugins.dialog import PluginsDialog
from workbench.ui.repair.trials import Trial


@pytest.fixture
def planner(tmp_path, own_home, request):
    (folder := tmp_path / "site").mkdir()
    broken = "raise ImportError('<b>no licence</b>')"
    write_distribution(folder, climb=TUTORIAL, routes=EXAMPLES[-1], broken=broken)
    with on_path(folder, trusted=True):
        yield request.getfixturevalue("planner")


def rows_of(dialog):
    items = map(dialog.list.topLevelItem, range(dialog.list.topLevelItemCount()))
    return {item.text(0): [item.text(place) for place in (1, 2, 3)] for item in items}


def toggle(planner, name):
    planner.press("Ctrl+Shift+X")
    dialog = planner.dialog(PluginsDialog)
    while dialog.list.currentItem().text(0) != name:
        assert dialog.list.itemBelow(dialog.list.currentItem())
        QTest.keyClick(dialog.list, Qt.Key.Key_Down)
    QTest.keyClick(dialog.list, Qt.Key.Key_Space)
    rows = rows_of(dialog)
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    planner.settle()
    return rows[name][1]


def test_plugins_are_listed_with_version_state_and_abilities(planner):
    assert "The plugin broken cannot be loaded" in planner.window.notices.text.text()
    planner.press("Ctrl+Shift+X")
    dialog = planner.dialog(PluginsDialog)
    rows = rows_of(dialog)
    assert rows["climb"] == ["2.5", "On", "solver climb"]
    assert rows["broken"][1] == "Broken"
    assert "<b>no licence</b>" in dialog.details.toPlainText()
    QTest.keyClick(dialog.list, Qt.Key.Key_Down)
    assert "Honours every rule of a shop" in dialog.details.toPlainText()


def test_the_tutorials_solver_has_a_form_until_it_is_switched_off(planner):
    planner.open()
    controls = planner.window.controls
    planner.choose(controls.solver, "climb")
    form = controls.settings.parameter_form
    assert "Swaps" in [each.text() for each in form.findChildren(QLabel)]
    assert controls.request().run.parameters == {"swaps": 2}
    assert (toggle(planner, "climb"), toggle(planner, "anneal")) == ("Off", "Always on")
    assert controls.solver.currentData() == "auto"
    start_afresh()
    planner.restart()
    assert planner.window.controls.solver.findData("climb") == -1
    assert toggle(planner, "climb") == "On from next start"


def test_a_plugins_format_is_in_the_dialogs(planner, tmp_path):
    (source := tmp_path / "week.routes").write_text("Axle: Saw=2, Lathe=3\n")
    planner.press("Ctrl+O")
    assert "*.routes" in planner.dialog(QFileDialog).nameFilters()[0]
    planner.name_file(source)
    assert [job.id for job in planner.workspace.shop.jobs] == ["Axle"]
    planner.press("Ctrl+Shift+Q, 1")
    planner.name_file(tmp_path / "copy.routes")
    assert (tmp_path / "copy.routes").read_text() == source.read_text()
    assert "holds only" in planner.window.notices.text.text()
    assert "Route list…" in [each.text() for each in planner.window.exports.actions()]


def test_an_outside_repair_is_never_tried_in_the_windows_process(tmp_path):
    with on_path(write_distribution(tmp_path, stranger=STRANGER), trusted=True):
        repairs = installed().repairs
        assert Trial(repairs["fatal"], run_of()).needs_worker
        assert not Trial(repairs["right-shift"], run_of()).needs_worker
