"""One search from start to end, in the calling thread. The worker and `solve` both come here."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from workbench.engine.bounds import lower_bounds
from workbench.engine.jit import when_compiling
from workbench.engine.reference import reference_kpis, scales_from, waiting_limit
from workbench.engine.sample import sample_shop
from workbench.model.checker import check
from workbench.model.clock import Clock
from workbench.model.errors import InfeasibleError, SolverError, WorkbenchError, bulleted
from workbench.model.feasibility import deadline_notes, earliest_times
from workbench.model.kpis import kpi_text
from workbench.model.objective import Objective, waiting_pays
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop
from workbench.plugin.registry import AUTO, installed
from workbench.plugin.search import Search

Publish = Callable[..., None]
"""Takes the fields of the run that have changed, as keywords."""


def execute(
    run: Run, initial: Schedule | None, publish: Publish, stop_requested: Callable[[], bool]
) -> None:
    """Publishes at least one plan, unless stopped first, or raises a WorkbenchError."""
    shop, solver = run.shop, installed().solvers[run.solver]
    bounds = lower_bounds(shop, earliest_times(shop))
    _refuse_hopeless_limits(run, bounds)
    try:
        with when_compiling(lambda: publish(status="compiling")):
            solver.prepare(shop, run.objective)
            objective, notices = _settled_objective(run, initial)
        bound = objective.value(bounds)
        run = replace(run, objective=objective, bound=bound if math.isfinite(bound) else None)
        publish(status="running", objective=objective, bound=run.bound, notices=notices)
        search = Search(run, solver.parameters(**run.parameters), initial, publish, stop_requested)
        if initial:
            search.report(initial)
        solver.solve(search)
    except InfeasibleError:
        raise
    except Exception as error:
        kind = "" if isinstance(error, WorkbenchError) else f"{type(error).__name__}: "
        raise SolverError(f"The solver {solver.name} failed. {kind}{error}") from error
    publish(seconds=search.elapsed)
    if stop_requested():
        return
    if search.best is None:
        raise _no_plan_error(run)
    if objective.excess(search.best.kpis):
        raise _limits_error(run, search.best.kpis, "No plan was found within", "the nearest has")


def warm_up(publish: Publish) -> None:
    """Compiles or loads what the first search will need."""
    with when_compiling(lambda: publish(status="compiling")):
        for objective in (Objective({"tardiness": 1}), Objective({"makespan": 1})):
            with suppress(Exception):  # It is reported to whoever asks for that solver.
                installed().choose(AUTO, sample_shop(), objective).prepare(sample_shop(), objective)
    publish(status="preparing")


def _settled_objective(run: Run, initial: Schedule | None) -> tuple[Objective, tuple[str, ...]]:
    """Fixes the scales of a weighted sum, and a limit on makespan where waiting pays."""
    shop, objective, notices = run.shop, run.objective, list(run.notices)
    if "cost" in objective.weights and not shop.tariff:
        notices.append("The shop has no tariff, so every plan costs 0.")
    unbounded = waiting_pays(shop, objective) and not _holds_back_waiting(shop, objective)
    if objective.sole_kpi and not unbounded:
        return objective, tuple(notices)
    reference = reference_kpis(shop)
    if not objective.sole_kpi:
        objective = replace(objective, scales=scales_from(reference, objective.weights))
    if unbounded:
        given = check(shop, initial).kpis["makespan"] if initial else 0
        limit = int(max(waiting_limit(shop, reference, objective.trade_off), given))
        objective = replace(objective, limits={**objective.limits, "makespan": limit})
        notices.append(
            "Waiting can pay here and makespan has no limit, "
            f"so the plan must end by {Clock(shop).when(limit)}."
        )
    return objective, tuple(notices)


def _holds_back_waiting(shop: Shop, objective: Objective) -> bool:
    # On a front, any wait that saves anything at all is unbeaten.
    named = set(objective.limits) if objective.trade_off else objective.named
    all_can_be_late = all(job.due is not None and job.weight for job in shop.jobs)
    return bool(named & {"makespan", "flow_time"}) or (all_can_be_late and "tardiness" in named)


def _refuse_hopeless_limits(run: Run, bounds: dict[str, float]) -> None:
    if run.objective.excess(bounds):
        raise _limits_error(run, bounds, "No plan can be within", "every plan has at least")


def _no_plan_error(run: Run) -> InfeasibleError:
    """Each order fits alone, as `earliest_times` has shown, so they must be in each other's way."""
    heading = f"{run.solver} found no plan"
    if contested := deadline_notes(run.shop):
        heading = bulleted(f"{heading} in which all of these get their turn", contested)
        return InfeasibleError(f"{heading}\nMove or remove a pin, add overtime, or search longer.")
    return InfeasibleError(f"{heading}. Search longer, or choose another solver.")


def _limits_error(run: Run, kpis: dict[str, float], heading: str, has: str) -> InfeasibleError:
    clock, lines = Clock(run.shop), []
    for name, most in run.objective.limits.items():
        if kpis[name] > most:
            plain, words = f"{kpis[name]:.10g}", kpi_text(name, kpis[name], clock)
            figure = f"{plain} ({words})" if run.shop.time_unit and words != plain else plain
            lines.append(f"{name} is limited to {most:.10g}, and {has} {figure}.")
    return InfeasibleError(f"{bulleted(f'{heading} the limits', lines)}\nRaise the limit.")
