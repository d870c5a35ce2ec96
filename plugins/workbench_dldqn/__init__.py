"""`dldqn`: the double-loop deep Q-network of Luo, Wang, Yang and Yi (2021), and a stronger form."""

from collections.abc import Callable
from typing import Literal, Self

from pydantic import Field, model_validator

from workbench import Parameters, Search, Shop, Solver, hookimpl
from workbench.model.features import FEATURES
from workbench.model.objective import Objective
from workbench.model.parameters import left_to_preset

# Each step looks at every order, and an episode cannot be interrupted.
MOST_JOBS = 500
MOST_OPERATIONS = 5000


class DldqnParameters(Parameters):
    preset: Literal["strong", "paper"] = Field(
        "strong",
        title="Preset",
        description="strong or paper. It decides what the network sees, and all that is not set.",
    )
    policy: Literal["network", "random", "rule"] = Field(
        "network",
        title="Policy",
        description="network; or random or rule in its place, to measure what it learns.",
    )
    mu: float = Field(
        1.0,
        ge=0,
        le=1,
        title="Chance of exploring (mu)",
        description="The chance, at first, that a plan is built from nothing.",
    )
    mu_decay: float | None = left_to_preset(
        "Decay of mu", "mu is multiplied by it after each plan, so 1 fixes mu.", ge=0, le=1
    )
    epsilon: float | None = left_to_preset(
        "Random choices (epsilon)", "Their share, once the first plans are over.", ge=0, le=1
    )
    stored: int | None = left_to_preset(
        "Stored plans", "The size of each worker's exploitation set.", ge=1, le=200
    )
    tolerance: float | None = left_to_preset(
        "Tolerance", "How much longer a stored plan may get, in mean durations.", ge=0, le=100
    )
    learning_rate: float | None = left_to_preset(
        "Learning rate", "Adam's rate at first. It falls to a thirtieth.", ge=0, le=1
    )
    slack_price: float | None = left_to_preset(
        "Price of slack", "What a choice is charged for lengthening any path.", ge=0, le=10
    )
    masked: bool | None = left_to_preset(
        "Mask finished orders", "true, or false to punish choosing one. Paper: false."
    )
    reward: Literal["growth", "paper"] | None = left_to_preset(
        "Reward", "growth: minus the growth of the makespan. paper: its Table 2."
    )

    @model_validator(mode="after")
    def _fits_the_preset(self) -> Self:
        if self.preset == "paper" and (self.policy == "rule" or self.slack_price):
            raise ValueError("policy=rule and slack_price need preset=strong")
        if self.preset == "strong" and (self.masked is False or self.reward == "paper"):
            raise ValueError("masked=false and reward=paper need preset=paper")
        return self


class Dldqn(Solver):
    name = "dldqn"
    summary = "A deep Q-network that learns to build and rebuild plans during the run."
    parameters = DldqnParameters
    features = frozenset(FEATURES)
    objectives = frozenset({"makespan"})

    def strength(self, shop: Shop, objective: Objective) -> float:
        return 10

    def objection(self, shop: Shop, objective: Objective) -> str | None:
        jobs, operations = len(shop.jobs), sum(len(job.operations) for job in shop.jobs)
        if jobs <= MOST_JOBS and operations <= MOST_OPERATIONS:
            return None
        return (
            f"dldqn takes at most {MOST_JOBS} orders and {MOST_OPERATIONS:,} operations, "
            f"and this shop has {jobs:,} and {operations:,}."
        )

    def prepare(self, shop: Shop, objective: Objective) -> None:
        from workbench_dldqn import search

        search.prepare(shop)

    def solve(self, search: Search) -> None:
        from workbench_dldqn.search import solve

        solve(search)


@hookimpl
def register_solvers(register: Callable[[Solver], None]) -> None:
    register(Dldqn())
