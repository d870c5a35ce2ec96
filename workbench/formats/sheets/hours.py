"""Shifts, the tariff, downtime and overtime."""

from datetime import date, timedelta
from typing import Any

from workbench.formats.sheets.machines import Machines, Names
from workbench.formats.sheets.origins import Origins
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.tables import cell_text
from workbench.formats.sheets.timing import Moment, as_datetime, at_time
from workbench.formats.sheets.words import key_of

NO_DAYS = "none"
"""In Days, for a calendar without shifts: its machines work only overtime."""

Document = dict[str, Any]


def read_calendars(records: Records, origins: Origins) -> dict[str, list[Document]]:
    calendars: dict[str, list[Document]] = {}
    name, days_row = None, None
    for row in records.rows:
        name = (records.get(row, "Calendar") or name) if name else records.require(row, "Calendar")
        days = (
            cell_text(records.cells[row][records.index["Days"]]) if "Days" in records.index else ""
        )
        if days or not records.is_empty(row, "Calendar"):
            days_row = row if days and key_of(days) != NO_DAYS else None
        elif days_row is not None:
            text = "empty like Calendar, so the days above count. For every day, write Mon-Sun."
            records.notice(row, "Days", text)
        window = None if key_of(days) == NO_DAYS else _window(records, row, days_row)
        if name is None:
            continue
        windows = calendars.setdefault(name, [])
        if window:
            origins.note(("calendars", name, len(windows)), records, row, "From")
            windows.append(window)
    return calendars


def link_calendars(records: Records, machines: Machines, calendars: dict[str, Any]) -> None:
    """`records` is the Machines sheet."""
    names = Names(calendars)
    for row in records.rows:
        machine = machines.documents.get(records.get(row, "Machine"))
        if machine and (name := machine.get("calendar")):
            machine["calendar"] = names.find(name, records, row, "Calendar") or name


def read_tariff(records: Records, origins: Origins) -> list[Document]:
    tariff: list[Document] = []
    for row in records.rows:
        window, price = _window(records, row), records.require(row, "Price")
        if window and price is not None:
            origins.note(("tariff", len(tariff)), records, row, "From")
            tariff.append({**window, "price": price})
    # A faulty row would come up a second time, as a gap in the week.
    return tariff if len(tariff) == len(records.rows) else []


def _window(records: Records, row: int, days_row: int | None = None) -> Document | None:
    """`days_row` has its days, if they are filled down."""
    opens, closes = records.require(row, "From"), records.require(row, "To")
    days = records.get(row if days_row is None else days_row, "Days")
    if opens is None or closes is None or (days is None and not records.is_empty(row, "Days")):
        return None
    return {"from": opens, "to": closes, **({"days": days} if days else {})}


def read_spans(records: Records, machines: Machines, origins: Origins) -> None:
    """Adds a Downtime or an Overtime sheet to the machines."""
    key = "down" if records.sheet.name == "Downtime" else "overtime"
    position = {name: index for index, name in enumerate(machines.documents)}
    spans = {row: _span(records, row) for row in records.rows}
    # A holiday from the 6th to the 6th shows that this sheet counts the last day in.
    inclusive = any(type(begin) is date and begin == end for begin, end in spans.values())
    names = [] if "Machine" in records.index else list(machines.documents)
    if names and records.rows:
        records.context.findings.notice("it holds for all machines.", records.table.name)
    for row, (begin, end) in spans.items():
        if not records.is_empty(row, "Machine"):
            names = machines.in_cell(records, row, "Machine")
        elif row == records.rows[0] and "Machine" in records.index:
            records.require(row, "Machine")
        elif "Machine" in records.index:
            records.notice(row, "Machine", "empty, so the one above counts. For all, write all.")
        if type(begin) is date and begin < date.max and records.is_empty(row, "To"):
            end = begin + timedelta(days=1)
        elif type(end) is date and end < date.max and inclusive:
            end += timedelta(days=1)
        elif type(end) is date and type(begin) is date:
            text = "it is over as that day begins. To include the day, write its date with 24:00."
            records.notice(row, "To", text)
        elif end is None:
            records.require(row, "To")
        first, last = records.ticks(row, "From", begin), records.ticks(row, "To", end)
        if first is None or last is None:
            continue
        if last < first:
            records.fault(row, "To", f"{records.shown(row, 'To')} is before From.", "Correct one.")
            continue
        for name in names:
            intervals = machines.documents[name].setdefault(key, [])
            origins.note(("machines", position[name], key, len(intervals)), records, row, "From")
            intervals.append((first, last))


def _span(records: Records, row: int) -> tuple[Moment | None, Moment | None]:
    if "Date" not in records.index:
        return records.require(row, "From"), records.get(row, "To")
    day = records.require(row, "Date")
    if day is not None and not isinstance(day, date):
        problem = f"{records.shown(row, 'Date')} is not a date."
        records.fault(row, "Date", problem, "Write it like 2027-01-04.")
        return None, None
    if day is None or (records.is_empty(row, "From") and records.is_empty(row, "To")):
        return day and as_datetime(day).date(), None
    opens, closes = records.require(row, "From"), records.require(row, "To")
    if opens is None or closes is None:
        return None, None
    return at_time(day, opens), at_time(day, closes) + timedelta(days=closes <= opens)
