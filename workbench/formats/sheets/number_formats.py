"""What a cell's number format adds to its value: a time at midnight, leading zeros or a unit."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from workbench.formats.sheets.tables import Cell
from workbench.formats.sheets.units import SECONDS, time_unit

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|_.')


def shows_time(number_format: str) -> bool:
    return "h" in _LITERALS.sub("", number_format).lower()


def shows_date(number_format: str) -> bool:
    return bool(re.search("[dy]", _LITERALS.sub("", number_format).lower()))


def pads_with_zeros(number_format: str) -> bool:
    return bool(re.fullmatch("00+", number_format))


@lru_cache(maxsize=256)
def shown_unit(number_format: str) -> str | None:
    """h for 0.0 "h"."""
    found = re.fullmatch(r'[#0][#0,.]*((?:"[^"]*"|\\.| )+)', number_format.split(";")[0])
    unit = time_unit(found[1]) if found else None
    return unit if unit in ("s", "min", "h") else None


def as_shown(value: Cell, number_format: str) -> Cell:
    if type(value) is date and shows_time(number_format):
        return datetime.combine(value, time())
    if isinstance(value, int | float) and value % 1 == 0 and pads_with_zeros(number_format):
        return str(int(value)).zfill(len(number_format))
    if isinstance(value, int | float) and abs(value) < 1e9 and (unit := shown_unit(number_format)):
        return timedelta(seconds=value * SECONDS[unit])
    return value
