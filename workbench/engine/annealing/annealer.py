"""Leads one chain for each worker through cycles of cooling."""

from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from workbench.engine.annealing.chain import anneal
from workbench.engine.annealing.goals import T, Steering, figure_vector
from workbench.engine.annealing.loading import current_solution, load
from workbench.engine.annealing.state import NOW, Chain, new_chain
from workbench.engine.arrays import NEVER, Solution
from workbench.engine.bounds import lower_bounds
from workbench.engine.crew import Crew
from workbench.engine.jit import Array
from workbench.model.feasibility import earliest_times
from workbench.model.objective import TIE_BREAKERS, waiting_pays

_SHARE_FOR_TIES = 0.03
"""Of the budget, for each tie-breaker."""


class Annealer:
    def __init__(self, crew: Crew, heat: float = 1.0) -> None:
        self._crew, self._flat, self._heat = crew, crew.flat, heat
        self._objective = objective = crew.task.objective
        self._steering = Steering(crew.flat, objective, waiting_pays(crew.task.shop, objective))
        self._chains = [new_chain(crew.flat, crew.random) for _ in range(crew.task.workers)]

    def offer(self, solution: Solution) -> None:
        """The search starts from the best plan offered. Plans may miss pins and limits."""
        load(self._flat, self._steering.goal, self._chains[0], solution)

    def best(self) -> Solution | None:
        """The best valid plan so far."""
        leader = self._leader()
        return None if leader.ranks[0, 0] else leader.best

    def improve(self) -> None:
        """Uses the rest of the budget: for the objective, and at the end for its ties."""
        until = 1 - _SHARE_FOR_TIES * len(self._ties())
        self._pursue(2, self._crew.task.bound, until)
        self.break_ties()

    def break_ties(self) -> None:
        """Lowers tardiness and then makespan, as far as that is free."""
        level, ties = 2, self._ties()
        for done, name in enumerate(ties):
            if (progress := self._crew.progress) >= 1:
                return
            self._steering.hold_aim_at(self._leader().ranks[0, level])
            self._steering.aim_at(figure_vector({name: 1}))
            level = 3 + TIE_BREAKERS.index(name)
            self._pursue(level, self._bounds[name], progress + (1 - progress) / (len(ties) - done))

    def meet_pins(self) -> None:
        """Searches only until there is a valid plan."""
        self._steering.aim_at(figure_vector({}))
        self._pursue(0, 0, 1.0)

    def _ties(self) -> list[str]:
        has_due_dates = (self._flat.jobs["due"] < NEVER).any()
        moot = {self._objective.sole_kpi, None if has_due_dates else "tardiness"}
        return [name for name in TIE_BREAKERS if name not in moot]

    @cached_property
    def _bounds(self) -> dict[str, float]:
        return lower_bounds(self._crew.task.shop, earliest_times(self._crew.task.shop))

    def _leader(self) -> Chain:
        return min(self._chains, key=lambda chain: chain.ranks[0].round(7).tolist())

    def _pursue(self, level: int, bound: float | None, until: float) -> None:
        """Anneals until that share of the budget is used, or that rank reaches its bound."""
        crew, goal, chains = self._crew, self._steering.goal, self._chains
        steps = [partial(anneal, self._flat, goal, chain) for chain in chains]
        for heat, plans, figures in self._rounds(until):
            rank = self._leader().ranks[0]
            if bound is not None and not rank[: min(level, 2)].any() and rank[level] <= bound + 1e-11 * abs(bound):
                return
            self._steering.adapt(figures, heat * self._heat)
            for chain, plan in zip(chains, plans, strict=True):
                load(self._flat, goal, chain, plan)
            least = max(len(self._flat.operations), 200)
            crew.advance(steps, min(max(crew.iterations_in(1 / T["rounds"]), least), crew.iterations_in(0.05)), self.best)

    def _rounds(self, until: float) -> Iterator[tuple[float, list[Solution], Array]]:
        """For each round: the heat, a plan for each chain, and the figures of the leading one.

        Short cycles come first, so that a good plan is there early. Each starts from the best.
        """
        crew, chains, goal = self._crew, self._chains, self._steering.goal
        begin = crew.progress
        for end in begin + (until - begin) * np.cumsum(T["cycles"]):
            begin, rounds = crew.progress, 0
            while (progress := crew.progress) < min(end, 1):
                if rounds == 0:
                    load(self._flat, goal, chains[0], self._leader().best.copy())
                    ahead = chains[0]
                else:
                    ahead = min(chains, key=lambda chain: self._steering.value_of(chain.figures[NOW]))
                regroup = rounds % T["sync"] == 0
                plans = [current_solution(ahead if regroup else chain) for chain in chains]
                cooled = (progress - begin) / (end - begin)
                per_op = crew.iterations_in(end - begin) / len(self._flat.operations)
                hot = T["hot"] * min(1, per_op / 10000) ** T["hotexp"]
                yield hot * (T["cold"] / hot) ** cooled, plans, ahead.figures[NOW].copy()
                rounds += 1
