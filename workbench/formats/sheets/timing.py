"""Turns durations and dates into ticks."""

import math
import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from workbench.formats.sheets.conventions import Conventions
from workbench.formats.sheets.dates import parse_moment
from workbench.formats.sheets.numbers import is_near_day_zero, parse_duration, parse_number
from workbench.formats.sheets.tables import AmbiguousCellError, Cell, CellError
from workbench.formats.sheets.units import MINUTES_SECONDS, PACKED, SECONDS, SERIAL, TICKS
from workbench.model.fields import SECONDS_PER_DAY, SECONDS_PER_TICK
from workbench.model.limits import MOST_TICKS

_SLACK = 1e-4
"""Of a tick. 0.3333333 h is 20 minutes, and 0.1666667 h is 10."""
_DAY_ZERO = datetime(1899, 12, 30)
_NO_UNIT = "needs a time unit, and Settings says that there is none.", "Set one, or write ticks."

Moment = datetime | date | float
"""A number is ticks."""


@dataclass
class Timing:
    unit: str | None = "minute"
    start: datetime | None = None

    def length(self, cell: Cell, unit: str | None, decimal_mark: str | None) -> float:
        """In ticks, perhaps with a fraction. `unit` is for a bare number."""
        amount, own_unit = parse_duration(cell, decimal_mark)
        if unit == MINUTES_SECONDS:
            unit = "min"
            amount /= 60 if isinstance(cell, str) and re.fullmatch(r"\s*\d+:\d\d\s*", cell) else 1
        unit = own_unit or unit
        if unit in SECONDS:
            if self.unit is None:
                raise CellError(*_NO_UNIT)
            amount = amount * SECONDS[unit] / SECONDS_PER_TICK[self.unit]
        if abs(amount) > MOST_TICKS:
            raise CellError("is too large.", f"The limit is {MOST_TICKS:,} ticks.")
        return amount

    def moment(self, cell: Cell, unit: str | None, conventions: Conventions) -> Moment:
        if unit in (SERIAL, PACKED) and (day := date_in_number(cell, unit, conventions)):
            return day
        try:
            moment = parse_moment(cell, conventions.date_order)
        except AmbiguousCellError:
            raise
        except CellError as not_a_date:
            try:
                ticks = self.length(cell, unit or TICKS, conventions.decimal_mark)
            except AmbiguousCellError:
                raise
            except CellError:
                raise not_a_date from None
            if self.start and (isinstance(cell, time | timedelta) or ":" in str(cell)):
                raise CellError("is a time without a date.", "Add the date.") from None
            return ticks
        if not isinstance(cell, str) and is_near_day_zero(moment):
            raise CellError("is not a likely date.", "Type the date again, or empty the cell.")
        return moment

    def ticks(self, moment: Moment, *, end_of_day: bool = False) -> float:
        if not isinstance(moment, date):
            return moment
        if self.unit is None or self.start is None:
            raise CellError(*_NO_UNIT)
        seconds = (as_datetime(moment) - self.start).total_seconds()
        if end_of_day and not isinstance(moment, datetime):
            seconds += SECONDS_PER_DAY
        return seconds / SECONDS_PER_TICK[self.unit]


def whole(ticks: float) -> tuple[int, bool]:
    """The ticks rounded up, and whether that changed them."""
    nearest = round(ticks)
    if abs(ticks - nearest) <= _SLACK and (nearest or not ticks):
        return nearest, False
    return math.ceil(ticks), True


def as_datetime(moment: date) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def at_time(day: date, clock: str) -> datetime:
    """`clock` is like "06:00"."""
    midnight = min(datetime(day.year, day.month, day.day), datetime(9999, 12, 29))
    return midnight + timedelta(hours=int(clock[:2]), minutes=int(clock[3:]))


def date_in_number(cell: Cell, unit: str, conventions: Conventions) -> datetime | date | None:
    """46391 as a spreadsheet counts days, or 20270104."""
    try:
        number = parse_number(cell, conventions.decimal_mark)
        if unit == PACKED:
            return date(int(number) // 10_000, int(number) // 100 % 100, int(number) % 100)
        moment = _DAY_ZERO + timedelta(minutes=round(number * 1440))
    except (ValueError, OverflowError):
        return None
    return moment.date() if number.is_integer() else moment
