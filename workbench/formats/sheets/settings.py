"""The Settings sheet, and the time of tick 0."""

from collections.abc import Iterator
from datetime import date, datetime, time
from typing import Any

from workbench.formats.sheets.columns import SETTINGS
from workbench.formats.sheets.dates import parse_moment
from workbench.formats.sheets.headers import setting_named
from workbench.formats.sheets.origins import Origins
from workbench.formats.sheets.records import Context, Records
from workbench.formats.sheets.tables import CellError, cell_text
from workbench.formats.sheets.timing import as_datetime, date_in_number
from workbench.formats.sheets.units import SERIAL, TICKS, time_unit
from workbench.formats.sheets.words import key_of
from workbench.model.errors import Fault

_UNITS = {"s": "second", "min": "minute", "h": "hour", TICKS: "none"}


class Settings:
    """Reading them prepares the context for the other sheets."""

    def __init__(self, records: Records | None, context: Context) -> None:
        self._context = context
        self._cells = _value_cells(records) if records else {}
        context.exact_text = bool(self._value("Exact text"))
        context.steps_as_listed = self._choice("Step order") == "as listed"
        unit = self._choice("Time unit") or "minute"
        context.timing.unit = None if unit == "none" else unit

    def __contains__(self, name: str) -> bool:
        return self._value(name) is not None

    def settle_start(self, given: datetime | str | None, sheets: list[Records]) -> None:
        timing = self._context.timing
        start = self._given_start(given) if given else self._value("Start")
        if start is not None and not isinstance(start, date):
            # Ticks make no sense here, so a number is a date that has lost its format.
            start = self._as_lost_date("Start")
            if start is None:
                self._fault("Start", "is not a date.", "Write it like 2027-01-04 06:00.")
        if start is not None:
            timing.start = as_datetime(start)
            return
        now = self._value("Now")
        weekly = any(r.rows for r in sheets if r.sheet.name in ("Shifts", "Tariff"))
        if not (weekly or isinstance(now, date) or any(_dates(sheets))):
            return
        day = min(_dates(sheets, "Release"), default=None)
        reason = "the earliest release" if day else "today"
        day = day or datetime.now()
        if isinstance(now, date) and as_datetime(now).date() < day.date():
            day, reason = as_datetime(now), "the day of Now"
        timing.start = datetime.combine(day.date(), time())
        self._context.findings.notice(
            f"No Start is given, so the plan counts from midnight of {reason}, {day.date()}. "
            "Set Start in a Settings sheet, or with --start, to choose another time."
        )

    def document(self, name: str, origins: Origins) -> dict[str, Any]:
        for setting, cell in self._cells.items():
            origins.note((setting.lower().replace(" ", "_"),), *cell)
        return {
            "name": (self._value("Name") or "") if "Name" in self._cells else name,
            "start": self._context.timing.start,
            "time_unit": self._context.timing.unit,
            "idle_policy": self._choice("Idle policy") or "horizon",
            "now": self._now() if "Now" in self._cells else 0,
        }

    def _now(self) -> int:
        (records, row, index), timing = self._cells["Now"], self._context.timing
        value = self._value("Now")
        now = records.ticks(row, index, value) or 0
        if now < 0:
            self._fault("Now", "is before the start.", "Move Start back, or Now forward.")
        day = self._as_lost_date("Now") if isinstance(value, float) else None
        if day and timing.start and timing.unit and abs(day.year - timing.start.year) <= 1:
            problem = "may be ticks, or a date without its format."
            self._fault("Now", problem, "Write a date, or add a unit like min.")
        return max(now, 0)

    def _value(self, name: str) -> Any:
        if name not in self._cells:
            return None
        records, row, index = self._cells[name]
        return records.read_as(row, index, SETTINGS[name])

    def _fault(self, name: str, problem: str, cure: str) -> None:
        records, row, index = self._cells[name]
        records.fault(row, index, f"{records.shown(row, index)} {problem}", cure)

    def _choice(self, name: str) -> str | None:
        text, choices = self._value(name), SETTINGS[name].choices
        if text is None:
            return None
        key = key_of(_UNITS.get(time_unit(text) or "", text))
        choice = next((choice for choice in choices if key_of(choice) == key), None)
        if choice is None:
            self._fault(name, f"is not a known {name.lower()}.", f"Use {' or '.join(choices)}.")
        return choice

    def _as_lost_date(self, name: str) -> date | None:
        records, row, index = self._cells[name]
        day = date_in_number(records.cells[row][index], SERIAL, self._context.conventions)
        return day if day and 1990 < day.year < 2100 else None

    def _given_start(self, given: datetime | str) -> date | None:
        try:
            return parse_moment(given, self._context.conventions.date_order)
        except CellError as error:
            self._context.findings.fault(Fault("start", f'"{given}" {error.problem}', error.cure))
            return None


def _value_cells(records: Records) -> dict[str, tuple[Records, int, int]]:
    """By setting. Values stand beside their names, or in one row below them."""
    rows, names, values = records.rows, records.index["Setting"], records.index["Value"]
    pairs = [(row, names, row, values) for row in rows]
    if len(rows) == 2 and not records.layout.header_row:
        top = [cell_text(cell) for cell in records.cells[rows[0]][: len(records.kinds)]]
        if sum(bool(setting_named(text)) for text in top) > 1:
            pairs = [(rows[0], index, rows[1], index) for index, text in enumerate(top) if text]
    cells: dict[str, tuple[Records, int, int]] = {}
    for row, index, *value in pairs:
        text = cell_text(records.cells[row][index])
        name = setting_named(text)
        if name is None:
            nearest = records.context.findings.suggestion(text, SETTINGS)
            records.notice(row, None, f'"{text}" is no setting, and is ignored. {nearest}')
        elif name in cells:
            records.fault(row, index, f'"{text}" is given twice.', "Keep one.")
        else:
            cells[name] = records, value[0], value[1]
    return cells


def _dates(sheets: list[Records], only: str | None = None) -> Iterator[datetime]:
    for records in sheets:
        for index, column in enumerate(records.kinds):
            if column.kind == "moment" and only in (None, column.name):
                values = (records.at(row, index) for row in records.distinct(index).values())
                yield from (as_datetime(value) for value in values if isinstance(value, date))
