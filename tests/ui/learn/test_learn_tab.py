import json
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog, QMessageBox

from tests.ui.simulate.conftest import cells, finish
from workbench.formats.policies import read_policy, write_policy
from workbench.model.policy import Policy
from workbench.ui.messages import FaultDialog


@pytest.fixture
def tab(learners, planner):
    planner.show()
    return open_tab(planner, "counter")


def open_tab(planner, learner):
    planner.press("Shift+F7, L")
    tab = planner.window.learn_tab
    QTest.keyClick(tab.form.learners, Qt.Key.Key_Home)
    planner.choose(tab.form.learners, learner)
    return tab


def practise(planner, learner, steps, total):
    """Until the tab shows the picture of that total."""
    learner.allowed.release(steps)
    chart = planner.window.learn_tab.view.gallery.heat_map
    planner.until(lambda: chart.map and chart.map.visits[0][1] == total)


def train(planner, learner):
    learner.allowed.release(4)
    planner.press("Shift+F7, T")
    planner.settle()


def select(planner, row):
    table = planner.window.learn_tab.kept.table
    planner.click(table.viewport(), table.visualRect(table.model().index(row, 0)).center())
    planner.settle()


def test_a_learner_of_repairs_waits_for_a_plan(learners, planner):
    tab = open_tab(planner, "counter")
    assert tab.isVisible() and not tab.train.isEnabled() and "Solve" in tab.form.plan.text()
    planner.choose(tab.form.learners, "tuner")
    assert tab.train.isEnabled() and tab.form.scenario.source.currentData() == "shahrabi"


def test_the_form_is_the_learners_own_with_its_rarer_parameters_folded(learners, planner, tab):
    in_view, folded = tab.form.forms["counter"]
    assert in_view.editors["steps"].isVisible()
    assert not any(form.editors["obscure"].isVisible() for form in (in_view, folded))
    planner.click(tab.form.research.switch)
    assert folded.editors["obscure"].isVisible() and not folded.editors["steps"].isVisible()
    planner.type(in_view.editors["steps"], "2\t")
    planner.type(folded.editors["obscure"], "9\t")
    train(planner, learners["counter"])
    (training,) = learners["counter"].trainings
    assert (training.parameters.steps, training.parameters.obscure) == (2, 9)
    assert training.subject.schedule == planner.workspace.run.schedule


def test_a_training_shows_live_and_can_be_stopped_and_resumed(learners, planner, tab):
    counter, gallery = learners["counter"], tab.view.gallery
    planner.click(tab.starter.start)
    practise(planner, counter, 1, 1)
    assert tab.starter.text.text().startswith("25%") and gallery.position.text() == "weight 20"
    QTest.keyClick(gallery.slider, Qt.Key.Key_Right)
    practise(planner, counter, 1, 2)
    assert gallery.heat_map.map.values[0][1] == 30 * 2
    assert tab.view.curves.charts[0].lines.series == {"Count": ((1, 1), (2, 2))}
    planner.until(lambda: [row[2] for row in cells(tab.kept.table)] == ["Training, 50%"])
    assert not tab.kept.delete.isEnabled()

    planner.click(tab.starter.stop)
    planner.settle()
    assert [row[2] for row in cells(tab.kept.table)] == ["Stopped at 50%"]
    planner.press("Ctrl+W")
    planner.click(tab.view.buttons[tab.resume])
    practise(planner, counter, 2, 4)
    planner.settle()
    assert [row[2] for row in cells(tab.kept.table)] == ["Trained"]
    assert not tab.view.buttons[tab.resume].isVisible()


def test_closing_keeps_what_was_learned_and_a_later_window_goes_on(learners, planner, tab):
    planner.click(tab.starter.start)
    practise(planner, learners["counter"], 3, 3)
    planner.restart()
    tab = open_tab(planner, "counter")
    planner.settle()
    select(planner, 0)
    assert (tab.shown.status, tab.shown.content) == ("stopped", {"count": 3})
    planner.press("Shift+F7, R")
    dialog = planner.dialog(FaultDialog)
    assert "Open the run" in dialog.list.toPlainText()
    dialog.reject()
    planner.reopen(1)
    planner.settle()
    planner.press("Shift+F7, R")
    practise(planner, learners["counter"], 1, 4)


def test_the_planner_solves_while_it_trains(learners, planner, tab):
    planner.click(tab.starter.start)
    practise(planner, learners["counter"], 1, 1)
    planner.choose(planner.window.controls.solver, "edd")
    planner.press("F5")
    planner.until(lambda: planner.workspace.run.id == 2 and not planner.window.searcher.run, 300)
    assert tab.chore.is_busy and not tab.isVisible()
    assert planner.window.tabs.tabText(planner.window.tabs.indexOf(tab)) == "Learn (25%)"


def test_a_learner_that_fails_is_named_and_its_work_so_far_is_kept(learners, planner, tab):
    counter = learners["counter"]
    planner.click(tab.starter.start)
    practise(planner, counter, 1, 1)
    counter.fault = ZeroDivisionError("oops")
    counter.allowed.release()
    assert "The learner counter failed" in planner.dialog(FaultDialog).list.toPlainText()
    planner.settle()
    assert cells(tab.kept.table)[0][2] == "Failed at 25%" and tab.resume.isEnabled()


