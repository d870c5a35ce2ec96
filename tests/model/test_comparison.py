import pytest

from tests.reports.plans import line_of, timeline_of, workshop
from workbench.model.comparison import change_text, moves_between, moves_text, step_text
from workbench.model.schedule import Placement, Schedule

MINUTES, TICKS = timeline_of(workshop()).clock, timeline_of(line_of(1)).clock


def test_a_step_along_a_front():
    before, after = {"makespan": 600, "energy": 2000.2}, {"makespan": 840, "energy": 1690}
    assert step_text(before, after, before, MINUTES) == "4 h later, 310 kWh less"
    assert step_text(after, before, before, TICKS) == "240 ticks earlier, 310 kWh more"
    assert step_text(before, before, before, TICKS) == "the same figures"


@pytest.mark.parametrize(
    ("kpi", "before", "after", "words"),
    [
        ("late_jobs", 3, 2, "1 fewer late order"),
        ("late_jobs", 0, 2, "2 more late orders"),
        ("tardiness", 90, 0, "1 h 30 min less tardiness"),
        ("flow_time", 10, 10.2, "under 1 min longer lead time"),
        ("cost", 20, 7.6, "costs 12.40 less"),
        ("energy", 5, 5.01, "under 0.1 kWh more"),
        ("energy", 0.1 + 0.2, 0.3, ""),
    ],
)
def test_each_kpi_has_its_words(kpi, before, after, words):
    assert change_text(kpi, before, after, MINUTES) == words


def test_moves_list_changes_of_machine_first_and_then_the_farthest():
    def plan(*places):
        rows = (Placement(job, "1", m, start, start + 1) for job, m, start in places)
        return Schedule(tuple(rows))

    before = plan(("a", "M", 0), ("b", "M", 1), ("c", "M", 20), ("d", "M", 3))
    after = plan(("d", "N", 3), ("c", "M", 9), ("b", "M", 2), ("a", "M", 0))
    moves = moves_between(before, after)
    assert [(move.after.job, move.delay) for move in moves] == [("d", 0), ("c", -11), ("b", 1)]
    assert moves_text(moves, 4) == "3 of 4 operations moved, 1 to another machine."
