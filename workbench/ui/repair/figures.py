"""What each repair's card says, as plain text."""

from typing import NamedTuple

from workbench.model.clock import Clock
from workbench.model.comparison import change_text
from workbench.model.kpis import kpi_text
from workbench.model.objective import rounded
from workbench.model.run import Run
from workbench.ui.repair.trials import Trial
from workbench.ui.words import SHORT_KPIS, TIME_KPIS, counted

_USUAL_KPIS = ("makespan", "tardiness", "late_jobs", "energy")


class Line(NamedTuple):
    name: str
    value: str = ""
    change: str = ""
    role: str = "muted"
    meaning: str = ""


def compared_kpis(run: Run, idle: dict[str, str]) -> list[str]:
    """`idle` are those of the shop before. An event may bring its first due date."""
    named = dict.fromkeys((*_USUAL_KPIS, *run.objective.weights))
    return [kpi for kpi in named if kpi not in idle or run.kpis.get(kpi)]


def lines_of(trial: Trial, kpis: list[str]) -> list[Line]:
    run, clock = trial.run, Clock(trial.run.shop)
    if not (trial.has_plan and run.origin and (disturbance := run.disturbance)):
        return [Line(name) for name in (*(SHORT_KPIS[kpi] for kpi in kpis), "Moved", "Shifted")]
    lines = [_kpi_line(kpi, run.origin.before.kpis[kpi], run.kpis[kpi], clock) for kpi in kpis]
    moved, machines, shift = disturbance
    others = f"{machines:,} rerouted" if machines else ""
    meaning = f"{counted(moved, 'operation')} with another start or machine."
    meaning += f" {machines:,} of them to another machine." if machines else ""
    sum_of_shifts = "How far their starts have moved, earlier or later, in all."
    return [
        *lines,
        Line("Moved", f"{moved:,}", others, meaning=meaning),
        Line("Shifted", clock.length(shift), "in all", meaning=sum_of_shifts),
    ]


def state_of(trial: Trial) -> str:
    if trial.error:
        return "no plan"
    if trial.is_over:
        return "stopped" if trial.stop.is_set() else ""
    if trial.run.status == "compiling":
        return "compiling…"
    return "searching…" if trial.has_begun else "waiting…"


def best_of(trials: list[Trial]) -> list[Trial]:
    """By the objective and the price of disturbance. Of equals, those that move least."""

    def rank(trial: Trial) -> tuple[float, ...]:
        run = trial.run
        disturbance = run.disturbance
        assert run.origin and run.value is not None and disturbance
        return rounded(run.value + run.origin.prices.of(disturbance)), *disturbance

    planned = [trial for trial in trials if trial.has_plan]
    is_decided = len(planned) > 1 and all(trial.is_over for trial in trials)
    least = min(map(rank, planned)) if is_decided else None
    return [trial for trial in planned if rank(trial) == least] if least else []


def verdict_on(chosen: Trial, trials: list[Trial]) -> str:
    """Says what would be taken: the first to answer is shown, and it is seldom the best."""
    text, best = f"Chosen: {chosen.repair.title or chosen.repair.name}.", best_of(trials)
    if best and chosen not in best:
        text += f"\n{best[0].repair.title or best[0].repair.name} is better."
    return text


def _kpi_line(kpi: str, before: float, after: float, clock: Clock) -> Line:
    name, value = SHORT_KPIS[kpi], kpi_text(kpi, after, clock)
    was = f"It was {kpi_text(kpi, before, clock)}."
    if not change_text(kpi, before, after, clock):
        return Line(name, value, "same", meaning=was)
    size = abs(after - before)
    amount = clock.length(size) if kpi in TIME_KPIS else kpi_text(kpi, size, clock)
    sign, role = ("+", "worse") if after > before else ("−", "better")
    return Line(name, value, f"{sign}{amount.removesuffix(' kWh')}", role, was)
