"""Tomorrow's export of a shop, joined to the last run. It is quick, and never loads numba."""

from dataclasses import dataclass, replace
from typing import Any

from workbench.model.carrying import carried_over, seen_from
from workbench.model.differences import differences_between, doubts_about
from workbench.model.errors import require
from workbench.model.feasibility import earliest_times
from workbench.model.objective import Objective
from workbench.model.origin import Origin
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop
from workbench.runs.editing import checked_plan
from workbench.runs.request import new_run
from workbench.runs.rescheduling import as_run

BY_RELOAD = "reload"


@dataclass(frozen=True)
class Reload:
    previous: Run
    shop: Shop
    """The export, with the earlier pins that still fit."""
    plan: Schedule | None
    """Checked. None if only a search can meet the export's own pins and working time."""
    origin: Origin
    doubts: tuple[str, ...]
    """Why it may not be a later export of the same shop."""
    lost_pins: tuple[str, ...]

    def as_run(self, source: str = "") -> Run:
        """The plan as it is, with the last run's aim. Limits and scales were for other orders."""
        return Run(
            shop=self.shop,
            objective=Objective(self.previous.objective.weights),
            solver=BY_RELOAD,
            status="finished",
            schedule=self.plan,
            parent=self.previous.id,
            origin=self.origin,
            name="Carried over",
            source=source,
            notices=(*self.doubts, *self.lost_pins),
        )

    def new_search(self, objective: Any = None, **request: Any) -> Run:
        """Ready for `conduct`, with `plan` as `initial`. `request` is what `new_run` takes."""
        goal = self.previous.objective.weights if objective is None else objective
        run = new_run(self.shop, goal, origin=self.origin, parent=self.previous.id, **request)
        return replace(run, notices=(*self.doubts, *self.lost_pins, *run.notices))


def reload(previous: Run, shop: Shop) -> Reload:
    """Raises InfeasibleError, with the reasons, if the export itself cannot be scheduled."""
    require(previous, Run, "previous", "Give what solve returned, or RunStore().load(number).")
    require(shop, Shop, "shop", "Read it with read_shop, or make it with Shop.from_dict.")
    old, last = previous.shop, as_run(previous).schedule
    assert last is not None
    earliest_times(shop)
    before = seen_from(shop, old, last)
    carried = carried_over(old, before, shop)
    changes = differences_between(old, before, shop)
    if kept := carried.pins_kept:
        changes.append(f"{kept:,} pin{'s' * (kept != 1)} kept.")
    return Reload(
        previous,
        carried.shop,
        carried.schedule and checked_plan(carried.shop, carried.schedule),
        Origin(how=BY_RELOAD, before=before, changes=tuple(changes)),
        tuple(doubts_about(old, last, shop)),
        tuple(carried.notices),
    )
