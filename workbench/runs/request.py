"""Turns what a user asks for into a run that is ready to start, or says what is wrong with it."""

import math
import operator
import os
from collections.abc import Iterable, Mapping
from typing import Any

from workbench.model.errors import InputError, require
from workbench.model.objective import objective_from, trade_off_from
from workbench.model.origin import Origin
from workbench.model.parameters import checked_parameters
from workbench.model.policy import Policy
from workbench.model.run import Run
from workbench.model.shop import Shop
from workbench.plugin.registry import AUTO, installed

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
    policy: Policy | None = None,
    origin: Origin | None = None,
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
    wanted = _solver_of(policy, solver.strip().lower()) if policy else solver.strip().lower()
    if origin and (origin.events or (wanted == AUTO and any(origin.prices))):
        chosen = installed().for_repairs(wanted)
    else:
        chosen = installed().choose(wanted, shop, goal)
    return Run(
        shop=shop,
        objective=goal,
        solver=chosen.name,
        solver_version=installed().plugin_of(chosen).version,
        parameters=checked_parameters(chosen.parameters, parameters or {}, chosen.name),
        time_limit=time_limit,
        iterations=None
        if iterations is None
        else whole_number("iterations", iterations, 0, 10**18),
        seed=checked_seed(seed),
        workers=checked_workers(workers),
        policy=policy,
        origin=origin,
        name=name,
        source=source,
        parent=parent,
    )


def checked_seed(seed: int) -> int:
    return whole_number("seed", seed, 0, 10**18)


def checked_workers(workers: int | None) -> int:
    return usable_cores() if workers is None else whole_number("workers", workers, 1, MOST_WORKERS)


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def whole_number(name: str, value: int, least: int, most: int) -> int:
    if not hasattr(value, "__index__") or not least <= value <= most:
        raise InputError(
            f"{value!r} cannot be used. Give a whole number, {least} to {most:,}.", name
        )
    return operator.index(value)


def _solver_of(policy: Policy, wanted: str) -> str:
    from workbench.formats.policies import learner_of

    require(policy, Policy, "policy", "Get one from train or read_policy.")
    tunes = learner_of(policy).tunes
    if tunes is None:
        cure = "One that chooses repairs goes to reschedule, as its strategy."
        raise InputError(
            f"A policy of {policy.learner} sets no solver's parameters. {cure}", "policy"
        )
    if wanted not in (AUTO, tunes):
        raise InputError(f"A policy of {policy.learner} is for {tunes}. Choose that.", "policy")
    return tunes
