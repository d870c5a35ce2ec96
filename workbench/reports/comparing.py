"""Tables of a front, and of two plans against each other."""

from workbench.model.carrying import Retiming
from workbench.model.clock import Clock
from workbench.model.comparison import (
    Move,
    axis_of,
    change_text,
    delay_text,
    place_in_front,
    plan_name,
    share_text,
    step_text,
)
from workbench.model.kpis import KPI_LABELS, kpi_text
from workbench.model.run import Run
from workbench.reports.document import KPI_KINDS, Column, Row, Table
from workbench.reports.summary import kpis_shown


def front_table(run: Run, most_rows: int | None = None) -> Table:
    """With `most_rows`: plans spread evenly, with both ends and the run's own among them."""
    clock, own, count = Clock(run.shop), place_in_front(run), len(run.front)
    traded = list(run.objective.weights)
    kpis = [*traded, *(kpi for kpi in kpis_shown(run) if kpi not in traded)]
    places = list(range(count))
    if most_rows and count > most_rows:
        spread = {round(n * (count - 1) / (most_rows - 2)) for n in range(most_rows - 1)}
        places = sorted(spread | {own or 0})
    columns = [
        Column("Plan", "number"),
        *(Column(_title(kpi), KPI_KINDS[kpi]) for kpi in kpis),
        Column("Against the row above"),
        Column("Note"),
    ]
    rows: list[Row] = []
    before = None
    for place in places:
        figures = run.front[place].kpis
        step = step_text(before, figures, traded, clock) if before else None
        note = "this plan" if place == own else None
        rows.append((place + 1, *(figures[kpi] for kpi in kpis), step, note))
        before = figures
    return Table(columns, rows)


def differences_table(run: Run, against: Run, *, for_print: bool) -> Table:
    """A spreadsheet gets numbers, with the unit in the first column and the plans' names on top."""
    clock, rows = Clock(run.shop), []
    theirs = Retiming(against.shop, run.shop).kpis(against.kpis)
    for kpi in kpis_shown(run) | kpis_shown(against):
        a, b, axis = run.kpis[kpi], theirs[kpi], axis_of(kpi, clock)
        cells: Row = (KPI_LABELS[kpi], kpi_text(kpi, a, clock), kpi_text(kpi, b, clock))
        if not for_print:
            cells = (axis.title, a * axis.factor, b * axis.factor)
        rows.append((*cells, change_text(kpi, b, a, clock) or "the same", share_text(b, a) or None))
    names = ("Plan A", "Plan B")
    if not for_print:
        names = (f"A: {plan_name(run)}", f"B: {plan_name(against)}")
    columns = [Column("Figure"), *(Column(name, "money") for name in names)]
    return Table([*columns, Column("A against B"), Column("Change", "number")], rows)


def moves_table(moves: list[Move], clock: Clock) -> Table:
    columns = [
        Column("Order"),
        Column("Operation"),
        Column("In B on"),
        Column("In A on"),
        Column("In B at", "moment"),
        Column("In A at", "moment"),
        Column("Starts"),
    ]
    rows: list[Row] = [
        (
            *(move.after.job, move.after.operation, move.before.machine),
            move.after.machine if move.changes_machine else "the same",
            *(move.before.start, move.after.start, delay_text(move, clock)),
        )
        for move in moves
    ]
    return Table(columns, rows)


def _title(kpi: str) -> str:
    return "Energy (kWh)" if kpi == "energy" else KPI_LABELS[kpi]
