"""Evolves one population on each worker."""

from functools import cache, partial
from typing import NamedTuple

from workbench import Search, Shop
from workbench.engine.crew import Crew
from workbench.engine.decoding.course import STARTING_RULES, Course, gaps_suit
from workbench.engine.decoding.island import Breeding, admit, new_island
from workbench.engine.flatten import flatten
from workbench.engine.mending import prepare_for_pins
from workbench.engine.sample import sample_crew
from workbench_ga import GaParameters
from workbench_ga.generations import Survival, evolve


class Settings(NamedTuple):
    population: int
    generations: int
    crossover: float
    mutation: float
    fill_gaps: bool
    informed: bool
    elitist: bool


_PAPER = Settings(100, 500, 0.8, 0.1, fill_gaps=False, informed=False, elitist=False)


def prepare(shop: Shop) -> None:
    _compile()
    prepare_for_pins(shop)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        _search(crew, settings_for(crew, search.parameters))


def settings_for(crew: Crew, parameters: GaParameters) -> Settings:
    preset = _PAPER
    if parameters.preset == "strong":
        gaps = gaps_suit(crew.task.objective)
        # A large shop gets fewer children in the same time, so they go to fewer families.
        population = min(max(8000 // len(crew.flat.operations), 8), 50)
        preset = Settings(population, 2**62, 0.5, 1.0, gaps, informed=True, elitist=True)
    return preset._replace(**parameters.model_dump(exclude={"preset"}, exclude_none=True))


@cache
def _compile() -> None:
    with sample_crew() as crew:
        _search(crew, settings_for(crew, GaParameters()))


def _search(crew: Crew, settings: Settings) -> None:
    course, flat = Course(crew), crew.flat
    breeding = Breeding(settings.crossover, settings.mutation, settings.informed)
    survival = Survival(settings.elitist, settings.generations)
    starts = course.starting_genes(STARTING_RULES if settings.informed else ())
    islands = [
        new_island(flat, settings.population, settings.fill_gaps, crew.random)
        for _ in range(crew.task.workers)
    ]
    for island in islands:
        admit(island, starts)
    steps = [partial(evolve, flat, course.goal, breeding, survival, island) for island in islands]
    for _ in course.rounds(steps, [island.judge for island in islands]):
        ended = all(island.counters[0]["generation"] > settings.generations for island in islands)
        if ended or course.is_optimal():
            break
    crew.report(course.best)
