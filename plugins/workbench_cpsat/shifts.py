"""Ties a tick of the clock to the count of a machine's working ticks before it.

In that count an operation has a fixed length however often it pauses, and so has a changeover.
"""

from itertools import pairwise

from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from workbench.model.weekly import Span
from workbench.model.working_time import WorkingTime


def tick_within(model: CpModel, working: WorkingTime, spans: list[Span]) -> tuple[IntVar, IntVar]:
    """A tick in one of these sorted spans of working time, and the working ticks before it."""
    rests = [begin - working.before(begin) for begin, _ in spans]
    ticks = [[begin, end - 1] for begin, end in spans]
    works = [[first - rest, last - rest] for (first, last), rest in zip(ticks, rests, strict=True)]
    tick = model.new_int_var_from_domain(Domain.from_intervals(ticks), "")
    work = model.new_int_var_from_domain(Domain.from_intervals(works), "")
    reached = [model.new_bool_var("") for _ in spans[1:]]
    for place, literal in enumerate(reached, 1):
        for variable, intervals in ((tick, ticks), (work, works)):
            model.add(variable >= intervals[place][0]).only_enforce_if(literal)
            model.add(variable <= intervals[place - 1][1]).only_enforce_if(~literal)
    pauses = [later - earlier for earlier, later in pairwise(rests)]
    model.add(tick == work + rests[0] + LinearExpr.weighted_sum(reached, pauses))
    return tick, work
