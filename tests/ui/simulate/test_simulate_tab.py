import multiprocessing
import subprocess
import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.ui.shops import POOR, run_of
from tests.ui.simulate.conftest import cells, finish
from workbench.runs.robustness import stress
from workbench.runs.simulating import simulate
from workbench.ui.messages import FaultDialog

ONE_MACHINE = """
format = "workbench-scenario/1"
name = "<b>One</b>"
time_unit = "minute"
interarrival = 50
jobs = 1500
warm_up = 100
machines = [{ id = "M" }]
products = [{ id = "P", steps = [{ machine = "M", time = "exponential(40)" }] }]
"""


def tick_only(page, *names):
    for name, item in page.policies.items.items():
        if (item.checkState() == Qt.CheckState.Checked) != (name in names):
            page.policies.list.setCurrentItem(item)
            QTest.keyClick(page.policies.list, Qt.Key.Key_Space)


@pytest.fixture
def page(here, planner):
    """With no shop open, and a scenario file chosen."""
    planner.press("Shift+F6, 1")
    page, path = planner.window.simulate_tab.policies, planner.folder / "one.toml"
    path.write_text(ONE_MACHINE)
    QTest.keyClick(page.scenario.source, Qt.Key.Key_End)
    planner.name_file(path)
    tick_only(page, "fifo", "spt")
    return page


def compare(planner, page):
    planner.click(page.starter.start)
    finish(planner)


def test_on_one_machine_shortest_first_really_beats_first_come(planner, page):
    assert page.isVisible() and page.scenario.fields["load"].placeholderText() == "80%"
    compare(planner, page)
    assert page.ranking.headline.text() == "spt is best on lead time"
    best, other = cells(page.ranking.table)
    assert (best[0], best[3], other[0], other[3][:10]) == ("spt", "✓ Best", "fifo", "✕ Worse by")
    expected = simulate(planner.folder / "one.toml", ["spt", "fifo"])
    assert page.comparison.outcomes == expected.outcomes
    assert list(page.over_time.work_in_process.lines.series) == ["spt", "fifo"]
    planner.choose(page.ranking.criterion, "work_in_process")
    assert page.ranking.headline.text() == "spt is best on work in process"


def test_a_click_on_the_curve_opens_that_time_of_the_chosen_policy(planner, page):
    compare(planner, page)
    over_time, stretch = page.over_time, page.over_time.stretch
    over_time.work_in_process.grab()
    planner.click(over_time.work_in_process)
    finish(planner)
    begin = stretch.begin.tick()
    assert stretch.chart.isVisible() and 0.4 < begin / (1500 * 50) < 0.65
    first = stretch.chart.workspace.run
    assert first.solver == "spt" and min(each.end for each in first.schedule.operations) >= begin
    assert first.shop.now and not stretch.chart.workspace.plan.now, "a stretch has no past to veil"

    QTest.keyClick(stretch.policy, Qt.Key.Key_Down)
    planner.click(stretch.later)
    planner.until(lambda: stretch.chart.workspace.run.name != first.name)
    later = stretch.chart.workspace.run
    by_start = sorted(later.schedule.operations, key=lambda each: each.start)
    numbers = [int(each.job[1:]) for each in by_start]
    assert later.solver == "fifo" and numbers == sorted(numbers)
    assert stretch.begin.tick() == begin + 21 * 60

    planner.type(stretch.length, "soon\r")
    planner.until(lambda: '"soon" cannot be used' in stretch.fault.text())


def test_overload_is_the_headline(planner, page):
    planner.type(page.scenario.fields["load"], "130%")
    compare(planner, page)
    assert page.ranking.headline.text() == "The shop cannot keep up"
    assert "M needs 130% of its time" in page.ranking.notices.text()
    assert {row[3] for row in cells(page.ranking.table)} == {"! Overloaded"}


