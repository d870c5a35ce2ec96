"""The few facts and figures that open a report or a workbook."""

import math

from workbench.model.clock import Clock
from workbench.model.comparison import place_in_front
from workbench.model.kpis import KPI_LABELS, kpi_text
from workbench.model.load import plan_span
from workbench.model.objective import objective_label
from workbench.model.power import has_generated_energy
from workbench.model.run import Run
from workbench.model.timeline import Timeline
from workbench.reports.document import Tile

_WIDEST_TELLING_GAP = 0.25
_WITHOUT_SOLVER = {"edit": "Edited by hand", "reload": "Carried over from the last plan"}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def period_text(clock: Clock, begin: int, end: int) -> str:
    """Like "Mon 4 Jan 06:00 to Fri 8 Jan 2027 12:00": paper is read in other years too."""
    last, moment = clock.when(end), clock.moment(end)
    if moment and clock.start and moment.year == clock.start.year:
        day, _, time = last.rpartition(" ")
        last = f"{day} {moment.year} {time}"
    return f"{clock.when(begin)} to {last}"


def scope_text(timeline: Timeline) -> str:
    shop = timeline.shop
    scope = (
        f"{counted(len(shop.jobs), 'order')} with {counted(len(timeline.steps), 'operation')} "
        f"on {counted(len(shop.machines), 'machine')}"
    )
    if timeline.clock.start is None:
        return f"{scope}."
    return f"{scope}, from {period_text(timeline.clock, *plan_span(timeline))}."


def telling_gap(run: Run) -> str:
    """Rounded up, since it is a promise. Empty if it is so wide that it says more of the bound."""
    if run.gap is None or run.gap >= _WIDEST_TELLING_GAP:
        return ""
    return f"{math.ceil(run.gap * 1000) / 10:g}%"


def origin_text(run: Run, clock: Clock) -> str:
    """What the plan was made for, and how good it is known to be."""
    text = f"Objective: {objective_label(run.objective).lower()}"
    for name, most in run.objective.limits.items():
        text += f", with {KPI_LABELS[name].lower()} at most {kpi_text(name, most, clock)}"
    seconds = f", {run.seconds:.1f} s" if run.seconds >= 0.05 else ""
    text += f". {_WITHOUT_SOLVER.get(run.solver, f'Solver: {run.solver}{seconds}')}."
    if (place := place_in_front(run)) is not None:
        text += f" This is plan {place + 1} of {len(run.front)} on the trade-off."
    elif run.gap == 0:
        text += " No plan is better."
    elif gap := telling_gap(run):
        text += f" No plan is more than {gap} better."
    return f"{text} Checked against every rule of the shop."


def stamp_text(run: Run) -> str:
    """Tells printouts of different runs apart."""
    made = f"planned {run.created.day} {run.created:%b %Y %H:%M}"
    parts = [run.name, f"run {run.id}" if run.id else "", made]
    return ", ".join(part for part in parts if part)


def kpis_shown(run: Run) -> dict[str, float]:
    """The KPIs that mean something in this shop."""
    shop, kpis = run.shop, run.kpis
    has_due = any(job.due is not None for job in shop.jobs)
    wanted = {
        "makespan": True,
        "late_jobs": has_due,
        "tardiness": has_due,
        "flow_time": True,
        "setup_time": any(machine.setups for machine in shop.machines),
        "energy": kpis["energy"] > 0,
        "cost": kpis["energy"] > 0 and bool(shop.tariff),
    }
    return {name: kpis[name] for name, shown in wanted.items() if shown}


def tiles_of(run: Run, timeline: Timeline) -> list[Tile]:
    clock, kpis = timeline.clock, kpis_shown(run)
    jobs = run.shop.jobs
    worst = max(timeline.tardiness(job) for job in jobs)
    changeovers = sum(bool(s.changeover) + bool(s.finished_changeover) for s in timeline.steps)
    notes = {
        "makespan": f"ends {clock.when(timeline.makespan)}" if clock.start else "to the last end",
        "late_jobs": f"of {sum(job.due is not None for job in jobs):,} with a due date",
        "tardiness": f"worst: {clock.length(worst)}" if worst else "all on time",
        "flow_time": "release to completion",
        "setup_time": f"in {counted(changeovers, 'changeover')}",
        "energy": "generated data" if has_generated_energy(run.shop) else "processing and idle",
        "cost": f"{run.kpis['cost'] / (run.kpis['energy'] or 1):.3g} a kWh on average",
    }
    return [
        Tile(
            KPI_LABELS[name],
            kpi_text(name, value, clock),
            notes[name],
            name == "late_jobs" and value > 0,
        )
        for name, value in kpis.items()
    ]
