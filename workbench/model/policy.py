"""What a learner has learned, with the record of its training."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from workbench.model.run import Status

Curve = tuple[tuple[float, float], ...]
"""(step, figure) in the order of training."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Policy:
    """A snapshot: while training goes on, each change gives a new Policy."""

    learner: str
    learner_version: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)
    seed: int = 0
    trained_on: str = ""
    """The name of the shop or scenario."""
    time_unit: str | None = None
    """That of the shop or scenario."""
    subject: str = ""
    """Equal for policies that were trained on exactly the same plan or scenario."""

    id: int | None = None
    """Its number in the store, once it is kept."""
    name: str = ""
    created: datetime = field(default_factory=lambda: datetime.now().astimezone())

    status: "Status" = "preparing"
    stage: str = ""
    """What the training is busy with."""
    done: float = 0.0
    """The share of the training that is over."""
    seconds: float = 0.0
    content: dict[str, Any] = field(default_factory=dict)
    """Plain JSON data, which only its learner understands. Empty until the first report."""
    curves: dict[str, Curve] = field(default_factory=dict)
    """By title."""
    notices: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<Policy of {self.learner} on {self.trained_on!r}, {self.status}>"


def policy_title(policy: Policy) -> str:
    return policy.name or f"{policy.learner} on {policy.trained_on}"


def times_of(policy: Policy) -> str:
    """What its times count, like "minutes"."""
    return f"{policy.time_unit or 'tick'}s"
