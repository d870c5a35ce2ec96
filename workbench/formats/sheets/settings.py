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
from workbench.model.errors import Fault, suggestion

_UNITS = {"s": "second", "min": "minute", "h": "hour", TICKS: "none"}


class Settings:
    """Reading them prepares the context for the other sheets."""

    def __init__(self, records: Records | None, context: Context) -> None:
        self._records, self._context = records, context
        self._rows = dict(_named_rows(records)) if records else {}
        context.exact_text = bool(self._value("Exact text"))
        context.steps_as_listed = self._choice("Step order") == "as listed"
        unit = self._choice("Time unit") or "minute"
        context.timing.unit = None if unit == "none" else unit

    def __contains__(self, name: str) -> bool:
        return self._records is not None and not (
            name not in self._rows or self._records.is_empty(self._rows[name], "Value")
        )

    def settle_start(self, given: datetime | str | None, sheets: list[Records]) -> None:
        timing = self._context.timing
        start = self._given_start(given) if given else self._value("Start")
        if start is not None and not isinstance(start, date):
            start = self._start_from_number()
        if start is not None:
            timing.start = as_datetime(start)
            return
        now = self._value("Now")
        weekly = any(
            records.rows for records in sheets if records.sheet.name in ("Shifts", "Tariff")
        )
        if not (weekly or isinstance(now, date) or any(_dates(sheets))):
            return
        day = min(_dates(sheets, "Release"), default=None)
        reason = "the earliest release" if day else "today"
        day = day or datetime.now()
        if isinstance(now, date) and as_datetime(now).date() < day.date():
            day, reason = as_datetime(now), "the day of Now"
        timing.start = datetime.combine(day.date(), time())
        self._context.findings.notice(
            f"No Start is given, so the plan counts from midnight of {reason}, {day:%Y-%m-%d}. "
            "Set Start in a Settings sheet, or with --start, to choose another time."
        )

    def document(self, name: str, origins: Origins) -> dict[str, Any]:
        records, timing = self._records, self._context.timing
        document = {
            "name": (self._value("Name") or "") if "Name" in self._rows else name,
            "start": timing.start,
            "time_unit": timing.unit,
            "idle_policy": self._choice("Idle policy") or "horizon",
        }
        if records is None:
            return document
        for setting, row in self._rows.items():
            origins.note((setting.lower().replace(" ", "_"),), records, row, "Value")
        if "Now" in self._rows:
            row = self._rows["Now"]
            now = records.ticks(row, "Value", self._value("Now")) or 0
            if now < 0:
                problem = f"{records.shown(row, 'Value')} is before the start."
                records.fault(row, "Value", problem, "Move Start back, or Now forward.")
            elif self._is_lost_date(self._value("Now")):
                problem = (
                    f"{records.shown(row, 'Value')} may be ticks, or a date without its format."
                )
                records.fault(row, "Value", problem, "Write a date, or add a unit like min.")
            document["now"] = max(now, 0)
        return document

    def _value(self, name: str) -> Any:
        if self._records is None or name not in self._rows:
            return None
        return self._records.read_as(self._rows[name], self._records.index["Value"], SETTINGS[name])

    def _choice(self, name: str) -> str | None:
        text, choices = self._value(name), SETTINGS[name].choices
        if text is None or self._records is None:
            return None
        key = key_of(_UNITS.get(time_unit(text) or "", text))
        choice = next((choice for choice in choices if key_of(choice) == key), None)
        if choice is None:
            problem = f'"{text}" is not a known {name.lower()}.'
            self._records.fault(self._rows[name], "Value", problem, f"Use {' or '.join(choices)}.")
        return choice

    def _is_lost_date(self, value: object) -> bool:
        timing = self._context.timing
        if not (isinstance(value, float) and timing.start and timing.unit and self._records):
            return False
        cell = self._records.cells[self._rows["Now"]][self._records.index["Value"]]
        day = date_in_number(cell, SERIAL, self._context.conventions)
        return day is not None and day.year > 1990 and abs(day.year - timing.start.year) <= 1

    def _given_start(self, given: datetime | str) -> date | None:
        try:
            return parse_moment(given, self._context.conventions.date_order)
        except CellError as error:
            self._context.findings.fault(Fault("start", f'"{given}" {error.problem}', error.cure))
            return None

    def _start_from_number(self) -> date | None:
        """Ticks make no sense here, so a number is a date that has lost its format."""
        assert self._records
        row = self._rows["Start"]
        cell = self._records.cells[row][self._records.index["Value"]]
        day = date_in_number(cell, SERIAL, self._context.conventions)
        if day and 1990 < day.year < 2100:
            return day
        problem = f"{self._records.shown(row, 'Value')} is not a date."
        self._records.fault(row, "Value", problem, "Write it like 2027-01-04 06:00.")
        return None


def _named_rows(records: Records) -> Iterator[tuple[str, int]]:
    seen: dict[str, int] = {}
    for row in records.rows:
        text = cell_text(records.cells[row][records.index["Setting"]])
        name = setting_named(text)
        if name is None:
            records.notice(
                row, None, f'"{text}" is no setting, and is ignored. {suggestion(text, SETTINGS)}'
            )
        elif name in seen:
            records.fault(row, "Setting", f'"{text}" is in row {seen[name] + 1} too.', "Keep one.")
        else:
            seen[name] = row
            yield name, row


def _dates(sheets: list[Records], only: str | None = None) -> Iterator[datetime]:
    for records in sheets:
        for index, column in enumerate(records.kinds):
            if column.kind == "moment" and only in (None, column.name):
                values = (records.at(row, index) for row in records.distinct(index).values())
                yield from (as_datetime(value) for value in values if isinstance(value, date))
