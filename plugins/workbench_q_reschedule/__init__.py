"""`q-reschedule` and `mo-q-reschedule`: Naimi, Nouiri and Cardin's (2021) choice of a repair."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal

from pydantic import Field, field_validator, model_validator

from workbench import Learner, Parameters, Policy, Training, hookimpl
from workbench.model.parameters import left_to_preset

if TYPE_CHECKING:
    from workbench.model.pictures import Picture
    from workbench.plugin.learner import Trouble


def _episodes(default: int, description: str) -> Any:
    return Field(default, ge=1, le=10**6, title="Failures", description=description)


class QParameters(Parameters):
    preset: Literal["strong", "paper"] = Field(
        "strong",
        title="Preset",
        description="strong tries all three repairs on each failure and keeps means. paper tries "
        "one, and keeps only the last result.",
    )
    episodes: int = _episodes(1000, "How many failures to simulate.")
    price: float = Field(
        0.0,
        ge=0,
        le=1e12,
        title="Price of a moved operation",
        description="What each adds to the objective, in its unit. For a time that is the shop's "
        "time unit: in a shop in minutes, 30 is half an hour.",
    )
    steered: bool = Field(
        True,
        title="Repairs mind the price",
        description="false: they aim at the objective alone, and only the choice minds the price.",
    )
    state: Literal["preset", "rich", "paper"] = Field(
        "preset",
        title="State",
        description="What tells failures apart. rich: when, what it hits, and how far it pushes "
        "its machine's work. paper: when, and the share of the operation hit.",
    )
    shortest: float | None = left_to_preset(
        "Shortest failure",
        "As a share of the time that the plan has left. Strong: 0.02. Paper: 0.25.",
        gt=0,
        le=10,
    )
    longest: float = Field(
        0.5, gt=0, le=10, title="Longest failure", description="As a share of that time, too."
    )
    iterations: int = Field(
        0,
        ge=0,
        le=10**9,
        title="Steps of a repair",
        description="0: 40 for each operation, from 2,000 to 30,000.",
    )

    @property
    def shares(self) -> tuple[float, float]:
        """Of the shortest and the longest failure."""
        usual = 0.25 if self.preset == "paper" else 0.02
        return self.shortest or min(usual, self.longest), self.longest

    @model_validator(mode="after")
    def _in_order(self) -> QParameters:
        if (self.shortest or 0) > self.longest:
            raise ValueError("shortest is above longest. Lower the one, or raise the other.")
        return self


class MoParameters(QParameters):
    episodes: int = _episodes(4000, "How many failures to simulate, for all weights together.")
    weights: str = Field(
        "1,0.5,0.2,0",
        title="Weights of makespan",
        description="It learns for each of these, from 0 to 1. Energy has the rest.",
    )

    @field_validator("weights", mode="before")
    @classmethod
    def _listed(cls, given: Any) -> str:
        terms = given if isinstance(given, list | tuple) else str(given).split(",")
        try:
            weights = sorted({float(term) for term in terms}, reverse=True)
        except ValueError:
            weights = []
        if not 0 < len(weights) <= 11 or not all(0 <= weight <= 1 for weight in weights):
            raise ValueError("give up to 11 numbers from 0 to 1, like 1,0.5,0")
        return ",".join(f"{weight:g}" for weight in weights)


class QReschedule(Learner):
    name = "q-reschedule"
    summary = "Learns which repair suits which breakdown of your plan, to choose at once."
    parameters: type[Parameters] = QParameters
    learns_from = "plan"

    def prepare(self) -> None:
        from workbench.engine.annealing import start

        start.prepare()

    def train(self, training: Training) -> None:
        from workbench_q_reschedule.training import train

        train(training)

    def verify(self, policy: Policy) -> None:
        from workbench_q_reschedule.knowledge import knowledge_of

        knowledge_of(policy)

    def choose_repair(self, policy: Policy, trouble: Trouble, notify: Callable[[str], None]) -> str:
        from workbench_q_reschedule.choosing import choose

        return choose(policy, trouble, notify)

    def pictures(self, policy: Policy) -> Sequence[Picture]:
        from workbench_q_reschedule.pictures import pictures_of

        return pictures_of(policy)


class MoQReschedule(QReschedule):
    name = "mo-q-reschedule"
    summary = "Learns which repair suits which breakdown, for any balance of makespan and energy."
    parameters = MoParameters


@hookimpl
def register_learners(register: Callable[[Learner], None]) -> None:
    register(QReschedule())
    register(MoQReschedule())
