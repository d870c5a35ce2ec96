"""`nsga2`: fronts by non-dominated sorting (Deb, Pratap, Agarwal and Meyarivan 2002)."""

from collections.abc import Callable

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.features import FEATURES
from workbench.model.objective import Objective


class Nsga2Parameters(Parameters):
    population: int = Field(
        100, ge=4, le=2000, title="Population", description="Plans on each worker."
    )
    crossover: float = Field(
        0.9,
        ge=0,
        le=1,
        title="Crossover rate",
        description="The share of children that have two parents.",
    )
    mutation: float = Field(
        1.0,
        ge=0,
        le=1,
        title="Mutation rate",
        description="The share of children that are mutated.",
    )
    fill_gaps: bool = Field(
        True,
        title="Fill gaps",
        description="An operation takes the first gap that fits, unless changeover time counts.",
    )


class Nsga2(Solver):
    name = "nsga2"
    summary = "Genetic algorithm for fronts over two or three KPIs (NSGA-II)."
    parameters = Nsga2Parameters
    features = frozenset(FEATURES)
    makes_fronts = True

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 40 if objective.trade_off else 10

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_nsga2 import search

        search.prepare(shop)

    def solve(self, search: Search) -> None:
        from workbench_nsga2.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Nsga2())
