"""The plans that can be compared: one for each run, or many for a front."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from workbench.model.objective import Objective
from workbench.model.run import Run
from workbench.runs.store import RunSummary
from workbench.ui.words import goal_of


class Point(NamedTuple):
    """One plan. A search has no id at first, so its run is known by when it was made."""

    created: datetime
    place: int = 0


@dataclass(frozen=True)
class Series:
    """The figures of one run."""

    created: datetime
    id: int | None
    title: str
    solver: str
    objective: Objective
    plans: tuple[dict[str, float], ...]
    is_front: bool

    @property
    def points(self) -> list[Point]:
        return [Point(self.created, place) for place in range(len(self.plans))]

    def name(self, place: int) -> str:
        run = f" (run {self.id})" if self.id else ""
        plan = f"Plan {place + 1} of {len(self.plans)}: " if self.is_front else ""
        return f"{plan}{self.title}{run}"


def series_of(kept: Iterable[RunSummary], shown: Run | None) -> dict[datetime, Series]:
    """Oldest first. The run on show may be further on than the store knows."""
    found = {run.created: _series(run, run.front_kpis, run.id) for run in kept}
    if shown:
        number = shown.id or (found[shown.created].id if shown.created in found else None)
        found[shown.created] = _series(shown, tuple(plan.kpis for plan in shown.front), number)
    return dict(sorted(found.items()))


def usual_rival(series: Iterable[Series], shown: Point) -> Point | None:
    """The newest lone plan, or else a front's first: either stays put while the slider moves."""
    ranked = sorted(series, key=lambda each: (not each.is_front, each.created), reverse=True)
    return next((point for each in ranked for point in each.points if point != shown), None)


def _series(
    run: Run | RunSummary, front: tuple[dict[str, float], ...], number: int | None
) -> Series:
    return Series(
        run.created,
        number,
        run.name or goal_of(run.objective),
        run.solver,
        run.objective,
        front or (run.kpis,),
        bool(front),
    )
