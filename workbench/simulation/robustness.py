"""How a plan fares when it is played many times. Plain data, for reports, commands and window."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from pydantic import Field

from workbench.model.parameters import Parameters


class Uncertainty(Parameters):
    variation: float = Field(
        0.15,
        ge=0,
        le=2,
        title="Variation of durations",
        description="Each duration's standard deviation, as a share of its planned length.",
    )
    downtime: float = Field(
        0.02,
        ge=0,
        le=0.9,
        title="Share of time broken down",
        description="For each machine. 0: no failures.",
    )
    repair: float = Field(
        0,
        ge=0,
        le=1e9,
        title="Mean repair time",
        description="In ticks. 0: as long as the plan's mean operation.",
    )


class Spread(NamedTuple):
    """A figure as planned, and over the plays. `p10` is not exceeded in 10% of them."""

    planned: float
    mean: float
    p10: float
    p50: float
    p90: float
    worst: float


class OrderRisk(NamedTuple):
    job: str
    due: int | None
    on_time: float | None  # the share of the plays; None without a due date
    end: Spread


@dataclass(frozen=True, kw_only=True, repr=False)
class Robustness:
    plays: int
    """Fewer than asked if it was stopped."""
    seed: int
    variation: float
    downtime: float
    repair: float
    """The mean repair time that was used, in ticks."""
    makespan: Spread
    tardiness: Spread
    late_jobs: Spread
    finishes: tuple[int, ...]
    """The makespan of each play, sorted."""
    orders: tuple[OrderRisk, ...]
    """In the shop's order."""
    missed: float
    """The share of the plays that miss a pinned start, or a machine's last working time."""

    def __repr__(self) -> str:
        return f"<Robustness over {self.plays} plays: makespan {self.makespan}>"

    def to_dict(self) -> dict[str, Any]:
        content = asdict(self)
        del content["finishes"]
        content |= {key: each._asdict() for key, each in content.items() if type(each) is Spread}
        content["orders"] = [{**each._asdict(), "end": each.end._asdict()} for each in self.orders]
        return content
