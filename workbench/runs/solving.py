"""`solve` and `front`: the whole path in one call, for programs."""

import threading
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from workbench.model.errors import InputError
from workbench.model.policy import Policy
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop
from workbench.runs.conduct import conduct
from workbench.runs.following import interrupt_sets
from workbench.runs.request import new_run

if TYPE_CHECKING:
    from workbench.runs.store import RunStore


def solve(
    shop: Shop,
    objective: str | Mapping[str, float] | None = None,
    *,
    solver: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    limits: Mapping[str, float] | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Schedule | None = None,
    previous: Run | None = None,
    policy: Policy | None = None,
    store: "RunStore | None" = None,
    on_progress: Callable[[Run], None] | None = None,
    stop: threading.Event | None = None,
) -> Run:
    """Searches for the best plan, on threads of this process, and returns the run.

    `objective` is a KPI's name, or weights as text or a mapping; `limits` are upper bounds on
    KPIs. The search ends after `time_limit` seconds or `iterations` steps; with neither, after 10
    seconds. Setting `stop`, or Ctrl-C, ends it early with the best plan so far. It starts from
    `initial` and is never worse than that. A `policy` sets the parameters of the solver that it
    was trained for. The run is kept only if a `store` is given.

    With `previous`, a run of an earlier export of this shop, it keeps that run's pins, starts from
    its plan, and says what changed in `origin.changes`. The objective is by default that run's,
    and otherwise makespan.

    Raises InputError for a bad argument, InfeasibleError if there is no plan, and SolverError if
    the solver fails.
    """
    request: Callable[..., Run] = partial(new_run, shop)
    if previous is not None:
        from workbench.runs.reloading import reload

        if initial is not None:
            raise InputError("Give initial or previous, not both: previous brings its own plan.")
        reloaded = reload(previous, shop)
        request, initial = reloaded.new_search, reloaded.plan
    run = request(
        objective,
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        limits=limits,
        parameters=parameters,
        policy=policy,
    )
    return _carry_out(run, initial, store, on_progress, stop)


def front(
    shop: Shop,
    objectives: str | Iterable[str] = ("makespan", "energy"),
    *,
    solver: str = "auto",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    limits: Mapping[str, float] | None = None,
    parameters: Mapping[str, Any] | None = None,
    initial: Schedule | None = None,
    store: "RunStore | None" = None,
    on_progress: Callable[[Run], None] | None = None,
    stop: threading.Event | None = None,
) -> Run:
    """Searches for the plans that no other beats on two or three KPIs: the run's `front`.

    Its `schedule` is the most balanced of them. All else is as for `solve`.
    """
    run = new_run(
        shop,
        trade_off=objectives,
        solver=solver,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        limits=limits,
        parameters=parameters,
    )
    return _carry_out(run, initial, store, on_progress, stop)


def _carry_out(
    run: Run,
    initial: Schedule | None,
    store: "RunStore | None",
    on_progress: Callable[[Run], None] | None,
    stop: threading.Event | None,
) -> Run:
    stop = stop or threading.Event()
    with interrupt_sets(stop):
        return conduct(run, initial=initial, store=store, on_progress=on_progress, stop=stop)
