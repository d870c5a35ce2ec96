"""The dispatching rules: instant plans, and the baselines that a search should beat."""

from collections.abc import Callable

from pydantic import Field

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.features import FEATURES
from workbench.model.objective import Objective


class AtcsParameters(Parameters):
    k1: float = Field(
        2.0,
        ge=0.001,
        le=1000,
        title="Look-ahead (k1)",
        description="Small: due dates decide. Large: weight and duration decide.",
    )
    k2: float = Field(
        1.0,
        ge=0.001,
        le=1000,
        title="Changeover tolerance (k2)",
        description="Small: avoid changeovers. Large: ignore them.",
    )


class Rule(Solver):
    features = frozenset(FEATURES)

    def __init__(self, name: str, summary: str, parameters: type[Parameters] = Parameters) -> None:
        self.name, self.summary, self.parameters = name, summary, parameters

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_rules import search

        search.prepare(shop)

    def solve(self, search: Search) -> None:
        from workbench_rules.search import solve

        solve(search, self.name)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Rule("spt", "Rule: the shortest operation first."))
    register(Rule("fifo", "Rule: first come, first served, at each machine."))
    register(Rule("lifo", "Rule: the latest arrival at the machine first."))
    register(Rule("edd", "Rule: the earliest due date first."))
    register(Rule("mwkr", "Rule: the order with the most work remaining first."))
    register(Rule("simset", "Rule: the shortest changeover first, then the shortest operation."))
    register(Rule("atcs", "Rule: weighs urgency, weight, duration and changeover.", AtcsParameters))
