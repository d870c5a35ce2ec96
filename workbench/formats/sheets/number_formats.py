"""What a cell's number format adds to its value: a time of day at midnight, or leading zeros."""

import re
from datetime import date, datetime, time

from workbench.formats.sheets.tables import Cell

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|_.')


def shows_time(number_format: str) -> bool:
    return "h" in _LITERALS.sub("", number_format).lower()


def shows_date(number_format: str) -> bool:
    return bool(re.search("[dy]", _LITERALS.sub("", number_format).lower()))


def pads_with_zeros(number_format: str) -> bool:
    return bool(re.fullmatch("00+", number_format))


def as_shown(value: Cell, number_format: str) -> Cell:
    if type(value) is date and shows_time(number_format):
        return datetime.combine(value, time())
    if isinstance(value, int | float) and value % 1 == 0 and pads_with_zeros(number_format):
        return str(int(value)).zfill(len(number_format))
    return value