@pytest.mark.parametrize(
    ("key", "text", "told"),
    [
        ("load", "0.85", "Write it like 85%"),
        ("mtbf", "40", "A machine fails every"),
        ("mtbf", "40 h", "the time of a repair"),
    ],
)
def test_a_setting_that_cannot_be_used_is_named_as_in_the_form(planner, page, key, text, told):
    planner.type(page.scenario.fields[key], text)
    compare(planner, page)
    planner.click(planner.dialog(FaultDialog).copy)
    assert told in QApplication.clipboard().text()
    assert page.comparison is None and page.start.isEnabled()


def test_the_open_shop_is_simulated_with_the_settings_and_parameters_typed(here, planner):
    planner.show()
    planner.press("Shift+F6, 1")
    page = planner.window.simulate_tab.policies
    tick_only(page)
    assert not page.start.isEnabled()
    tick_only(page, "atcs")
    planner.click(page.policies.parameters.switch)
    planner.type(page.policies.forms["atcs"].editors["k1"], "7")
    planner.type(page.scenario.fields["mtbf"], "200 h")
    planner.type(page.scenario.fields["mttr"], "180 min")
    compare(planner, page)
    scenario = page.comparison.scenario
    assert (scenario.name, scenario.mtbf, scenario.mttr) == ("Two orders", 200, 3)
    assert cells(page.ranking.table)[0][0] == "atcs:k1=7"
    assert "leaves out: dated downtime" in page.ranking.basis.text()


def test_the_stress_test_lists_the_worst_first_and_goes_into_the_report(here, planner):
    planner.open()
    planner.press("Shift+F6, 2")
    page = planner.window.simulate_tab.holding
    assert not page.start.isEnabled() and "solve first" in page.invitation.text.text()
    planner.show()
    planner.type(page.variation, "40\t")
    planner.type(page.repair, "2 h")
    planner.press("Shift+F6, T")
    finish(planner)
    assert page.result[1] == stress(run_of(), settings={"variation": 0.4, "repair": 2})
    assert [row[0] for row in cells(page.risks.table)] == ["B", "A"]

    planner.press("Shift+F6, H")
    planner.name_file(planner.folder / "report.html")
    report = (planner.folder / "report.html").read_text(encoding="utf-8")
    assert "Will this plan hold?" in report and "durations vary by 40%" in report

    assert not page.outdated.isVisible()
    planner.show(run_of(placements=POOR))
    assert page.outdated.isVisible()
    page.risks.table.selectRow(1)
    QTest.keyClick(page.risks.table, Qt.Key.Key_Return)
    assert planner.chart.isVisible()
    assert planner.workspace.plan.key_of(planner.workspace.selected) == ("A", "2")


def test_a_crash_of_the_worker_costs_one_job(planner):
    planner.show()
    page, before = planner.window.simulate_tab.holding, set(multiprocessing.active_children())
    planner.press("Shift+F6, T")
    planner.until(lambda: set(multiprocessing.active_children()) - before)
    (worker,) = set(multiprocessing.active_children()) - before
    worker.kill()
    dialog = planner.dialog(FaultDialog)
    assert "The stress test crashed" in dialog.list.toPlainText()
    dialog.reject()
    planner.click(page.starter.start)
    finish(planner)
    assert page.result[1].plays == 1000


WITHOUT_NUMBA = """
import sys, time
from PySide6.QtWidgets import QApplication
from workbench.ui.main_window import MainWindow

def settle():
    while not window.background.idle:
        application.processEvents()
        time.sleep(0.01)

application = QApplication([])
window = MainWindow()
window.show()
window.learn_tab.open.trigger()
for number in range(window.learn_tab.form.learners.count()):
    window.learn_tab.form.learners.setCurrentIndex(number)
page = window.simulate_tab.policies
for name, item in page.policies.items.items():
    page.policies.list.setCurrentItem(item)
page.runs.setValue(2)
page.start.trigger()
settle()
page.over_time.setCurrentWidget(page.over_time.stretch)
settle()
has_chart = page.over_time.stretch.chart.isVisible()
print(page.comparison.replications, has_chart, "numba" in sys.modules)
window.close_unasked()
"""


def test_the_window_loads_no_numba():
    command = [sys.executable, "-c", WITHOUT_NUMBA]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.stdout == "2 True False\n" and "Traceback" not in done.stderr
