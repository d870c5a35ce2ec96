"""Evolves one population on each worker. Between rounds, each sends a few plans to the next."""

from collections.abc import Iterator
from functools import cache, partial

from workbench import Search, Shop
from workbench.engine.crew import Crew
from workbench.engine.decoding.course import STARTING_RULES, Course, gaps_suit
from workbench.engine.decoding.island import MOST_ARRIVALS, Breeding, admit, new_island
from workbench.engine.flatten import flatten
from workbench.engine.mending import prepare_for_pins
from workbench.engine.sample import sample_crew
from workbench_nsga2 import Nsga2Parameters
from workbench_nsga2.generations import evolve, new_sorting
from workbench_nsga2.showing import Showing


def prepare(shop: Shop) -> None:
    _compile()
    prepare_for_pins(shop)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        evolution = _Evolution(crew, search.parameters)
        if not search.objective.trade_off:
            evolution.find_one_plan()
            return
        showing = Showing(search, crew.flat, evolution.islands, evolution.sortings)
        for number in evolution.rounds():
            showing.preview(number)
            if showing.needs_the_time_left():
                break
        showing.show()
        if search.best is None:
            crew.report(evolution.course.best)


@cache
def _compile() -> None:
    with sample_crew() as crew:
        _Evolution(crew, Nsga2Parameters()).find_one_plan()


class _Evolution:
    def __init__(self, crew: Crew, parameters: Nsga2Parameters) -> None:
        objective = crew.task.objective
        fills_gaps = parameters.fill_gaps and gaps_suit(objective)
        self._crew, self.course = crew, Course(crew, streams=not objective.trade_off)
        self._breeding = Breeding(parameters.crossover, parameters.mutation, informed=True)
        self.islands = [
            new_island(crew.flat, parameters.population, fills_gaps, crew.random)
            for _ in range(crew.task.workers)
        ]
        self.sortings = [new_sorting(objective, island) for island in self.islands]

    def find_one_plan(self) -> None:
        for _ in self.rounds():
            if self.course.is_optimal():
                break
        self._crew.report(self.course.best)

    def rounds(self) -> Iterator[int]:
        islands, starts = self.islands, self.course.starting_genes(STARTING_RULES)
        for island in islands:
            admit(island, starts)
        step = partial(evolve, self._crew.flat, self.course.goal, self._breeding)
        steps = [partial(step, *pair) for pair in zip(islands, self.sortings, strict=True)]
        for number in self.course.rounds(steps, [island.judge for island in islands]):
            yield number
            for sender, receiver in zip(islands, islands[1:] + islands[:1], strict=True):
                if sender is not receiver and sender.counters[0]["generation"]:
                    parents = sender.rows[: len(sender.rows) // 2]
                    leavers = self._crew.random.choice(parents, MOST_ARRIVALS)
                    admit(receiver, [sender.genes[row] for row in leavers])
