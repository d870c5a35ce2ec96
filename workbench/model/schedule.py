"""A schedule: where and when each operation runs."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple


class Placement(NamedTuple):
    """One operation on a machine during the ticks [start, end)."""

    job: str
    operation: str
    machine: str
    start: int
    end: int


@dataclass(frozen=True)
class Schedule:
    """Placements, and what is claimed of them. Only `check` says whether they fit a shop."""

    operations: tuple[Placement, ...]
    kpis: dict[str, float] = field(default_factory=dict, kw_only=True)
    start: datetime | None = field(default=None, kw_only=True)
    time_unit: str | None = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return f"<Schedule of {len(self.operations)} operations, {self.kpis}>"
