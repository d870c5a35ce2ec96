"""Minimises the objective, then the tie-breakers. A front repeats that for each of its points."""

import math
from contextlib import suppress
from functools import cache, partial

from ortools.sat.python.cp_model import CpModel

from workbench import InfeasibleError, Search, check
from workbench.engine.bounds import lower_bounds
from workbench.engine.flatten import flatten, schedule_of
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_shop
from workbench.model.clock import Clock
from workbench.model.errors import bulleted
from workbench.model.feasibility import earliest_times
from workbench.model.kpis import KPI_LABELS, kpi_text
from workbench.model.objective import TIE_BREAKERS
from workbench_cpsat.figures import Figures
from workbench_cpsat.horizon import horizon_for
from workbench_cpsat.model import ShopModel
from workbench_cpsat.runner import Outcome, Runner, hint
from workbench_cpsat.size import Earliest
from workbench_cpsat.sums import Sum

_RULES = ("fifo", "mwkr", "edd", "atcs", "simset", "spt")
_LIMIT_TOLERANCE = 1e-9
"""As in `Objective.excess`."""


class _StoppedError(Exception):
    pass


@cache
def prepare() -> None:
    dispatcher = Dispatcher(flatten(sample_shop()))
    for rule in _RULES:
        dispatcher.by_rule(rule)


def solve(search: Search) -> None:
    _dispatch(search)
    earliest, rank = earliest_times(search.shop), search.objective.rank
    least = lower_bounds(search.shop, earliest)
    if search.best is None or rank(search.best.kpis) > rank(least):
        with suppress(_StoppedError):
            _ExactSearch(search, earliest, least).run()


def _dispatch(search: Search) -> None:
    """Quick plans: something to show at once, a hint, and a shorter horizon."""
    flat = flatten(search.shop)
    dispatcher = Dispatcher(flat)
    for rule in _RULES:
        schedule = schedule_of(search.shop, flat, dispatcher.by_rule(rule))
        if check(search.shop, schedule).valid:
            search.report(schedule)
        if search.best and search.should_stop():
            return


class _ExactSearch:
    def __init__(self, search: Search, earliest: Earliest, least: dict[str, float]) -> None:
        self._search, self._runner = search, Runner(search)
        shop, objective = search.shop, search.objective
        self._pause()
        known = search.best.kpis if search.best else None
        deadlines, self._whole = horizon_for(shop, objective, earliest, least, known)
        self._model = ShopModel(shop, earliest, deadlines, self._pause)
        figures = Figures(self._model, int(least["makespan"]))
        for name, most in objective.limits.items():
            most += _LIMIT_TOLERANCE * max(abs(most), 1)
            self._model.cp.add(figures[name].count <= figures[name].count_within(most))
        if objective.trade_off:
            self._goals = [figures[name] for name in objective.weights]
        else:
            self._goals = [figures.value(objective)]
        ties = [figures[name] for name in TIE_BREAKERS]
        self._ties = [tie for tie in ties if tie.terms and tie not in self._goals]

    def run(self) -> None:
        start = self._first_solution()
        if start is None:
            return
        objective, rules = self._search.objective, self._model.cp
        if objective.trade_off:
            self._walk_front(start)
            return
        if {"tardiness", "flow_time"} & objective.weights.keys() and not self._runner.exhausted:
            (goal,) = self._goals
            self._runner.relax(_aimed(rules, goal, start), partial(self._show_bound, goal))
        self._minimise_in_turn(rules, start)

    def _first_solution(self) -> list[int] | None:
        search, cp = self._search, self._model.cp
        if search.best and not search.objective.excess(search.best.kpis):
            model = _aimed(cp, self._goals[0], None)
            if values := self._runner.completed(model, self._model.values_of(search.best)):
                return values
        self._pause()
        values, proved = self._runner.any_solution(cp)
        if values:
            self._show(values)
        elif proved and self._whole:
            raise self._infeasible()
        return values

    def _minimise_in_turn(self, rules: CpModel, values: list[int] | None) -> Outcome:
        """Each goal and tie-breaker, among the solutions that are best on those before it."""
        held = rules.clone()
        for goal in (*self._goals, *self._ties):
            self._pause()
            values, proved = self._runner.minimise(
                _aimed(held, goal, values), self._show, partial(self._show_bound, goal)
            )
            if values is None or not proved:
                break
            held.add(goal.count <= goal.count_in(values))
        return Outcome(values, proved)

    def _walk_front(self, start: list[int]) -> None:
        """ε-constraint: the best on the first KPI that beats the last point on the second."""
        rules, second = self._model.cp, self._goals[1]
        values, proved = self._minimise_in_turn(rules, start)
        while values and proved:
            rules.add(second.count < second.count_in(values))
            values, proved = self._minimise_in_turn(rules, None)
        search = self._search
        if proved and self._whole and search.best and all(goal.exact for goal in self._goals):
            # The front is complete, and a weighted sum is least at one of its points.
            search.report_bound(search.objective.value(search.best.kpis))

    def _show(self, values: list[int]) -> None:
        self._search.report(self._model.schedule_of(values))

    def _show_bound(self, goal: Sum, count: int) -> None:
        search = self._search
        if self._whole and self._goals == [goal]:
            bound = goal.value_of(count)
            if search.best and not search.objective.excess(search.best.kpis):
                # The plan's value is summed in floats, and may come out a hair under the bound.
                value = search.objective.value(search.best.kpis)
                bound = value if math.isclose(bound, value, rel_tol=1e-12) else bound
            search.report_bound(bound)

    def _pause(self) -> None:
        if self._search.should_stop():
            raise _StoppedError

    def _infeasible(self) -> InfeasibleError:
        search, clock = self._search, Clock(self._search.shop)
        limits = [
            f"{KPI_LABELS[name]} is limited to {kpi_text(name, most, clock)}."
            for name, most in search.objective.limits.items()
        ]
        pins = "Move or remove a pin, or add shifts or overtime"
        if not limits:
            return InfeasibleError(
                "This shop cannot be scheduled: cpsat has proved that no order of the work keeps "
                f"every pin and fits the working time. {pins}."
            )
        heading = bulleted("cpsat has proved that no plan can be within the limits", limits)
        cure = (
            "Raise a limit."
            if search.best
            else f"Raise a limit. If that does not help: {pins.lower()}."
        )
        return InfeasibleError(f"{heading}\n{cure}")


def _aimed(rules: CpModel, goal: Sum, start: list[int] | None) -> CpModel:
    model = rules.clone()
    model.minimize(goal.count)
    hint(model, dict(enumerate(start or ())))
    return model
