"""Makespan against energy: capped walks from the plans of the front, which they then improve."""

from functools import partial

import numpy as np

from workbench.engine.archive import Front
from workbench.engine.arrays import Solution
from workbench.engine.crew import Crew
from workbench.engine.flatten import least_per_operation, owners_of_modes
from workbench.engine.jit import Array
from workbench_tabu.capped import save_under_cap
from workbench_tabu.graph import Graph, new_graph, routes_of
from workbench_tabu.walk import start_walk

_STEPS_PER_OPERATION = 25
_FROM_A_NEIGHBOUR = 0.6
"""The share of walks that start from a nearby plan of the front, which spreads good choices."""

# Each walk draws these, evenly on a logarithmic scale.
_PATIENCE = (20, 150)
_DURATIONS_PER_SAVING = (0.15, 1.5)
_TEMPERATURE_IN_SAVINGS = (0.3, 1.0)


class Saving:
    def __init__(self, crew: Crew, tenure: float) -> None:
        flat, self._crew = crew.flat, crew
        self._front = Front(crew, 2)
        energies = flat.modes["extra_energy"]
        self._routes = routes_of(flat, energies, flat.machines["idle_rate"].sum())
        self._graphs = [new_graph(flat, crew.random, tenure, a) for a in self._front.archives]
        owners = owners_of_modes(flat.operations)
        above_least = energies - least_per_operation(flat, energies)[owners]
        self._frugal_modes = np.lexsort((above_least, owners))[flat.operations["modes_from"]]
        self._typical_saving = above_least.sum() / max(np.count_nonzero(above_least), 1) or 1

    def run(self, starts: list[Solution], until: float) -> None:
        crew, front, graphs = self._crew, self._front, self._graphs
        for plan in starts:
            for modes in (plan.modes, self._frugal_modes):
                start_walk(self._routes, graphs[0], modes, plan.starts)
        front.collect()
        steps = [partial(save_under_cap, self._routes, graph) for graph in graphs]
        length = _STEPS_PER_OPERATION * max(len(crew.flat.operations), 100)
        while crew.progress < until:
            for graph in graphs:
                self._start(graph, *self._next_walk())
            crew.advance(steps, min(length, crew.iterations_in(0.02)), self.best)
            front.collect()

    def best(self) -> Solution:
        """The best plan by the objective. If a front is asked for, this also shows that."""
        if self._crew.task.objective.trade_off:
            self._front.show()
        return self._front.plans[self._best_index()]

    def _start(self, graph: Graph, modes: Array, keys: Array, cap: int) -> None:
        ranges = np.log([_PATIENCE, _DURATIONS_PER_SAVING, _TEMPERATURE_IN_SAVINGS])
        patience, rate, temperature = np.exp(self._crew.random.uniform(*ranges.T))
        mean_duration = self._crew.flat.modes["duration"].mean()
        graph.counters["cap"], graph.counters["patience"] = cap, patience
        graph.counters["temperature"] = temperature * self._typical_saving
        graph.counters["ticks_per_cost"] = rate * mean_duration / self._typical_saving
        start_walk(self._routes, graph, modes, keys)

    def _next_walk(self) -> tuple[Array, Array, int]:
        """The modes and keys to start from, and a cap."""
        random, front = self._crew.random, self._front
        last = len(front.plans) - 1
        if self._crew.task.objective.trade_off:
            index = int(random.random() ** 1.5 * (last + 1))  # The fast end is the harder one.
        else:
            index = int(np.clip(self._best_index() + random.integers(-2, 3), 0, last))
        plan, makespan = front.plans[index], int(front.points[index, 0])
        if index == last and random.random() < 0.5:
            return self._frugal_modes, plan.starts, round(makespan * random.uniform(1, 1.2))
        if random.random() < _FROM_A_NEIGHBOUR:
            plan = front.plans[int(np.clip(index + random.integers(-3, 4), 0, last))]
        # Anywhere in the gap to the next faster plan.
        gap = makespan - int(front.points[index - 1, 0]) if index else 2
        return plan.modes, plan.starts, makespan - int(random.integers(gap))

    def _best_index(self) -> int:
        rank, points = self._crew.task.objective.rank, self._front.points.tolist()
        ranks = [rank({"makespan": x, "energy": y, "tardiness": 0}) for x, y in points]
        return ranks.index(min(ranks))
