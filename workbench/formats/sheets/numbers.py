"""Numbers and durations as people write them."""

import math
import re
import unicodedata
from datetime import date, datetime, time, timedelta

from workbench.formats.sheets.tables import (
    NOT_CALCULATED,
    AmbiguousCellError,
    Cell,
    CellError,
    cell_text,
)
from workbench.formats.sheets.units import SECONDS, time_unit

_GROUPED_BY_SPACE = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_CURRENCY = re.compile(r"^(?:[€$£]|EUR|USD|GBP|CHF)\s*|\s*(?:[€$£]|EUR|USD|GBP|CHF)$")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_WITH_MARK = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[{other}]\d{{3}})+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d{1,3})?"
    )
    for mark, other in (".,", ",.")
}
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*(\D*)")
_AMOUNT_AND_UNIT = re.compile(r"\s*(\d[\d.,]*|[.,]\d+)\s*([^\W\d]*)\.?,?")
_ISO_DURATION = re.compile(r"PT(?=\d)", re.I)


def parse_number(cell: Cell, decimal_mark: str | None = None) -> float:
    """Raises CellError. `decimal_mark` is needed only for text like 1.234."""
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        number = float(cell)
    else:
        text = _bare(cell) if isinstance(cell, str) else ""
        marks = [mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(text)]
        if not marks:
            raise CellError("is not a number.", _cure(cell, "Write a plain number."))
        if decimal_mark is None and _EITHER.fullmatch(text):
            whole, part = re.split("[.,]", text)
            raise AmbiguousCellError(
                f"may mean {whole}{part}, or {whole} and {int(part)} thousandths.",
                f"Write {whole}{part} or {text}0, or give the decimal mark in a mapping.",
            )
        mark = decimal_mark if decimal_mark in marks else marks[0]
        number = float(text.replace("," if mark == "." else ".", "").replace(",", "."))
    if not math.isfinite(number):
        raise CellError("is not a number.", "Write a plain number.")
    return number


def decimal_mark_in(text: str) -> str | None:
    """The decimal mark that a number, perhaps with a unit, gives away."""
    found = re.fullmatch(r"([-+\d.,]+)\s*[^\d]*", _bare(text))
    marks = [mark for mark, form in _WITH_MARK.items() if found and form.fullmatch(found[1])]
    return marks[0] if len(marks) == 1 else None


def parse_duration(cell: Cell, decimal_mark: str | None = None) -> tuple[float, str | None]:
    """An amount and its unit: s, min, h, d or week, or None for a bare number.

    Raises CellError. 1:30 is an hour and a half.
    """
    if isinstance(cell, time):
        return cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6, "s"
    if isinstance(cell, timedelta):
        return cell.total_seconds(), "s"
    if isinstance(cell, date) and is_near_day_zero(cell):
        return since_day_zero(cell).total_seconds(), "s"
    try:
        return parse_number(cell, decimal_mark), None
    except AmbiguousCellError:
        raise
    except CellError:
        text = _bare(cell) if isinstance(cell, str) else ""
    sign, text = (-1, text[1:]) if text.startswith("-") else (1, text)
    if (clock := _CLOCK.fullmatch(text)) and (not clock[5] or time_unit(clock[5]) in ("h", "min")):
        days, first, second, third = (
            float((n or "0").replace(",", ".")) for n in clock.groups()[:4]
        )
        seconds = days * 86_400 + first * 3600 + second * 60 + third
        in_minutes = time_unit(clock[5]) == "min" and not clock[4]
        return sign * seconds / (60 if in_minutes else 1), "s"
    if parts := _parts(_ISO_DURATION.sub("", text), decimal_mark):
        if len(parts) == 1:
            return sign * parts[0][0], parts[0][1]
        return sign * sum(amount * SECONDS[unit] for amount, unit in parts), "s"
    raise CellError("is not a duration.", _cure(cell, "Write it like 45, 45 min, 1.5 h or 1:30."))


def is_near_day_zero(day: date) -> bool:
    """Spreadsheets count from 1900, or on old Macs from 1904."""
    return day.year in (1899, 1900, 1904)


def since_day_zero(cell: date) -> timedelta:
    """For a time of 24 hours or more in a cell that is formatted as a time of day."""
    moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
    if moment.year == 1904:
        return moment - datetime(1904, 1, 1)
    # Spreadsheets count a 29 February 1900.
    return moment - datetime(1899, 12, 31 if moment < datetime(1900, 3, 1) else 30)


def _parts(text: str, decimal_mark: str | None) -> list[tuple[float, str]]:
    """The amounts and units of "1 h 30 min" or "1h30". Empty if the text is anything else."""
    parts: list[tuple[float, str]] = []
    position = 0
    while position < len(text):
        found = _AMOUNT_AND_UNIT.match(text, position)
        if not found:
            return []
        minutes_after_hours = not found[2] and parts and parts[-1][1] == "h"
        unit = "min" if minutes_after_hours else time_unit(found[2])
        if unit is None or unit not in SECONDS:
            return []
        parts.append((parse_number(found[1], decimal_mark), unit))
        position = found.end()
    return parts


def _bare(text: str) -> str:
    if len(text) > 400:
        return ""
    plain = unicodedata.normalize("NFKC", cell_text(text)).replace("−", "-")
    return _GROUPED_BY_SPACE.sub("", _CURRENCY.sub("", plain))


def _cure(cell: Cell, usual: str) -> str:
    if isinstance(cell, date):
        return "The spreadsheet may have turned a number into a date: type it again."
    return formula_cure(cell) or usual


def formula_cure(cell: Cell) -> str:
    text = cell_text(cell)
    if text.startswith("=") or text == NOT_CALCULATED:
        return "A formula needs its result: open the file in a spreadsheet and save it again."
    return "Mend the formula, or type the value." if text.startswith("#") else ""
