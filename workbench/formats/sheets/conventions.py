"""How a file writes its numbers and dates, as far as its own cells tell."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from workbench.formats.sheets.dates import date_order_in
from workbench.formats.sheets.numbers import decimal_mark_in
from workbench.formats.sheets.tables import Cell


@dataclass(frozen=True)
class Conventions:
    """Each is None if nothing settles it, or if the cells contradict each other."""

    decimal_mark: str | None = None
    date_order: str | None = None

    @classmethod
    def shown_by(cls, numbers: Iterable[Cell], dates: Iterable[Cell]) -> "Conventions":
        """0,5 settles the decimal mark, and 13/01/2027 the date order."""
        marks = {decimal_mark_in(text) for text in _texts(numbers) if not text.isdecimal()}
        orders = Counter(date_order_in(text) for text in _texts(dates))
        marks.discard(None)
        del orders[None]
        return cls(
            marks.pop() if len(marks) == 1 else None,
            next(iter(orders)) if len(orders) == 1 else None,
        )


def _texts(cells: Iterable[Cell]) -> set[str]:
    return {cell for cell in cells if isinstance(cell, str)}
