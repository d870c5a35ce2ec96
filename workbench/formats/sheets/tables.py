"""Rows of cells, as a file holds them or the editor shows them."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from workbench.model.errors import InputError

Cell = str | int | float | bool | datetime | date | time | timedelta | None
"""An empty cell is "" or None. A `date` shows no time of day; a `datetime` does."""

Area = tuple[tuple[int, int], tuple[int, int]]
"""The row and column indexes of a first and a last cell."""

_SPACES = "\0\t\n\v\f\r \xa0\u2003\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"

NOT_CALCULATED = "#NOT CALCULATED"
"""In place of a formula whose result the file does not hold."""
ERRORS = frozenset(
    (
        *("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"),
        *("#NV", "#BEZUG!", "#WERT!", "#VALEUR!", "#NOM?", "#N/D", "#¡REF!", "#¡VALOR!"),
        NOT_CALCULATED,
    )
)


@dataclass(frozen=True)
class Table:
    """A sheet from its cell A1 on, titles and headers included. Rows may differ in length."""

    name: str
    rows: list[list[Cell]]
    merged: tuple[Area, ...] = ()
    hidden: bool = False
    delimited: bool = False
    """True if it was cut from text at a separator."""


class MappingNeededError(InputError):
    """A mapping would settle some of the faults: headers, units, date order or decimal mark."""


class CellError(ValueError):
    """A cell cannot be read. `problem` follows the cell's value in a sentence."""

    def __init__(self, problem: str, cure: str) -> None:
        super().__init__(f"{problem} {cure}")
        self.problem, self.cure = problem, cure


class AmbiguousCellError(CellError):
    """A cell can be read in two ways, and a mapping would choose."""


def cell_text(cell: Cell) -> str:
    """The cell as text that reads back to the same value, less outer spaces."""
    if isinstance(cell, str):
        return cell.strip(_SPACES)
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else repr(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds" if cell.second else "minutes")
    if isinstance(cell, time):
        return cell.isoformat("seconds" if cell.second else "minutes")
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(abs(cell.total_seconds())), 60)
        text = f"{'-' * (cell < timedelta())}{minutes // 60}:{minutes % 60:02}"
        return f"{text}:{seconds:02}" if seconds else text
    return str(cell)


def column_letter(index: int) -> str:
    """A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
