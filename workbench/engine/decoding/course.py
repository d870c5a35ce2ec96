"""The course of a search on genes: the plans that it starts from, its rounds, and its best plan."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from workbench.engine.arrays import Solution
from workbench.engine.crew import Crew, Step
from workbench.engine.decoding.genes import genes_of, solution_in
from workbench.engine.decoding.ranking import (
    RANKS,
    RANKS_OF_OBJECTIVE,
    VALUE,
    WORST,
    Judge,
    goal_of,
)
from workbench.engine.flatten import solution_of
from workbench.engine.jit import Array
from workbench.engine.mending import has_deadlines, mended
from workbench.engine.rules import Dispatcher
from workbench.model.objective import Objective, rounded, waiting_pays

STARTING_RULES = ("fifo", "atcs", "mwkr")

_OPERATIONS_IN_A_ROUND = 1_000_000
"""Decoded by each worker. A crew cuts a round into at least 8 slices, and can stop after each."""

_MOST_PLANS_IN_A_ROUND = 5000


def gaps_suit(objective: Objective) -> bool:
    """Filling a gap breaks up a run of one family, and the genes could not prevent it."""
    return "setup_time" not in objective.named


class Course:
    """Workers meet only between rounds, whose length the clock has no part in. So runs repeat."""

    def __init__(self, crew: Crew, streams: bool = True) -> None:
        """Unless it `streams`, showing plans is left to the caller."""
        self._crew, self._streams, task = crew, streams, crew.task
        self.goal = goal_of(task.shop, task.objective, waiting_pays(task.shop, task.objective))
        self.best: Solution | None = None
        """The best valid plan at the end of the latest round."""
        self._best_rank = np.full(RANKS, WORST)

    def starting_genes(self, rules: Sequence[str]) -> list[Array]:
        """Those of the run's starting plan or of one that meets the pins, then of the rules."""
        crew, task, flat, starts = self._crew, self._crew.task, self._crew.flat, []
        dispatcher = cache(lambda: Dispatcher(flat))
        if task.initial:
            given = solution_of(task.shop, flat, task.initial)
            starts.append(genes_of(flat, given, with_waiting=self.goal.waits))
        elif has_deadlines(flat) and (valid := mended(crew, dispatcher().by_rule("fifo"))):
            self.best = valid.copy()
            crew.report(self._shown())
            starts.append(genes_of(flat, valid))
        for rule in rules:
            if not task.should_stop():
                starts.append(genes_of(flat, dispatcher().by_rule(rule)))
        return starts

    def rounds(self, steps: Sequence[Step], judges: Sequence[Judge]) -> Iterator[int]:
        """Yields the number of each round after it. Round 0 is one plan, whatever the budget."""
        crew, number = self._crew, 0
        length = _OPERATIONS_IN_A_ROUND // len(crew.flat.operations)
        steps[0](1)
        while True:
            for judge in judges:
                if not judge.best_rank[0] and _key(judge.best_rank) < _key(self._best_rank):
                    self.best, self._best_rank = solution_in(judge.best), judge.best_rank.copy()
            yield number
            if crew.progress >= 1:
                return
            crew.advance(steps, min(max(length, 8), _MOST_PLANS_IN_A_ROUND), self._shown)
            number += 1

    def is_optimal(self) -> bool:
        """Whether the best plan has the least makespan there can be, and no tie left to break."""
        task, rank = self._crew.task, self._best_rank
        at_bound = task.bound is not None and rank[VALUE] <= task.bound
        return task.objective.sole_kpi == "makespan" and at_bound and not rank[[1, 3]].any()

    def _shown(self) -> Solution | None:
        # After a stop the caller shows the last plan, and a large one takes long to check twice.
        return self.best if self._streams and not self._crew.task.should_stop() else None


def _key(rank: Array) -> list[float]:
    return [rounded(level) for level in rank[:RANKS_OF_OBJECTIVE].tolist()]
