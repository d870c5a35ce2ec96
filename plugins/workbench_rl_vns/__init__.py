"""`rl-vns`: Q-learning sets the parameters of the search (Shahrabi, Adibi and Mahootchi 2017)."""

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


class RlVnsParameters(Parameters):
    preset: Literal["strong", "paper"] = Field(
        "strong",
        title="Preset",
        description="strong rewards a better plan, less a price for the effort. paper rewards the "
        "shape of the search's curve, and goes on learning in use.",
    )
    effort: int = Field(
        2000,
        ge=50,
        le=10**6,
        title="Plans to try at an event",
        description="strong: the effort, on average.",
    )
    points: int | None = left_to_preset(
        "Events to study",
        "strong: 400, or fewer in a large shop. paper: 2,200; 0 learns only in use.",
        ge=0,
        le=10**7,
    )
    start: Literal["preset", "plan", "random"] = Field(
        "preset", title="First plan", description="plan: the one so far, with a new order last."
    )
    epsilon: float = Field(
        0.1, ge=0, le=1, title="Random choices (epsilon)", description="paper: their share."
    )
    discount: float = Field(
        0.8, ge=0, lt=1, title="Discount", description="paper: the weight of the next state."
    )
    choices: Literal["learned", "random"] = Field(
        "learned",
        title="Choices",
        description="random takes any action in use, to measure what the table adds.",
    )
    census: bool = Field(
        False,
        title="Count states and rewards",
        description="A simulation also reports how often each occurs.",
    )


class RlVns(Learner):
    name = "rl-vns"
    summary = "Learns, by Q-learning, how hard to search when orders come or machines fail."
    parameters = RlVnsParameters
    tunes = "vns"
    usual_scenario = "shahrabi"

    def prepare(self) -> None:
        from workbench.simulation.tuned_search import prepare

        prepare()

    def train(self, training: Training) -> None:
        from workbench_rl_vns.training import train

        train(training)

    def verify(self, policy: Policy) -> None:
        from workbench_rl_vns.content import content_of

        content_of(policy)

    def tune(
        self, policy: Policy, shop: Shop, objective: Objective, notify: Callable[[str], None]
    ) -> dict[str, Any]:
        from workbench_rl_vns.choosing import tune
        from workbench_rl_vns.content import content_of

        return tune(content_of(policy), shop, objective, notify)

    def controller(self, policy: Policy, scenario: Scenario) -> Any:
        from workbench_rl_vns.choosing import ByTable
        from workbench_rl_vns.content import content_of

        return ByTable(content_of(policy))

    def pictures(self, policy: Policy) -> Sequence[Picture]:
        from workbench_rl_vns.content import content_of
        from workbench_rl_vns.pictures import pictures_of

        return pictures_of(content_of(policy), times_of(policy)) if policy.content else ()


@hookimpl
def register_learners(register: Callable[[Learner], None]) -> None:
    register(RlVns())
