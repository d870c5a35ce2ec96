"""Finds what must be settled about the tables before any cell can be trusted."""

from collections.abc import Sequence
from datetime import date
from statistics import mode

from workbench.formats.sheets.columns import IGNORED, INFO, MAY_REPEAT, WIDE
from workbench.formats.sheets.dates import date_order_in
from workbench.formats.sheets.findings import Findings, listed
from workbench.formats.sheets.headers import is_numbered_time, may_mean_mass, meaning_of
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.roles import Layout, unit_in_title
from workbench.formats.sheets.tables import Cell, Table, cell_text, column_letter
from workbench.formats.sheets.timing import date_in_number
from workbench.formats.sheets.unit_doubts import check_unit
from workbench.formats.sheets.units import PACKED, SERIAL
from workbench.model.errors import Fault

_LIKELY_YEARS = range(2015, 2046)


def check_tables(tables: Sequence[Table], layouts: Sequence[Layout], findings: Findings) -> None:
    """Which table is which sheet, and whether each has its columns."""
    seen: dict[str, str] = {}
    for table, layout in zip(tables, layouts, strict=True):
        if layout.sheet is None:
            continue
        if layout.sheet in seen and layout.sheet not in MAY_REPEAT:
            problem = f'it holds {layout.sheet}, and so does "{seen[layout.sheet]}".'
            findings.question(Fault(table.name, problem, "Keep one, or ignore one in a mapping."))
        seen[layout.sheet] = table.name
        _check_columns(table, layout, findings)
    for layout in (layout for layout in layouts if layout.sheet is None):
        meant = {m.column for header in layout.headers if (m := meaning_of(header, "Downtime"))}
        if {"Machine", "From", "To"} <= meant and len(layout.headers) < 6:
            findings.notice("if this is Downtime or Overtime, name it so.", layout.table)
    pairs = zip(tables, layouts, strict=True)
    unused = [t.name for t, layout in pairs if not layout.sheet and any(map(any, t.rows))]
    if "Operations" not in seen and not {"Orders", "Routings"} <= seen.keys():
        if not seen and not unused:
            findings.fault(
                Fault("", "It is empty.", "Add rows under Order, Step, Machine and Duration.")
            )
            return
        problem = "There is no Operations sheet, nor Orders with Routings."
        found = listed([table.name for table in tables])
        cure = f"Rename sheets, or say in a mapping what they hold. Found: {found}."
        findings.question(Fault("", problem, cure))
    if unused := [name for name in unused if name != "Notes"]:
        findings.notice(f"These sheets are ignored: {listed(unused)}.")


def _check_columns(table: Table, layout: Layout, findings: Findings) -> None:
    row = max(layout.header_row - 1, 0)
    place = f"{table.name}, row {row + 1}"
    if layout.missing and (layout.sheet == "Operations" or any(map(any, table.rows[row + 1 :]))):
        headers = [
            h
            for h, role in zip(layout.headers, layout.columns, strict=True)
            if role in (INFO, IGNORED)
        ]
        problem = f"no column is headed {' or '.join(layout.missing)}."
        others = f" Not recognised: {listed(headers)}." if headers else ""
        cure = f"Rename or add columns, or name them in a mapping (--mapping FILE).{others}"
        if layout.sheet == "Operations" and any(map(is_numbered_time, headers)):
            cure = f"Give each machine and its time a row of their own, with a Step. {cure}"
        findings.question(Fault(place, problem, cure, (table.name, row, 0)))
    for index, role in enumerate(layout.columns):
        first = layout.columns.index(role)
        if first < index and role not in (INFO, IGNORED, WIDE, "Unit"):
            other = f"column {column_letter(first)}"
            problem = f'"{layout.headers[index]}" means {role}, and so does {other}.'
            cure = "Rename one, or choose in a mapping."
            where = f"{place}, column {column_letter(index)}"
            findings.question(Fault(where, problem, cure, (table.name, row, index)))


def check_columns(records: Records, mapped: bool, in_ticks: bool) -> None:
    """Units, and cells that no header stands over.

    `mapped` if a mapping gives days as a unit; `in_ticks` if Settings shows a shop without dates.
    """
    layout = records.layout
    for index, column in enumerate(records.kinds):
        role, unit = layout.columns[index], layout.units[index]
        if role in (INFO, IGNORED) or not records.rows:
            continue
        check_unit(records, index, mapped)
        if column.kind == "moment" and unit is None and not in_ticks:
            _check_for_lost_dates(records, index)
            _check_for_swapped_dates(records, index)
    _check_row_lengths(records)
    _say_what_is_assumed(records)


