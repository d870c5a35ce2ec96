"""How far ahead the model must look. A horizon that cuts off the optimum makes its bounds false."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from workbench.model.errors import SolverError
from workbench.model.objective import Objective, waiting_pays
from workbench.model.shop import Machine, Shop, operations_of
from workbench.model.validation import jobs_in_assembly_order
from workbench.model.weekly import shifts_of
from workbench.model.working_time import WorkingTime, working_times
from workbench_cpsat.size import LONGEST_HORIZON, Earliest, fits

_LEEWAY = 1e-8
"""As a share of a figure: more than a limit's tolerance, and than any error of floats."""


class Horizon(NamedTuple):
    deadlines: dict[str, int]
    """By job id, the tick by which the model has it complete."""
    whole: bool
    """True if a best plan surely keeps the deadlines. Only then does the model prove anything."""


def horizon_for(
    shop: Shop,
    objective: Objective,
    earliest: Earliest,
    least: Mapping[str, float],
    known: Mapping[str, float] | None,
) -> Horizon:
    """`least` holds lower bounds on the KPIs, and `known` those of a valid plan, if any."""
    most = dict(objective.limits)
    if known and not objective.excess(known) and not objective.trade_off:
        # No KPI can be so large that it alone makes a plan worse than the known one.
        value = objective.value(known)
        room = value * (1 + _LEEWAY) - objective.value(least)
        for name, factor in objective.factors.items():
            if factor > 0:
                most[name] = min(most.get(name, math.inf), least[name] + room / factor)
    latest = _latest_useful_end(shop, earliest, waiting_pays(shop, objective))
    deadlines = _deadlines(shop, earliest, most, latest)
    shortest, whole = int((known or least)["makespan"]), True
    while not fits(shop, earliest, deadlines):
        if (end := max(deadlines.values())) <= shortest:
            raise SolverError(
                "The plan is too long, or spans too many shifts. Use the solver auto."
            )
        end, whole = max(shortest, (shop.now + end) // 2), False
        deadlines = {job: min(deadline, end) for job, deadline in deadlines.items()}
    return Horizon(deadlines, whole)


def _deadlines(
    shop: Shop, earliest: Earliest, most: dict[str, float], latest: float
) -> dict[str, int]:
    """When each job must end for the KPIs to be at most `most`, though all others end earliest."""
    most = defaultdict(lambda: math.inf, {k: v + _LEEWAY * max(abs(v), 1) for k, v in most.items()})
    soonest = {job.id: earliest[job.id][-1][1] for job in shop.jobs}
    spare_flow = most["flow_time"] * len(shop.jobs) - sum(
        soonest[job.id] - job.release for job in shop.jobs
    )
    spare_tardiness = most["tardiness"] - sum(
        job.weight * max(0, soonest[job.id] - job.due) for job in shop.jobs if job.due is not None
    )
    deadlines: dict[str, int] = {}
    needed_by: dict[str, float] = defaultdict(lambda: math.inf)
    for job in reversed(jobs_in_assembly_order(shop)):
        ends = [latest, most["makespan"], soonest[job.id] + spare_flow, needed_by[job.id]]
        if job.due is not None and job.weight:
            ends.append(max(job.due, soonest[job.id]) + spare_tardiness / job.weight)
        deadlines[job.id] = int(max(soonest[job.id], min(*ends, LONGEST_HORIZON + 1)))
        for part in job.after:
            needed_by[part] = min(needed_by[part], deadlines[job.id])
    return deadlines


def _latest_useful_end(shop: Shop, earliest: Earliest, waits: bool) -> float:
    """A tick by which any plan can be made to end, with no KPI the worse for it.

    Take a plan's operations in the order of their starts. Each can be moved up to where those
    before it, their lags and a changeover are over. Where waiting pays, moving one alone may cost
    energy. Then all the rest move together, by whole weeks, once the hours repeat every week.
    """
    working = working_times(shop)
    machines = [_Slowest(shop, machine, working[machine.id]) for machine in shop.machines]
    operations = [operation for _, operation in operations_of(shop)]
    lag = max(operation.lag for operation in operations)
    tick = max(
        *(times[-1][1] for times in earliest.values()),
        *((machine.state and machine.state.ready) or 0 for machine in shop.machines),
        shop.now,
    )
    period = 0
    if waits:
        tick = max(tick, *(machine.regular_from for machine in machines))
        period = max(shifts_of(shop, machine.calendar).period for machine in shop.machines)
    for _ in range(sum(operation.pinned_start is None for operation in operations)):
        start = max(machine.changed_over(tick + lag) for machine in machines) + period
        tick = max(end for machine in machines for end in machine.ends(start))
        if tick > LONGEST_HORIZON:
            return math.inf
    return tick


class _Slowest:
    """The longest that a machine can take over work that is ready by a given tick."""

    def __init__(self, shop: Shop, machine: Machine, working: WorkingTime) -> None:
        self._working = working
        self.regular_from = max((end for _, end in (*machine.down, *machine.overtime)), default=0)
        self._changeover = max(
            (t for row in machine.setups.values() for t in row.values()), default=0
        )
        durations: dict[bool, set[int]] = {True: {0}, False: {0}}
        for _, operation in operations_of(shop):
            if operation.pinned_start is None and (mode := operation.mode_on(machine.id)):
                durations[operation.pausable].add(mode.duration)
        self._durations = {kind: sorted(own, reverse=True) for kind, own in durations.items()}

    def changed_over(self, ready: int) -> int:
        span = self._working.earliest(ready, self._changeover)
        return span[1] if span else max(ready, self.regular_from)

    def ends(self, ready: int) -> Iterator[int]:
        for pausable, durations in self._durations.items():
            for duration in durations:
                if span := self._working.earliest(ready, duration, pausable):
                    yield span[1]
                    break
                # It does not fit the weekly hours, so it can only begin before they take over.
                yield self.regular_from + duration
