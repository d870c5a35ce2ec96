"""`vns`: the variable neighbourhood search of Adibi, Zandieh and Amiri (2010)."""

from collections.abc import Callable
from typing import Literal

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.features import FEATURES
from workbench.model.objective import Objective


class VnsParameters(Parameters):
    N: int = Field(
        0,
        ge=0,
        le=10**9,
        title="Outer loops (N)",
        description="It ends after so many. 0: when the time is up.",
    )
    q_max: int = Field(
        400,
        ge=1,
        le=10**9,
        title="Local steps (q_max)",
        description="The steps of the local search after each shake.",
    )
    dr: float = Field(
        0.0,
        ge=0,
        title="Threshold (dr)",
        description="By how much a step may raise the objective, in its own unit.",
    )
    fitness: Literal["objective", "paper"] = Field(
        "objective",
        title="Fitness",
        description="objective, or paper: 5 × makespan + 2 × total tardiness, in ticks.",
    )
    start: Literal["rule", "random"] = Field(
        "rule", title="First plan", description="rule or random, if there is no starting plan."
    )
    fill_gaps: bool = Field(
        True,
        title="Fill gaps",
        description="An operation takes the first gap that fits, unless changeover time counts.",
    )


class Vns(Solver):
    name = "vns"
    summary = "Variable neighbourhood search by insertions and swaps."
    parameters = VnsParameters
    features = frozenset(FEATURES)

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 20

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_vns import search

        search.prepare(shop)

    def solve(self, search: Search) -> None:
        from workbench_vns.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Vns())