def _say_what_is_assumed(records: Records) -> None:
    layout, findings, name = records.layout, records.context.findings, records.table.name
    if unit := unit_in_title(records.table, layout.header_row, layout.columns):
        findings.notice(f'by its title, times without a unit are in "{unit}".', name)
    if (
        records.sheet.name == "Operations"
        and "Step" not in records.index
        and INFO in layout.columns
    ):
        findings.notice("no column is headed Step, so each row is the order's next step.", name)
    if records.wide and records.sheet.name == "Operations":
        machines = [layout.headers[index] for index in records.wide]
        findings.notice(
            f"each row is one step, done on one of these machines: {listed(machines)}.", name
        )
    if "Setup" in records.index and records.index.keys() & {"Duration", WIDE}:
        findings.notice("where a duration is given, it counts as including Setup.", name)
    if "Weight" in records.index and may_mean_mass(
        header := layout.headers[records.index["Weight"]]
    ):
        text = (
            f'"{header}" is read as Weight: how much lateness counts. '
            f'If it is a mass, head it "{header} (kg)". If not, head it "Weight".'
        )
        findings.notice(text, name)
    ignored = [
        header
        for index, header in enumerate(layout.headers)
        if layout.columns[index] == IGNORED
        and any(cell_text(records.cells[r][index]) for r in records.rows)
    ]
    if ignored and records.sheet.name != "Settings":
        findings.notice(f"these columns are ignored: {listed(ignored)}.", name)


def _check_for_lost_dates(records: Records, index: int) -> None:
    """A bare number is ticks. But where each of them would be a date of our time, ask."""
    conventions = records.context.conventions
    numbers = {
        cell: row
        for cell, row in records.distinct(index).items()
        if (value := records.at(row, index)) and isinstance(value, float)
    }
    for unit in (SERIAL, PACKED) if numbers else ():
        days = (date_in_number(cell, unit, conventions) for cell in numbers)
        if all(day and day.year in _LIKELY_YEARS for day in days):
            cell, row = min(numbers.items(), key=lambda item: item[1])
            day = cell_text(date_in_number(cell, unit, conventions))
            problem = f"{records.shown(row, index)} may be a number of ticks, or the date {day}."
            cure = f'Add (min) to the header, write dates, or give the unit "{unit}" in a mapping.'
            records.fault(row, index, problem, cure, ask=True)


def _check_for_swapped_dates(records: Records, index: int) -> None:
    """A spreadsheet of another country converts 04/01, the wrong way, and leaves 13/01 as text."""
    cells = records.distinct(index)
    days = {cell: row for cell, row in cells.items() if isinstance(cell, date)}
    texts = [cell for cell in cells if isinstance(cell, str) and "/" in cell]
    if days and texts and all(day.day <= 12 for day in days) and all(map(date_order_in, texts)):
        text = "the column mixes real dates with text. Check that day and month were not swapped."
        records.notice(min(days.values()), index, text)


def _check_row_lengths(records: Records) -> None:
    """In a CSV, a separator inside a cell without quotes pushes the rest of its row along."""
    if (
        not records.layout.header_row
        or records.sheet.name == "Settings"
        or not records.table.delimited
    ):
        return
    width = len(records.table.rows[records.layout.header_row - 1])
    usual = mode([len(records.table.rows[row]) for row in records.rows] or [width])
    for row in records.rows:
        cells = records.table.rows[row]
        if len(cells) > width and (
            extra := [i for i in range(width, len(cells)) if cell_text(cells[i])]
        ):
            problem = f"{records.shown(row, extra[0])} is beyond the last header."
            cure = 'Add a header, or put a cell that holds the separator in quotes, like "1,5".'
            records.fault(row, extra[0], problem, cure)
        elif len(cells) > width and usual == width and (split := _split_number(records, cells)):
            problem = f'"{cells[split]},{cells[split + 1]}" seems to be one number in two cells.'
            cure = "Put it in quotes, or remove the row's last separator."
            records.fault(row, split, problem, cure)


def _split_number(records: Records, cells: list[Cell]) -> int | None:
    for index, role in enumerate(records.layout.columns[: len(cells) - 1]):
        is_figure = role not in (INFO, IGNORED) and records.kinds[index].kind in (
            "number",
            "duration",
        )
        if is_figure and all(cell_text(cell).isdecimal() for cell in cells[index : index + 2]):
            return index
    return None
