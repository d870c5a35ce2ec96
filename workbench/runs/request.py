"""Turns what a user asks for into a run that is ready to start, or says what is wrong with it."""

import math
import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import ValidationError

from workbench.model.errors import Fault, InputError, require, suggestion
from workbench.model.objective import objective_from, trade_off_from
from workbench.model.run import Run
from workbench.model.shop import Shop
from workbench.plugin.registry import AUTO, installed
from workbench.plugin.solver import Solver

DEFAULT_SECONDS = 10.0
MOST_WORKERS = 256


def new_run(
    shop: Shop,
    objective: str | Mapping[str, float] | None = None,
    *,
    trade_off: str | Iterable[str] | None = None,
    solver: str = AUTO,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    limits: Mapping[str, float | str] | None = None,
    parameters: Mapping[str, Any] | None = None,
    name: str = "",
    source: str = "",
    parent: int | None = None,
) -> Run:
    """With `trade_off`, two or three KPIs, the run looks for a front and `objective` is unused."""
    require(shop, Shop, "shop", "Read it with read_shop, or make it with Shop.from_dict.")
    if time_limit is None and iterations is None:
        time_limit = DEFAULT_SECONDS
    if time_limit is not None and not (math.isfinite(time_limit) and time_limit >= 0):
        raise InputError(f"{time_limit} cannot be used. Give seconds, 0 or more.", "time limit")
    if trade_off is None:
        goal = objective_from("makespan" if objective is None else objective, limits)
    else:
        goal = trade_off_from(trade_off, limits)
    chosen = installed().choose(solver.strip().lower(), shop, goal)
    return Run(
        shop=shop,
        objective=goal,
        solver=chosen.name,
        solver_version=installed().plugin_of(chosen).version,
        parameters=_checked_parameters(chosen, parameters or {}),
        time_limit=time_limit,
        iterations=None if iterations is None else _whole("iterations", iterations, 0, 10**18),
        seed=_whole("seed", seed, 0, 10**18),
        workers=usable_cores() if workers is None else _whole("workers", workers, 1, MOST_WORKERS),
        name=name,
        source=source,
        parent=parent,
    )


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _whole(name: str, value: int, least: int, most: int) -> int:
    if not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(f"{value} cannot be used. Give a whole number, {least} to {most:,}.", name)
    return operator.index(value)


def _checked_parameters(solver: Solver, given: Mapping[str, Any]) -> dict[str, Any]:
    try:
        return solver.parameters(**given).model_dump(mode="json")
    except ValidationError as error:
        known, faults = solver.parameters.model_fields, []
        for detail in error.errors():
            key = ".".join(map(str, detail["loc"]))
            if detail["type"] == "extra_forbidden":
                cure = suggestion(key, known) if known else "It has none."
                faults.append(Fault(key, "there is no such parameter.", cure))
            else:
                faults.append(
                    Fault(key, f'"{detail["input"]}" cannot be used.', f"{detail['msg']}.")
                )
        raise InputError(faults, f"parameters of {solver.name}") from None
