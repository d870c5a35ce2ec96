"""`tabu`: the search for the least makespan, on shops whose machines always work."""

from collections.abc import Callable

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.objective import Objective


class TabuParameters(Parameters):
    tenure: float = Field(
        1.0,
        ge=0.1,
        le=20,
        title="Tabu tenure",
        description="Scales how long a move may not be undone.",
    )
    pool: int = Field(
        0,
        ge=0,
        le=200,
        title="Elite plans",
        description="How many plans are kept to breed from. 0 suits it to the time allowed.",
    )


class Tabu(Solver):
    name = "tabu"
    summary = "Tabu search with path relinking, for the least makespan without shifts."
    parameters = TabuParameters
    objectives = frozenset({"makespan"})
    features = frozenset(
        {"alternatives", "releases", "lags", "machine_pins", "now", "machine_ready"}
    )

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 70

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_tabu import search

        search.prepare()

    def solve(self, search: Search) -> None:
        from workbench_tabu.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Tabu())
