"""The Start and End cells of a schedule sheet, as ticks."""

from datetime import date, datetime, time, timedelta

from workbench.formats.sheets import (
    Cell,
    CellError,
    Conventions,
    cell_text,
    parse_duration,
    parse_moment,
    parse_number,
)
from workbench.formats.sheets.tables import AmbiguousCellError
from workbench.formats.sheets.units import SECONDS
from workbench.formats.sheets.words import is_nothing
from workbench.model.clock import Clock
from workbench.model.fields import SECONDS_PER_DAY
from workbench.model.limits import LONGEST_PLAN
from workbench.model.shop import Shop

_DAY_ZERO = datetime(1899, 12, 30)
"""Of the numbers behind a spreadsheet's dates."""
_NEAR = timedelta(days=14)


class TimeReader:
    """Learns from all the cells together how they are written."""

    def __init__(self, shop: Shop, cells: list[Cell]) -> None:
        self.clock, self.now = Clock(shop), shop.now
        distinct = {cell for cell in cells if not is_nothing(cell_text(cell))}
        conventions = Conventions.shown_by(distinct, distinct if self.clock.start else ())
        self.decimal_mark = conventions.decimal_mark
        numbers = [number for number in map(self._number, distinct) if number is not None]
        self.holds_dates = len(numbers) < len(distinct)
        # Ticks are whole, so these are dates that have lost their format.
        self.holds_serials = any(not number.is_integer() for number in numbers)
        texts = [cell for cell in distinct if isinstance(cell, str)]
        self.date_order = conventions.date_order or self._order_near_the_plan(texts)

    def tick(self, cell: Cell, unit: str | None) -> int:
        """Raises CellError. `unit` is that of the column's header."""
        start, seconds_per_tick = self.clock.start, self.clock.seconds_per_tick
        if start is None or seconds_per_tick is None:
            if isinstance(cell, date) and cell.year > 1900:
                raise CellError("is a date, but the shop has no start.", "Write a number.")
            return self.length(cell, unit)
        number = self._number(cell)
        if number is not None and (unit or not (self.holds_dates or self.holds_serials)):
            return self.length(cell, unit)
        if number is not None and self.holds_serials:
            seconds = number * SECONDS_PER_DAY - (start - _DAY_ZERO).total_seconds()
            if abs(seconds) > 100 * 365 * SECONDS_PER_DAY or number < 10_000:
                raise CellError("is not a date.", "Write it like 2027-01-04 14:00.")
            # Such numbers are saved with as few as five decimals, which is about a second.
            return self._whole(seconds / seconds_per_tick, 0.9 / seconds_per_tick)
        try:
            moment = _moment(cell, self.date_order)
        except AmbiguousCellError as error:
            raise CellError(error.problem, "Write it like 2027-01-04 14:00.") from None
        return self._whole((moment - start).total_seconds() / seconds_per_tick)

    def length(self, cell: Cell, unit: str | None) -> int:
        """In ticks. Raises CellError."""
        try:
            amount, own_unit = parse_duration(cell, self.decimal_mark)
        except AmbiguousCellError as error:
            raise CellError(error.problem, "Write it without a separator.") from None
        seconds = SECONDS.get(own_unit or unit or "")
        if seconds and self.clock.seconds_per_tick:
            return self._whole(amount * seconds / self.clock.seconds_per_tick)
        if own_unit:
            raise CellError("has a unit, but the shop has none.", "Write a plain number.")
        return self._whole(amount)

    def _whole(self, ticks: float, tolerance: float = 1e-6) -> int:
        if abs(ticks) > LONGEST_PLAN:
            raise CellError("is too large.", "Write a time within the plan.")
        if abs(ticks - round(ticks)) > tolerance:
            step = self.clock.length(1)
            raise CellError(f"falls between the shop's steps of {step}.", "Round it.")
        return round(ticks)

    def _number(self, cell: Cell) -> float | None:
        try:
            return parse_number(cell, self.decimal_mark)
        except CellError:
            return None

    def _order_near_the_plan(self, texts: list[str]) -> str | None:
        """Settles dates like 1/4/27, which Excel writes into a CSV, by the shop's own start.

        If no day is above 12, the plan lies within a fortnight, and the wrong order scatters it
        over months. Where that does not tell them apart, the cells are refused as ambiguous.
        """
        start, now = self.clock.start, self.clock.moment(self.now)
        if start is None or now is None:
            return None
        near = []
        for order in ("dmy", "mdy"):
            moments = [m for text in texts if (m := _moment_or_none(text, order))]
            if moments and min(moments) >= start and max(moments) - now <= _NEAR:
                near.append(order)
        return near[0] if len(near) == 1 else None


def _moment(cell: Cell, date_order: str | None) -> datetime:
    """Spreadsheets hold midnight as a bare date."""
    moment = parse_moment(cell, date_order)
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


def _moment_or_none(text: str, date_order: str) -> datetime | None:
    try:
        return _moment(text, date_order)
    except CellError:
        return None
