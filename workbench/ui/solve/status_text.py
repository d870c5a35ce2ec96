"""What the status line says of a run."""

from collections.abc import Iterator

from workbench.model.clock import Clock
from workbench.model.comparison import share_text, step_text
from workbench.model.kpis import kpi_text
from workbench.model.objective import objective_label, value_text
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.reports.summary import telling_gap
from workbench.ui.text import tooltip
from workbench.ui.words import SHORT_KPIS, counted, limits_text

_ENDINGS = {
    "finished": "Finished",
    "stopped": "Stopped",
    "failed": "Failed",
    "interrupted": "Cut off",
}


def is_a_search(run: Run) -> bool:
    """Not a repair, an edit, or a plan that was only carried over."""
    return run.origin is None or (bool(run.progress) and not run.origin.events)


def progress_text(run: Run, seconds: float) -> str:
    if run.status == "compiling":
        return f"Compiling {run.solver} for its first use. This takes about half a minute…"
    if run.status == "preparing":
        return "Preparing the search…"
    if run.status == "running":
        limit = "" if run.time_limit is None else f" of {run.time_limit:g}"
        return f"Searching with {run.solver}: {seconds:.0f}{limit} s"
    decimals = 1 if run.seconds >= 1 else 2
    return f"{_ENDINGS[run.status]} after {run.seconds:.{decimals}f} s of {run.solver}"


def result_text(run: Run, best_known: float | None = None) -> str:
    """The best value, and how far it may be from the best possible."""
    if run.value is None:
        return ""
    objective, clock = run.objective, Clock(run.shop)
    if run.front:
        limits = limits_text(objective.limits, clock)
        return " · ".join([counted(len(run.front), "plan"), *_ranges(run, clock), *limits])
    name = objective_label(objective) if objective.sole_kpi else "Weighted sum"
    parts = [f"{name} {value_text(objective, run.value, clock)}"]
    if objective.excess(run.kpis):
        parts.append("outside the limits")
    elif run.gap == 0:
        parts.append("no plan can be better")
    elif run.bound:
        bound, gap = value_text(objective, run.bound, clock), telling_gap(run)
        parts.append(
            f"at most {gap} from the best (bound {bound})" if gap else f"no plan is under {bound}"
        )
    parts += limits_text(objective.limits, clock)
    if best_known:
        above = run.kpis["makespan"] / best_known - 1
        relation = f"{abs(above):.1%} {'above' if above > 0 else 'below'}" if above else "equals"
        subject = "" if objective.sole_kpi == "makespan" else "makespan "
        parts.append(f"{subject}{relation} the best known, {best_known:,.0f}")
    return " · ".join(parts)


def bound_tooltip(run: Run) -> str:
    if not run.bound or not run.gap:
        return ""
    bound = value_text(run.objective, run.bound, Clock(run.shop))
    return tooltip(
        f"The lower bound is {bound}, a gap of {run.gap:.1%}. The bound is often far below what "
        "any plan can reach, above all for tardiness and cost. So a wide gap does not mean that "
        "a better plan exists."
    )


def gain_text(initial: Schedule, run: Run) -> str:
    before, objective = initial.kpis, run.objective
    if objective.rank(run.kpis) == objective.rank(before):
        return "No better plan than the one before was found. More time may help."
    step = step_text(before, run.kpis, objective.weights, Clock(run.shop))
    share = share_text(before[kpi], run.kpis[kpi]) if (kpi := objective.sole_kpi) else ""
    return f"Against the plan before: {step}{f' ({share})' if share else ''}."


def _ranges(run: Run, clock: Clock) -> Iterator[str]:
    for kpi in run.objective.weights:
        values = [plan.kpis[kpi] for plan in run.front]
        ends = dict.fromkeys(kpi_text(kpi, end, clock) for end in (min(values), max(values)))
        yield f"{SHORT_KPIS[kpi].lower()} {' to '.join(ends)}"
