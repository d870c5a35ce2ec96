"""Units that are not known, and times that lack one where others have it."""

import re
from collections.abc import Iterator, Sequence

from workbench.formats.sheets.columns import IGNORED, INFO, WIDE
from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.headers import INFO_PREFIX, meaning_of
from workbench.formats.sheets.numbers import parse_number
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.tables import Cell, CellError, cell_text
from workbench.formats.sheets.timing import Timing
from workbench.formats.sheets.units import SECONDS, is_per_piece, time_unit, units_for
from workbench.model.fields import SECONDS_PER_TICK

_NO_UNIT = re.compile(
    r"(?:h+:mm(?::ss)?|plan\w*|est\w*\.?|std|soll|total|gesamt|prévue?|optional"
    r"|rated|nominal|avg\.?|average|mean)$",
    re.I,
)


def check_unit(records: Records, index: int, days_are_mapped: bool) -> None:
    """That which the column's header names."""
    layout, column = records.layout, records.kinds[index]
    role, unit, header = layout.columns[index], layout.units[index], layout.headers[index]
    meaning = meaning_of(header, records.sheet.name)
    remark = meaning.remark if meaning and role != WIDE else ""
    is_time, row = column.kind == "duration", layout.header_row - 1
    per_piece = is_per_piece(f"/{remark}" if role == "Time per piece" else remark)
    if unit or not remark or _NO_UNIT.match(remark) or (is_time and per_piece):
        if is_time and unit in ("d", "week") and role != "Lag" and not days_are_mapped:
            problem = f'"{remark or unit}" may count shifts, or 24 hours a day.'
            cure = f'Use hours, or give the unit "{unit}" in a mapping for 24 hours a day.'
            records.fault(row, index, problem, cure, ask=True)
    elif is_time or role in ("Power", "Idle power", "Energy"):
        *usual, last = units_for(column)[:3]
        cure = (
            f"Use {', '.join(usual)} or {last}, or give the unit in a mapping. "
            f'If the column is not for planning, head it "{INFO_PREFIX}{header}".'
        )
        records.fault(row, index, f'"{remark}" is not a known unit for {role}.', cure, ask=True)


def check_bare_times(sheets: Sequence[Records], timing: Timing) -> None:
    """A bare number is ticks. Beside times in another unit, that one may be meant."""
    tick = SECONDS_PER_TICK[timing.unit] if timing.unit else None
    used = [unit for records in sheets for unit in _time_units(records)]
    other = next((unit for unit in used if SECONDS[unit] != tick), None)
    if tick is None or other is None:
        return
    for records in sheets:
        if headers := _bare_headers(records):
            text = (
                f"numbers under {listed(headers)} have no unit, so they are {timing.unit}s, though "
                f'other times are in "{other}". If these are too, add ({other}) to the header.'
            )
            records.context.findings.notice(text, records.table.name)


def _bare_headers(records: Records) -> list[str]:
    return [
        records.layout.headers[index]
        for index in _time_columns(records)
        if not records.layout.units[index]
        and not ("Unit" in records.index and records.kinds[index].kind == "duration")
        and any(map(_is_bare_number, records.distinct(index)))
    ]


def _time_columns(records: Records) -> list[int]:
    return [
        index
        for index, role in enumerate(records.layout.columns)
        if role not in (INFO, IGNORED) and records.kinds[index].kind in ("duration", "moment")
    ]


def _time_units(records: Records) -> Iterator[str]:
    """Those that its headers, its title or a Unit column name."""
    units = [records.layout.units[index] for index in _time_columns(records) if records.rows]
    if "Unit" in records.index:
        units += [time_unit(cell_text(cell)) for cell in records.distinct(records.index["Unit"])]
    return (unit for unit in units if unit and unit in SECONDS)


def _is_bare_number(cell: Cell) -> bool:
    try:
        return parse_number(cell, ".") != 0
    except CellError:
        return False
