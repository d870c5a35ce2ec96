"""The record of one search: what was asked, how it went and what it found."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from pathlib import PurePath
from typing import Any, Literal

from workbench.model.objective import Objective
from workbench.model.origin import Disturbance, Origin, disturbance_between
from workbench.model.policy import Policy
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop

Status = Literal[
    "preparing", "compiling", "running", "finished", "stopped", "failed", "interrupted"
]

UNDER_WAY: tuple[Status, ...] = ("preparing", "compiling", "running")


@dataclass(frozen=True, kw_only=True, repr=False)
class Run:
    """A snapshot: while a search goes on, each change gives a new Run."""

    shop: Shop
    objective: Objective
    solver: str
    solver_version: str = ""
    parameters: dict[str, Any] = field(default_factory=dict)
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int = 1

    id: int | None = None
    """Its number in the store, once it is kept."""
    parent: int | None = None
    """The id of the run whose plan it started from."""
    origin: Origin | None = None
    """For a plan that was repaired, edited or carried over: what it came from."""
    policy: Policy | None = None
    """What sets the solver's parameters, or chooses the repair. The store does not keep it."""
    name: str = ""
    source: str = ""
    """The file that the shop was read from, if any."""
    created: datetime = field(default_factory=lambda: datetime.now().astimezone())

    status: Status = "preparing"
    seconds: float = 0.0
    """Time spent searching, without compiling."""
    schedule: Schedule | None = None
    """The best plan so far. It has passed the checker."""
    front: tuple[Schedule, ...] = ()
    """For a trade-off: the unbeaten plans, by its first KPI. `schedule` is one of them."""
    bound: float | None = None
    """No plan has a smaller value."""
    progress: tuple[tuple[float, float], ...] = ()
    """(seconds, value) at each improvement."""
    notices: tuple[str, ...] = ()
    error: str = ""

    @property
    def kpis(self) -> dict[str, float]:
        return self.schedule.kpis if self.schedule else {}

    @property
    def value(self) -> float | None:
        """The objective's value for the best plan."""
        return self.objective.value(self.schedule.kpis) if self.schedule else None

    @property
    def gap(self) -> float | None:
        """The most that any plan could save, as a share of the value. 0 means proved optimal."""
        value = self.value
        if value is None or self.bound is None:
            return None
        room = value - self.bound
        return 0.0 if room <= 1e-12 * abs(value) else room / max(abs(value), abs(self.bound))

    @cached_property
    def disturbance(self) -> Disturbance | None:
        """How far the plan is from the one that it came from."""
        if self.origin is None or self.schedule is None:
            return None
        return disturbance_between(self.origin.before, self.schedule)

    def __repr__(self) -> str:
        return f"<Run of {self.solver}, {self.status}: {self.objective} {self.value}>"


def shop_title(shop: Shop, source: str = "") -> str:
    return shop.name or PurePath(source).stem or "Unnamed shop"
