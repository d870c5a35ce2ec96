"""Dates and times of day as people write them."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from workbench.formats.sheets.numbers import formula_cure, is_near_day_zero, since_day_zero
from workbench.formats.sheets.tables import AmbiguousCellError, Cell, CellError, cell_text
from workbench.formats.sheets.words import is_day, key_of, meanings

_MONTHS = meanings(
    {
        "1": "jan,january,januar,jänner,jän,janvier,janv,enero,ene",
        "2": "feb,february,februar,février,févr,fév,febrero",
        "3": "mar,march,märz,mrz,mars,marzo",
        "4": "apr,april,avril,avr,abril,abr",
        "5": "may,mai,mayo",
        "6": "jun,june,juni,juin,junio",
        "7": "jul,july,juli,juillet,juil,julio",
        "8": "aug,august,août,agosto,ago",
        "9": "sep,sept,september,septembre,septiembre",
        "10": "oct,october,okt,oktober,octobre,octubre",
        "11": "nov,november,novembre,noviembre",
        "12": "dec,december,dez,dezember,décembre,diciembre,dic",
    }
)
_TIME = (
    r"(?P<hour>\d\d?)(?:\s?[:h.]\s?(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r"\s*(?P<half>[ap]\.?\s?m\.?)?\s*(?:h|hrs|uhr)?"
)
_TIME_OF_DAY = re.compile(_TIME, re.I)
_TIME_AT_END = re.compile(
    rf"(?:(?<=\d)T|[\s,]+(?:(?:at|um|à|a las|-)\s+)?)(?=\d\d?\s?(?:[:h]|[ap]\.?\s?m|uhr|\.\d\d$))"
    rf"{_TIME}\s*(?P<zone>Z|UTC|GMT|[-+]\d\d:?\d\d)?$",
    re.I,
)
_IN_FIGURES = re.compile(r"(\d{1,4})\s?([-./])\s?(\d\d?)\s?\2\s?(\d{1,4})\.?")
_NO_DATES = (
    *(date.min, date(1753, 1, 1), date(1899, 12, 30), date(1899, 12, 31)),
    *(date(1900, 1, 1), date.max),
)
_MAY_BE_NO_DATE = re.compile(r"0001|1753|1899|1900|9999|^00")
_FILLERS = ("de", "del", "of", "st", "nd", "rd", "th", "er", "le", "den")


def parse_moment(cell: Cell, date_order: str | None = None) -> datetime | date:
    """A `date` if the cell shows no time of day. Raises CellError, also for a bare number.

    `date_order` (dmy, mdy or ymd) is needed only for text like 01/02/2027.
    """
    if isinstance(cell, datetime):
        whole = cell.replace(microsecond=0, tzinfo=None)
        rounds_up = cell.microsecond >= 500_000 and whole.date() < date.max
        return whole + timedelta(seconds=rounds_up)
    if isinstance(cell, date):
        return cell
    day_text, clock = _split(cell if isinstance(cell, str) else "")
    readings = _readings(day_text, date_order)
    seconds = _seconds(clock) if clock else 0
    if not readings or seconds is None:
        cure = formula_cure(cell) or "Write it like 2027-01-04 or 2027-01-04 14:00."
        raise CellError("is not a date.", cure)
    if date_order in readings:
        day = readings[date_order]
    elif date_order and readings.keys() < {"dmy", "mdy"} and "." not in day_text:
        cure = "Write all dates alike, best like 2027-01-04."
        raise CellError(f"is not a date in the order of the others ({date_order}).", cure)
    elif len(set(readings.values())) > 1:
        choices = " or ".join(f"{day.day} {day:%B} {day.year}" for day in readings.values())
        cure = f"Write it like {readings['dmy']}, or give the date order in a mapping."
        raise AmbiguousCellError(f"may mean {choices}.", cure)
    else:
        day = next(iter(readings.values()))
    if not clock:
        return day
    return datetime.combine(day, time()) + timedelta(
        seconds=min(seconds, 86_400 - (day == date.max))
    )


def date_order_in(text: str) -> str | None:
    """dmy or mdy, if the text is a date that can be read in only one of those orders."""
    day_text = _split(text)[0]
    readings = _readings(day_text, None)
    only = next(iter(readings)) if len(readings) == 1 and "." not in day_text else None
    return only if only in ("dmy", "mdy") else None


def means_no_date(cell: Cell) -> bool:
    """What ERP systems write where a date is not set: zeros, or their first or last day."""
    text = cell_text(cell)
    if not _MAY_BE_NO_DATE.search(text):
        return False
    day_text = _split(text)[0]
    return bool(re.fullmatch(r"0+([-./])0+\1(?:0+)", day_text)) or any(
        day in _NO_DATES for day in _readings(day_text, None).values()
    )


def has_zone(cell: Cell) -> bool:
    clock = _split(cell)[1] if isinstance(cell, str) else None
    return bool(clock and clock["zone"])


def parse_time_of_day(cell: Cell) -> str:
    """Like "06:00". The end of a day may be "24:00"."""
    seconds: float | None = None
    if isinstance(cell, date) and is_near_day_zero(cell):
        cell = since_day_zero(cell)
    if isinstance(cell, str) and re.fullmatch(r"\s*0[.,]\d{3,}\s*|\s*0[.,](25|5|75)\s*", cell):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, time):
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
    elif isinstance(cell, timedelta):
        seconds = cell.total_seconds()
    elif isinstance(cell, float) and 0 < cell < 1:
        seconds = cell * 86_400
    elif not isinstance(cell, float) or cell.is_integer():
        text = re.sub(r"^(\d\d?)(\d\d)$", r"\1:\2", cell_text(cell))
        found = _TIME_OF_DAY.fullmatch(text)
        seconds = _seconds(found) if found else None
    if seconds is None or not 0 <= seconds <= 86_400 or round(seconds) % 60:
        raise CellError("is not a time of day.", formula_cure(cell) or "Write it like 06:00.")
    return "{:02}:{:02}".format(*divmod(round(seconds) // 60, 60))


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    text = " ".join(unicodedata.normalize("NFKC", cell_text(text)[:100]).split())
    clock = _TIME_AT_END.search(text)
    return text[: clock.start()] if clock else text, clock


def _seconds(clock: re.Match[str]) -> int | None:
    hour = int(clock["hour"])
    if clock["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (clock["half"][0] in "pP")
    seconds = hour * 3600 + int(clock["minute"] or 0) * 60 + int(clock["second"] or 0)
    return seconds if seconds <= 86_400 else None


def _readings(text: str, date_order: str | None) -> dict[str, date]:
    """The dates that the text may mean, by the order of their parts."""
    weekday = re.match(r"([^\W\d]+)[.,\s]+", text)
    figures = _IN_FIGURES.fullmatch(
        text[weekday.end() :] if weekday and is_day(weekday[1]) else text
    )
    if not figures:
        return _named_month(text)
    first, mark, second, third = figures.groups()
    if len(first) == 4 or (date_order == "ymd" and len(third) <= 2):
        return _valid({"ymd": (first, second, third)})
    orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
    readings = _valid(orders)
    if mark == "." and date_order != "mdy" and "dmy" in readings:
        return {"dmy": readings["dmy"]}  # Wherever dates have dots, the day comes first.
    return readings


def _named_month(text: str) -> dict[str, date]:
    parts = [p for p in re.findall(r"\d+|[^\W\d_]+", text) if p.lower() not in _FILLERS]
    if len(parts) == 4 and is_day(parts[0]):
        del parts[0]
    numbers = [part for part in parts if part.isdecimal()]
    months = [_MONTHS.get(key_of(part)) for part in parts if not part.isdecimal()]
    if len(numbers) != 2 or len(months) != 1 or months[0] is None:
        return {}
    year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
    return _valid({"named": (year, months[0], day)})


def _valid(candidates: dict[str, tuple[str, str, str]]) -> dict[str, date]:
    readings = {}
    for order, (year, month, day) in candidates.items():
        if len(year) in (2, 4) and len(day) <= 2:
            with suppress(ValueError):
                readings[order] = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    return readings
