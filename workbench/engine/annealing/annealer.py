"""The search for one best plan: for the objective, and then for its ties."""

from functools import cached_property

import numpy as np

from workbench.engine.annealing.cooling import Chains
from workbench.engine.annealing.goals import figure_vector
from workbench.engine.arrays import NEVER, Solution
from workbench.engine.bounds import lower_bounds
from workbench.engine.crew import Crew
from workbench.engine.jit import Array
from workbench.model.feasibility import earliest_times
from workbench.model.objective import TIE_BREAKERS

_HOT, _COLD = 0.8, 0.01
"""Temperatures, in typical steps of the objective."""

_COOLINGS = (0.02, 0.08, 0.9)
"""Shares of the budget. Short ones come first, so that a good plan is there early."""

_SHARE_FOR_TIES = 0.03
"""Of the budget, for each tie-breaker."""

_PINS, _EXCESS, _VALUE, _FIRST_TIE = range(4)
"""Places in a plan's rank."""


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
        self._pursue(_VALUE, self._crew.task.bound, 1 - _SHARE_FOR_TIES * len(self._ties()))
        self.break_ties()

    def break_ties(self) -> None:
        """Lowers tardiness and then makespan, as far as that is free."""
        steering, ties = self._chains.steering, self._ties()
        aim, place = steering.goal.value_factors, _VALUE
        caps: list[tuple[Array, float]] = []
        for done, name in enumerate(ties):
            if (progress := self._crew.progress) >= 1:
                return
            # A plan that misses pins or limits sets no standard: the search for one goes on.
            if not self._chains.leader().ranks[0, :_VALUE].any():
                caps.append((aim, self._chains.leader().ranks[0, place]))
                aim, place = figure_vector({name: 1}), _FIRST_TIE + TIE_BREAKERS.index(name)
                steering.aim_at(aim, caps)
            bound = self._bounds[name] if caps else None
            self._pursue(place, bound, progress + (1 - progress) / (len(ties) - done))

    def meet_pins(self) -> None:
        """Searches only until there is a valid plan."""
        self._chains.steering.aim_at(figure_vector({}))
        self._pursue(_PINS, 0, 1.0)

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
            if bound is None or rank[: min(place, _VALUE)].any():
                return False
            return rank[place] <= bound + 1e-11 * abs(bound)

        crew = self._crew
        begin = crew.progress
        for end in begin + (until - begin) * np.cumsum(_COOLINGS):
            if is_done() or crew.progress >= 1:
                return
            heats = (_HOT * self._heat, _COLD * self._heat)
            self._chains.cool(self._chains.leader().best, heats, end, self.best, is_done)
