"""`ga`: the genetic algorithm of Naimi, Nouiri and Cardin (2021), and a stronger form of it."""

from collections.abc import Callable
from typing import Literal

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.features import FEATURES
from workbench.model.objective import Objective
from workbench.model.parameters import left_to_preset


class GaParameters(Parameters):
    preset: Literal["strong", "paper"] = Field(
        "strong", title="Preset", description="strong or paper. It decides all that is not set."
    )
    population: int | None = left_to_preset(
        "Population", "Plans on each worker. Paper: 100.", ge=4, le=100_000
    )
    generations: int | None = left_to_preset(
        "Generations", "It ends after so many. Paper: 500.", ge=1, le=10**12
    )
    crossover: float | None = left_to_preset(
        "Crossover rate", "The share of children that have two parents. Paper: 0.8.", ge=0, le=1
    )
    mutation: float | None = left_to_preset(
        "Mutation rate", "The share of children that are mutated. Paper: 0.1.", ge=0, le=1
    )
    fill_gaps: bool | None = left_to_preset(
        "Fill gaps", "true: an operation takes the first gap that fits. Paper: false."
    )
    informed: bool | None = left_to_preset(
        "Informed", "true: first plans and mutations favour likely gains. Paper: false."
    )
    elitist: bool | None = left_to_preset(
        "Elitist", "true: a child replaces its mother only if it is no worse. Paper: false."
    )


class Ga(Solver):
    name = "ga"
    summary = "Genetic algorithm on the order of work and the choice of machines."
    parameters = GaParameters
    features = frozenset(FEATURES)

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 30

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_ga import search

        search.prepare(shop)

    def solve(self, search: Search) -> None:
        from workbench_ga.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Ga())