def test_a_heat_map_tells_more_than_its_colours(learners, planner, tab):
    train(planner, learners["counter"])
    chart = tab.view.gallery.heat_map
    image = chart.grab().toImage()
    low, high = (chart.cell(0, column) for column in (0, 1))
    shades = [
        image.pixelColor(int(c.left()) + 5, int(c.top()) + 5).lightness() for c in (low, high)
    ]
    assert abs(shades[0] - shades[1]) > 80
    told = chart.tooltip_at(high.center())
    assert all(part in told for part in ("&lt;i&gt;early", "Reward: 80", "tried: 4", "choice"))
    assert "not known" in chart.tooltip_at(chart.cell(1, 0).center())
    assert [chart.cell_text(value) for value in (9.9e-7, 0.02)] == ["0", "0.02"]
    QTest.keyClick(tab.view.gallery.choice, Qt.Key.Key_Down)
    assert tab.view.gallery.lines.isVisible() and not chart.isVisible()
    tab.view.grab()


def test_a_policy_is_renamed_exported_deleted_and_imported(learners, planner, tab):
    train(planner, learners["counter"])
    planner.press("Shift+F7, N")
    dialog = planner.dialog(QInputDialog)
    dialog.setTextValue("R&D <b>")
    dialog.accept()
    planner.settle()
    assert tab.view.title.text() == cells(tab.kept.table)[0][0] == "R&D <b>"
    path = planner.folder / "kept.json"
    planner.press("Shift+F7, E")
    planner.name_file(path)
    assert (read_policy(path).name, read_policy(path).content) == ("R&D <b>", {"count": 4})

    planner.press("Shift+F7, D")
    box = planner.dialog(QMessageBox)
    planner.click(next(each for each in box.buttons() if each.text() == "Delete"))
    planner.settle()
    assert planner.window.store.policies() == [] and not tab.view.isVisible()
    for _ in range(2):
        planner.press("Shift+F7, I")
        planner.name_file(path)
    assert [row[0] for row in cells(tab.kept.table)] == ["R&D <b>"] and tab.view.isVisible()


def test_an_old_file_of_a_policy_does_not_replace_it(learners, planner, tab):
    train(planner, learners["counter"])
    write_policy(replace(tab.shown, done=0.25, content={"count": 1}), planner.folder / "old.json")
    planner.press("Shift+F7, I")
    planner.name_file(planner.folder / "old.json")
    store = planner.window.store
    assert [store.load_policy(each.id).content["count"] for each in store.policies()] == [1, 4]


def test_a_damaged_policy_is_refused_as_a_file_and_explained_in_the_store(learners, planner, tab):
    path = planner.folder / "bad.json"
    path.write_text(json.dumps({"format": "workbench-policy/1", "learner": "x", "content": {}}))
    planner.press("Shift+F7, I")
    planner.name_file(path)
    dialog = planner.dialog(FaultDialog)
    assert '"x" is not installed' in dialog.list.toPlainText()
    dialog.reject()
    planner.window.store.save_policy(Policy(learner="counter", status="finished", content={"a": 1}))
    planner.window.practice.shelf.reload()
    planner.settle()
    select(planner, 0)
    assert "damaged" in tab.view.gallery.lack.text() and tab.kept.delete.isEnabled()


def test_a_policy_of_repairs_leads_to_the_next_disruption(learners, planner, tab):
    for _ in range(2):
        train(planner, learners["counter"])
    select(planner, 1)
    assert [use.isVisible() for use in tab.uses] == [True, False, False]
    planner.click(tab.view.buttons[tab.uses[0]])
    planner.settle()
    assert planner.chart.isVisible() and planner.window.replanning.session.policy.id == 1


def test_a_policy_of_a_solver_leads_to_a_search_that_it_tunes(learners, planner, tab):
    planner.choose(tab.form.learners, "tuner")
    train(planner, learners["tuner"])
    assert learners["tuner"].trainings[0].subject.name == "Two orders"
    planner.click(tab.view.buttons[tab.uses[1]])
    planner.settle()
    controls = planner.window.controls
    assert controls.solver.currentData() == "atcs" and planner.window.practice.tuner.isVisible()
    planner.press("F5")
    finish(planner)
    assert planner.workspace.run.parameters["k1"] == 4
    QTest.keyClick(controls.solver, Qt.Key.Key_Home)
    assert not planner.window.practice.tuner.isVisible() and controls.request().run.policy is None


def test_a_trained_policy_is_simulated_with_the_parameters_that_it_chose(learners, planner):
    tab = open_tab(planner, "tuner")
    train(planner, learners["tuner"])
    planner.click(tab.view.buttons[tab.uses[2]])
    page = planner.window.simulate_tab.policies
    assert page.isVisible() and page.scenario.source.currentData() == "shahrabi"
    page.runs.setValue(2)
    planner.click(page.starter.start)
    finish(planner)
    figures = {each.policy: each.samples["flow_time"] for each in page.comparison.outcomes}
    assert figures["tuner on shahrabi"] == figures["fifo"] != figures["spt"]
    (chart,) = page.over_time.parameters
    assert chart.lines.series == {"tuner on shahrabi": ((0, 7),)}
