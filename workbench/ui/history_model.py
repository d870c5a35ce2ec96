"""The stored runs as a tree: each under the run it started from, or else under its shop."""

from dataclasses import dataclass, field
from datetime import date

from workbench.model.run import UNDER_WAY
from workbench.runs.store import RunSummary
from workbench.ui.words import goal_of

_REMARKS = {"failed": "failed", "interrupted": "cut off", **dict.fromkeys(UNDER_WAY, "searching")}


@dataclass
class Branch:
    run: RunSummary
    children: list["Branch"] = field(default_factory=list)


def run_tree(runs: list[RunSummary]) -> dict[tuple[str, str], list[Branch]]:
    """By the shop's title and file, so that a file edited from day to day stays one shop.

    Takes and gives the newest first.
    """
    branches = {run.id: Branch(run) for run in runs}
    shops: dict[tuple[str, str], list[Branch]] = {}
    for run in runs:
        siblings = shops.setdefault(_shop_of(run), [])
        parent = branches.get(run.parent or 0)
        if parent and _shop_of(parent.run) == _shop_of(run):
            siblings = parent.children
        siblings.append(branches[run.id])
    return shops


def run_title(run: RunSummary) -> str:
    return run.name or goal_of(run.objective)


def run_caption(run: RunSummary, today: date) -> str:
    """When it was made and how it came out."""
    made = run.created.astimezone()
    day = "" if made.date() == today else f"{made.day} {made:%b} "
    late = int(run.kpis.get("late_jobs", 0))
    parts = (
        f"{day}{made:%H:%M}",
        run.solver,
        _REMARKS.get(run.status) or (late and f"{late} late"),
    )
    return " · ".join(part for part in parts if part)


def _shop_of(run: RunSummary) -> tuple[str, str]:
    return run.shop_title, run.source
