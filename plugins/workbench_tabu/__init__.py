"""`tabu`: the search for makespan and energy, on shops whose machines always work."""

from collections.abc import Callable

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.objective import Objective, waiting_pays
from workbench.model.shop import operations_of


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
    summary = "Tabu search for makespan, and energy against it, where machines always work."
    parameters = TabuParameters
    objectives = frozenset({"makespan", "energy"})
    makes_fronts = True
    features = frozenset(
        {"alternatives", "releases", "lags", "machine_pins", "now", "machine_ready"}
    )

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 70

    def objection(self, shop: Shop, objective: Objective) -> str | None:
        if "energy" not in objective.named:
            return None
        if waiting_pays(shop, objective):
            return "tabu cannot save the idling of machines that are switched on by span."
        for _, operation in operations_of(shop):
            if len({mode.duration > 0 for mode in operation.allowed_modes}) > 1:
                return "tabu cannot weigh the energy of operations that may take no time."
        return None

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_tabu import search

        search.prepare(
            "energy" in objective.named, with_ties=any(job.due is not None for job in shop.jobs)
        )

    def solve(self, search: Search) -> None:
        from workbench_tabu.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Tabu())
