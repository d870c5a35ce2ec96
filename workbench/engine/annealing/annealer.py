"""The search for one best plan: for the objective, and then for its ties."""

from functools import cached_property

from workbench.engine.annealing.cooling import Chains
from workbench.engine.annealing.goals import figure_vector
from workbench.engine.annealing.state import FIRST_TIE, PINS, VALUE
from workbench.engine.arrays import NEVER, Solution
from workbench.engine.bounds import lower_bounds
from workbench.engine.crew import Crew
from workbench.engine.jit import Array
from workbench.model.feasibility import earliest_times
from workbench.model.objective import TIE_BREAKERS

_HOT, _COLD = 0.8, 0.01
"""Temperatures, in typical steps of the objective."""

_FIRST_COOLING, _GROWTH = 0.015, 6
"""Of the budget. Short coolings come first, so that a good plan is there early."""

_MOVES_TO_SETTLE = 2000
"""For each operation."""

_SHARE_FOR_TIES = 0.03
"""Of the budget, for each tie-breaker."""


class Annealer:
    def __init__(self, crew: Crew, heat: float = 1.0) -> None:
        self._crew, self._heat, self._chains = crew, heat, Chains(crew)

    def offer(self, solution: Solution) -> None:
        """The search starts from the best plan offered. Plans may miss pins and limits."""
        self._chains.offer(solution)

    def best(self) -> Solution | None:
        """The best valid plan so far."""
        return self._chains.best()

    def improve(self) -> None:
        """Uses the rest of the budget, unless it reaches the lower bounds."""
        self._chains.meet_limits((_HOT * self._heat, _COLD * self._heat))
        self._pursue(VALUE, self._crew.task.bound, 1 - _SHARE_FOR_TIES * len(self._ties()))
        self.break_ties()

    def break_ties(self) -> None:
        """Lowers tardiness and then makespan, as far as that is free."""
        steering, ties = self._chains.steering, self._ties()
        aim, place = steering.goal.value_factors, VALUE
        caps: list[tuple[Array, float]] = []
        for done, name in enumerate(ties):
            if (progress := self._crew.progress) >= 1:
                return
            # A plan that misses pins or limits sets no standard: the search for one goes on.
            if not self._chains.leader().ranks[0, :VALUE].any():
                caps.append((aim, self._chains.leader().ranks[0, place]))
                aim, place = figure_vector({name: 1}), FIRST_TIE + TIE_BREAKERS.index(name)
                steering.aim_at(aim, caps)
            bound = self._bounds[name] if caps else None
            self._pursue(place, bound, progress + (1 - progress) / (len(ties) - done))

    def meet_pins(self) -> None:
        """Searches only until there is a valid plan."""
        self._chains.steering.aim_at(figure_vector({}))
        self._pursue(PINS, 0, 1.0)

    def _ties(self) -> list[str]:
        has_due_dates = (self._crew.flat.jobs["due"] < NEVER).any()
        moot = {self._crew.task.objective.sole_kpi, None if has_due_dates else "tardiness"}
        return [name for name in TIE_BREAKERS if name not in moot]

    @cached_property
    def _bounds(self) -> dict[str, float]:
        return lower_bounds(self._crew.task.shop, earliest_times(self._crew.task.shop))

    def _pursue(self, place: int, bound: float | None, until: float) -> None:
        """Anneals until that share of the budget is used, or that rank reaches its bound."""

        def is_done() -> bool:
            rank = self._chains.leader().ranks[0]
            if bound is None or rank[: min(place, VALUE)].any():
                return False
            return rank[place] <= bound + 1e-11 * abs(bound)

        crew, steering = self._crew, self._chains.steering
        begin, count = crew.progress, len(crew.flat.operations)
        share, end = _FIRST_COOLING * (until - begin), begin
        while end < until and crew.progress < 1 and not is_done():
            end = crew.progress + share
            if end + share > until:
                end = until
            # A cooling this long has settled. More time goes into more of them, all different.
            settles = crew.iterations_in(share) > _MOVES_TO_SETTLE * count
            vigour = crew.random.uniform(0.5, 2) if settles else 1
            steering.focus = crew.random.uniform(0.3, 1) if settles else 1
            heats = (_HOT * self._heat * vigour, _COLD * self._heat)
            self._chains.cool(self._chains.leader().best, heats, end, self.best, is_done)
            share *= 1 if settles else _GROWTH
