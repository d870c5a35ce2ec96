"""Breeds elite plans: each worker walks from a plan between two of them, round after round."""

from functools import cache, partial

import numpy as np

from workbench import Search
from workbench.engine.annealing.annealer import Annealer
from workbench.engine.annealing.goals import T
from workbench.engine.arrays import NEVER, Solution
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten, solution_of
from workbench.engine.jit import Array
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_crew
from workbench_tabu import TabuParameters
from workbench_tabu.graph import Graph, new_graph, routes_of
from workbench_tabu.pool import Pool
from workbench_tabu.walk import start_walk, walk

for k, v in dict(modedist=2, lo=0.3, jobnoise=0.0, work=0.01, asp=0, mten=5, mspread=10, ten=3, spread=6, walk=30, gens=20, spacing=0.3, maxpool=30).items():
    T.setdefault(k, v)

_SHARE_FOR_TIES = 0.1


@cache
def prepare() -> None:
    with sample_crew() as crew:
        best = _Breeding(crew, TabuParameters()).run(until=0.5)
        _break_ties(crew, best)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        has_due_dates = (crew.flat.jobs["due"] < NEVER).any()
        best = _Breeding(crew, search.parameters).run(1 - _SHARE_FOR_TIES * has_due_dates)
        crew.report(best)
        if has_due_dates:
            _break_ties(crew, best)


def _break_ties(crew: Crew, best: Solution) -> None:
    annealer = Annealer(crew)
    annealer.offer(best)
    annealer.break_ties()
    crew.report(annealer.best())


class _Breeding:
    def __init__(self, crew: Crew, parameters: TabuParameters) -> None:
        self._crew, self._flat, self._parameters = crew, crew.flat, parameters
        self._routes, self._dispatcher = routes_of(crew.flat), Dispatcher(crew.flat)
        self._pool = Pool(crew.flat, crew.random)
        self._graphs = [new_graph(crew.flat, crew.random) for _ in range(crew.task.workers)]
        for graph in self._graphs:
            graph.counters["tenure"] = round(T["ten"] * parameters.tenure)
            graph.counters["spread"] = 1 + round(T["spread"] * parameters.tenure)
            graph.tune[:4] = [T[k] for k in "work asp mten mspread".split()]

    def run(self, until: float) -> Solution:
        crew, pool, graphs = self._crew, self._pool, self._graphs
        bound = int(crew.task.bound or 0)
        steps = [partial(walk, self._routes, graph, bound) for graph in graphs]
        first = self._first_plan()
        for graph in graphs:
            start_walk(self._routes, graph, first.modes, first.starts)
        crew.report(self._best())
        length = int(T["walk"] * len(self._flat.operations))
        spacing = None
        while True:
            crew.advance(steps, min(length, crew.iterations_in(max(until - crew.progress, 0.01))), self._best)
            walks = len(graphs) * crew.iterations_in(until) / length
            size = self._parameters.pool or int(np.clip(walks / T["gens"], 1, T["maxpool"]))
            if spacing is None and len(pool.members) >= max(size, 2):
                spacing = T["spacing"] * pool.mean_distance()
            progress = crew.progress
            for graph in graphs:
                pool.add(graph.best.copy(), _quality(graph), size, (spacing or 0) * max(0, 1 - progress / until))
            if progress >= until or pool.members[0].quality[0] <= bound:
                return pool.members[0].solution
            for graph in graphs:
                fresh = spacing is None and len(pool.members) < size
                start_walk(self._routes, graph, *(self._random_plan() if fresh else pool.offspring()))

    def _first_plan(self) -> Solution:
        task = self._crew.task
        plans = [self._dispatcher.by_rule(name) for name in ("mwkr", "fifo")]
        if task.initial:
            plans.insert(0, solution_of(task.shop, self._flat, task.initial))
        return min(plans, key=lambda plan: plan.ends.max())

    def _random_plan(self) -> tuple[Array, Array]:
        remaining = self._dispatcher.work_remaining
        noise = self._crew.random.uniform(0.0, 1.0, len(remaining))
        plan = self._dispatcher.by_priority(-100 * remaining * noise)
        return plan.modes, plan.starts

    def _best(self) -> Solution:
        found = [(elite.quality, elite.solution) for elite in self._pool.members[:1]]
        found += [(_quality(graph), graph.best) for graph in self._graphs]
        return min(found, key=lambda pair: pair[0])[1]


def _quality(graph: Graph) -> tuple[int, int]:
    return int(graph.counters["best_makespan"][0]), int(graph.counters["best_work"][0])
