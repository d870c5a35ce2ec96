"""`ann-vns`: a network sets the parameters of the search (Adibi, Zandieh and Amiri 2010)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field

from workbench import Learner, Parameters, Policy, Scenario, Shop, Training, hookimpl
from workbench.model.parameters import left_to_preset
from workbench.model.policy import times_of

if TYPE_CHECKING:
    from workbench.model.objective import Objective
    from workbench.model.pictures import Picture


class AnnVnsParameters(Parameters):
    preset: Literal["strong", "paper"] = Field(
        "strong",
        title="Preset",
        description="strong learns from this scenario where a search pays. paper learns the "
        "paper's table, and starts each search from a random plan.",
    )
    effort: int = Field(
        2000,
        ge=50,
        le=10**6,
        title="Plans to try at an event",
        description="The effort, on average. Not for the paper's table.",
    )
    points: int | None = left_to_preset(
        "Events to study", "The rows of the table: 400, or fewer in a large shop.", ge=1, le=2000
    )
    table: Literal["preset", "search", "paper"] = Field(
        "preset",
        title="Table",
        description="search: built from the scenario, by trying parameters. paper: its Table 1.",
    )
    start: Literal["preset", "plan", "random"] = Field(
        "preset", title="First plan", description="plan: the one so far, with a new order last."
    )
    hidden: int = Field(13, ge=1, le=200, title="Hidden units")
    passes: int | None = left_to_preset(
        "Passes", "Over the table: 100,000 over the paper's, else 3,000.", ge=1, le=10**8
    )
    learning_rate: float | None = left_to_preset(
        "Learning rate", "0.9 for the paper's table, else 0.1.", gt=0, le=10
    )
    choices: Literal["learned", "random"] = Field(
        "learned",
        title="Choices",
        description="random takes any row of the table, to measure what the network adds.",
    )


class AnnVns(Learner):
    name = "ann-vns"
    summary = "Learns, with a network, how hard to search when orders come or machines fail."
    parameters = AnnVnsParameters
    tunes = "vns"
    usual_scenario = "adibi"

    def prepare(self) -> None:
        from workbench_ann_vns.training import prepare

        prepare()

    def train(self, training: Training) -> None:
        from workbench_ann_vns.training import train

        train(training)

    def verify(self, policy: Policy) -> None:
        from workbench_ann_vns.content import content_of

        content_of(policy)

    def tune(
        self, policy: Policy, shop: Shop, objective: Objective, notify: Callable[[str], None]
    ) -> dict[str, Any]:
        from workbench_ann_vns.choosing import tune
        from workbench_ann_vns.content import content_of

        return tune(content_of(policy), shop, objective, notify)

    def controller(self, policy: Policy, scenario: Scenario) -> Any:
        from workbench_ann_vns.choosing import ByNetwork
        from workbench_ann_vns.content import content_of

        return ByNetwork(content_of(policy))

    def pictures(self, policy: Policy) -> Sequence[Picture]:
        from workbench_ann_vns.content import content_of, pictures_of

        return pictures_of(content_of(policy), times_of(policy)) if policy.content else ()


@hookimpl
def register_learners(register: Callable[[Learner], None]) -> None:
    register(AnnVns())
