"""The least makespan: round after round, each worker walks from a plan between two elite ones."""

from functools import partial

import numpy as np

from workbench.engine.archive import new_archive
from workbench.engine.arrays import Solution
from workbench.engine.crew import Crew
from workbench.engine.jit import Array
from workbench.engine.rules import Dispatcher
from workbench_tabu.graph import Graph, new_graph, routes_of
from workbench_tabu.pool import Pool
from workbench_tabu.walk import start_walk, walk

_STEPS_PER_OPERATION = 20
"""The length of one walk."""

_WALKS_PER_ELITE = 20
_MOST_ELITES = 30
_FIRST_SPACING = 0.3
"""As a share of the distance between unrelated good plans."""

_TICKS_PER_WORK = (0.1, 1.5)
"""How much a slower machine counts against a move. Shops differ, so each walk draws a rate."""


class Breeding:
    def __init__(self, crew: Crew, tenure: float, pool_size: int) -> None:
        flat, self._crew, self._pool_size = crew.flat, crew, pool_size
        self._routes, self._dispatcher = routes_of(flat, flat.modes["duration"]), Dispatcher(flat)
        self._pool = Pool(flat, crew.random)
        workers = range(crew.task.workers)
        self._graphs = [new_graph(flat, crew.random, tenure, new_archive()) for _ in workers]

    def run(self, initial: Solution | None, bound: float, until: float) -> Solution:
        """Ends at that share of the budget, or once the makespan is down to the bound."""
        crew, pool, graphs = self._crew, self._pool, self._graphs
        steps = [partial(walk, self._routes, graph, int(bound)) for graph in graphs]
        plans = [initial, *map(self._dispatcher.by_rule, ("mwkr", "fifo"))]
        first = min(filter(None, plans), key=lambda plan: plan.ends.max())
        for graph in graphs:
            self._start(graph, first.modes, first.starts)
        crew.report(self._best())
        length, spacing = _STEPS_PER_OPERATION * len(crew.flat.operations), None
        while True:
            left = crew.iterations_in(max(until - crew.progress, 0.01))
            crew.advance(steps, min(length, left), self._best)
            walks = len(graphs) * crew.iterations_in(until) / length
            size = self._pool_size or int(np.clip(walks / _WALKS_PER_ELITE, 1, _MOST_ELITES))
            if spacing is None and len(pool.members) >= max(size, 2):
                spacing = _FIRST_SPACING * pool.mean_distance()
            share_left = max(0, 1 - crew.progress / until)
            for graph in graphs:
                pool.add(graph.best.copy(), _quality(graph), size, (spacing or 0) * share_left)
            if share_left == 0 or pool.members[0].quality[0] <= bound:
                return pool.members[0].solution
            filling = spacing is None and len(pool.members) < size
            for graph in graphs:
                self._start(graph, *(self._random_plan() if filling else pool.offspring()))

    def _start(self, graph: Graph, modes: Array, keys: Array) -> None:
        graph.counters["ticks_per_cost"] = np.exp(
            self._crew.random.uniform(*np.log(_TICKS_PER_WORK))
        )
        start_walk(self._routes, graph, modes, keys)

    def _random_plan(self) -> tuple[Array, Array]:
        remaining = self._dispatcher.work_remaining
        plan = self._dispatcher.by_priority(
            -100 * remaining * self._crew.random.random(len(remaining))
        )
        return plan.modes, plan.starts

    def _best(self) -> Solution:
        found = [(elite.quality, elite.solution) for elite in self._pool.members[:1]]
        found += [(_quality(graph), graph.best) for graph in self._graphs]
        return min(found, key=lambda pair: pair[0])[1]


def _quality(graph: Graph) -> tuple[int, float]:
    return int(graph.counters["best_makespan"][0]), float(graph.counters["best_cost"][0])
