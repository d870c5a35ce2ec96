import random
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.reports.plans import oven_run, run_of, timeline_of, workshop
from tests.ui.conftest import Classic
from workbench.model.shop import hours_per_tick
from workbench.ui.messages import FaultDialog
from workbench.ui.solve.limits import FinishDialog
from workbench.ui.solve.typed import limit_from, limit_text


@pytest.fixture
def shown(script, planner):
    """A plan that ends after 1,470 minutes, on Tuesday at 08:30, with 990 minutes of tardiness."""
    planner.show(replace(run_of(workshop()), status="finished"))
    return planner.workspace.run


def asked(script, planner, *keys):
    count = len(script.asked)
    planner.press(*keys)
    planner.until(lambda: len(script.asked) > count)
    script.end()
    planner.until(lambda: planner.window.searcher.run is None)
    return script.asked[-1]


def test_the_cheapest_plan_that_is_no_later_takes_one_choice(script, planner, shown):
    run, initial = asked(script, planner, "Ctrl+M, 1")
    assert (str(run.objective), run.parent) == ("cost", shown.id)
    assert run.objective.limits == {"makespan": 1470, "tardiness": 990}
    assert initial.operations == shown.schedule.operations
    assert asked(script, planner, "F5")[0].objective.limits == {}


def test_the_status_line_says_what_improving_saved(script, planner):
    planner.show(replace(oven_run(0), status="finished"))
    script.publish(status="running", schedule=oven_run(2).schedule)
    asked(script, planner, "Ctrl+M, 3")
    message = planner.window.status.currentMessage()
    assert message == "Against the plan before: 80 kWh less (−53.3%)."


def test_a_limit_from_the_plan_holds_until_it_is_lifted(script, planner, shown):
    planner.press("Ctrl+H, 3")
    assert planner.window.limits.summary() == ["tardiness at most 18 h 9 min"]
    assert asked(script, planner, "F5")[0].objective.limits == {"tardiness": 1089}
    assert asked(script, planner, "Ctrl+H, 0", "F5")[0].objective.limits == {}


def test_finish_by_a_date(script, planner, shown):
    planner.press("Ctrl+H, F")
    date = planner.dialog(FinishDialog).date
    assert date.text() == "Tue 5 Jan 2027  08:30"
    date.setCurrentSection(date.Section.HourSection)
    for _ in range(8):
        QTest.keyClick(date, Qt.Key.Key_Up)
    QTest.keyClick(date, Qt.Key.Key_Return)
    assert planner.window.limits.summary() == ["finish by Tue 5 Jan 16:30"]
    assert asked(script, planner, "F5")[0].objective.limits == {"makespan": 1470 + 480}


@pytest.mark.parametrize("unit", ["second", "minute", "hour"])
def test_a_plan_is_always_just_within_the_limit_written_from_its_figure(unit):
    timeline, draw = timeline_of({**workshop(), "time_unit": unit}), random.Random(1)
    for kpi in ("makespan", "tardiness", "energy", "cost"):
        for value in (0, 7, 10**7, *(draw.uniform(0, 5000) for _ in range(30))):
            text = limit_text(kpi, value, timeline.clock)
            assert -1e-6 <= limit_from(kpi, text, hours_per_tick(timeline.shop)) - value < 1


def test_a_solver_that_is_not_installed_says_how_to_get_it(script, planner, monkeypatch):
    monkeypatch.setattr(Classic, "missing", lambda self: "Run `pip install classic`.")
    planner.open()
    box = planner.window.controls.solver
    QTest.keyClick(box, Qt.Key.Key_Down)
    assert "pip install classic" in planner.dialog(FaultDialog).list.toPlainText()
    assert box.currentText() == "Automatic"
