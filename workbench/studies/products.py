"""A trial's plan as plain data, and back."""

from dataclasses import asdict, replace
from typing import Any

from workbench.model.objective import Objective
from workbench.model.run import Run
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Shop
from workbench.runs.rescheduling import as_run

_RECORD = (
    *("solver", "solver_version", "parameters", "time_limit", "iterations"),
    *("seed", "workers", "seconds", "bound"),
)


def plan_document(run: Run) -> dict[str, Any]:
    assert run.schedule is not None
    record = {key: getattr(run, key) for key in _RECORD}
    return {**record, "objective": asdict(run.objective), "placements": run.schedule.operations}


def run_from(document: dict[str, Any], shop: Shop) -> Run:
    """Its plan passes the checker again."""
    run = as_run((shop, Schedule(tuple(map(Placement._make, document["placements"])))))
    record = {key: document[key] for key in _RECORD}
    return replace(run, objective=Objective(**document["objective"]), **record)
