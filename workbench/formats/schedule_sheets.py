"""Reads a schedule back from a workbook or a CSV, after a planner has edited it."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple, TypeVar

from workbench.formats.files import FilePath
from workbench.formats.schedule_times import TimeReader
from workbench.formats.sheets import (
    Cell,
    CellError,
    Table,
    cell_text,
    column_letter,
    read_tables,
    unguarded,
)
from workbench.formats.sheets.headers import meaning_of, split_remark
from workbench.formats.sheets.units import time_unit
from workbench.formats.sheets.words import is_nothing, is_total, key_of
from workbench.model.errors import Fault, InputError
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Operation, Shop
from workbench.model.working_time import working_times

_REQUIRED = ("Order", "Operation", "Machine", "Start", "End")
_OWN_TITLES = {key_of(title): title for title in (*_REQUIRED, "Duration")}
_OTHER_TITLES = {
    "Operations": {"Order": "Order", "Step": "Operation", "Machine": "Machine"},
    "Downtime": {"From": "Start", "To": "End"},
}
"""Columns of a shop's sheets whose usual names, in several languages, serve here too."""
_ROWS_SEARCHED = 30

Value = TypeVar("Value")


class _Header(NamedTuple):
    table: Table
    row: int
    columns: dict[str, list[int]]
    """By title, the indexes that have the best claim to it. More than one is a fault."""
    own_titles: int

    @property
    def missing(self) -> list[str]:
        return [title for title in _REQUIRED if title not in self.columns]


def read_schedule_sheet(path: FilePath, shop: Shop) -> Schedule:
    """Raises InputError for cells that cannot be read. Broken rules are left to `check`."""
    # No notice of a code page: an id that was decoded wrongly fails the check, by name.
    header = _find_header(read_tables(path, lambda notice: None), str(path))
    reader = _Reader(header, shop)
    placements = tuple(filter(None, map(reader.placement, reader.row_indexes)))
    if reader.faults:
        raise InputError(reader.faults, str(path))
    if not placements:
        raise InputError("It has no rows below its headers. Export the plan again.", str(path))
    return Schedule(placements, start=shop.start, time_unit=shop.time_unit)


def _find_header(tables: list[Table], source: str) -> _Header:
    def merit(header: _Header) -> tuple[int, bool, int]:
        return -len(header.missing), not header.table.hidden, header.own_titles

    bests = [
        max((_header_at(table, row) for row in range(len(table.rows[:_ROWS_SEARCHED]))), key=merit)
        for table in tables
        if table.rows
    ]
    best = max(bests, key=merit, default=None)
    if best is None or best.missing:
        missing = ", ".join(best.missing if best else _REQUIRED)
        cure = f"A schedule needs a row of headers with {', '.join(_REQUIRED)}."
        raise InputError(f"No table has the column {missing}. {cure}", source)
    if len(equals := [h.table.name for h in bests if merit(h) == merit(best)]) > 1:
        problem = f"Several sheets hold a schedule: {', '.join(equals)}."
        raise InputError(f"{problem} Delete or hide all but the one to check.", source)
    for title, indexes in best.columns.items():
        if len(indexes) > 1:
            letters = " and ".join(map(column_letter, indexes))
            problem = f"Columns {letters} of {best.table.name} both hold {title}."
            raise InputError(f"{problem} Rename or delete the one that does not count.", source)
    return best


def _header_at(table: Table, row: int) -> _Header:
    own: dict[str, list[int]] = {}
    other: dict[str, list[int]] = {}
    for index, text in enumerate(map(cell_text, table.rows[row])):
        if title := _OWN_TITLES.get(key_of(split_remark(text[:80])[0])):
            own.setdefault(title, []).append(index)
            continue
        for sheet, titles in _OTHER_TITLES.items():
            if (meaning := meaning_of(text, sheet)) and meaning.column in titles:
                other.setdefault(titles[meaning.column], []).append(index)
                break
    return _Header(table, row, other | own, len(own.keys() - {"Duration"}))


class _Ids:
    """Finds the id that a cell stands for, also after a spreadsheet has made 7 of 007."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.ids = set(ids)
        self._by_likeness: dict[object, list[str]] | None = None

    def meant_by(self, cell: Cell) -> str:
        """The cell's own text if no single id fits: the checker then names it."""
        text = cell_text(cell)
        for spelling in (cell, text, unguarded(text)):
            if isinstance(spelling, str) and spelling in self.ids:
                return spelling
        if self._by_likeness is None:
            self._by_likeness = {}
            for id_ in self.ids:
                self._by_likeness.setdefault(_likeness(id_), []).append(id_)
        alike = self._by_likeness.get(_likeness(text), [])
        return alike[0] if len(alike) == 1 else text


def _likeness(text: str) -> object:
    if any(map(str.isdigit, text)) and "_" not in text:
        with suppress(ValueError):
            return float(text.replace(",", "."))
    return " ".join(text.split()).casefold()


class _Reader:
    def __init__(self, header: _Header, shop: Shop) -> None:
        self.table, self.faults = header.table, list[Fault]()
        self.columns = {title: indexes[0] for title, indexes in header.columns.items()}
        self.units = {
            title: time_unit(split_remark(cell_text(self._cell(header.row, title)))[1])
            for title in self.columns
        }
        self.row_indexes = [
            row
            for row in range(header.row + 1, len(self.table.rows))
            if self._is_operation(row, header.row)
        ]
        cells = [self._cell(row, title) for row in self.row_indexes for title in ("Start", "End")]
        self.times = TimeReader(shop, cells)
        self.jobs = {job.id: {op.id: op for op in job.operations} for job in shop.jobs}
        self.job_ids, self.machine_ids = _Ids(self.jobs), _Ids(m.id for m in shop.machines)
        self.working = working_times(shop)

    def placement(self, row: int) -> Placement | None:
        job = self._read(row, "Order", self.job_ids.meant_by)
        operations = self.jobs.get(job or "", {})
        operation_id = self._read(
            row, "Operation", lambda c: c if c in operations else _Ids(operations).meant_by(c)
        )
        machine = self._read(row, "Machine", self.machine_ids.meant_by)
        start = self._read(row, "Start", lambda cell: self.times.tick(cell, self.units["Start"]))
        end, operation = None, operations.get(str(operation_id))
        if not is_nothing(cell_text(self._cell(row, "End"))):
            end = self._read(row, "End", lambda cell: self.times.tick(cell, self.units["End"]))
        elif start is not None:
            end = self._end_of(operation, machine, start)
        if operation and not is_nothing(cell_text(self._cell(row, "Duration"))):
            self._read(row, "Duration", lambda cell: self._confirm_duration(cell, operation))
        if job is None or operation_id is None or machine is None or start is None or end is None:
            return None
        return Placement(job, str(operation_id), machine, start, end)

    def _end_of(self, operation: Operation | None, machine: str | None, start: int) -> int:
        """When its working time is used up. The checker objects to whatever prevents that."""
        mode = operation.mode_on(machine) if operation and machine else None
        span = self.working[mode.machine].earliest(start, mode.duration) if mode else None
        return span[1] if span else start

    def _confirm_duration(self, cell: Cell, operation: Operation) -> None:
        """That of another machine will do: it is left behind when the Machine is changed."""
        durations = [mode.duration for mode in operation.modes]
        if self.times.length(cell, self.units["Duration"]) not in durations:
            raise CellError(
                f"is not what the shop gives ({' or '.join(map(str, dict.fromkeys(durations)))}).",
                "Only Machine, Start and End count here: change the duration in the shop, "
                "or empty this cell.",
            )

    def _is_operation(self, row: int, header_row: int) -> bool:
        """False for blank rows, remarks, totals and headers that come again."""
        texts = [cell_text(self._cell(row, title)) for title in _REQUIRED]
        filled = [text for text in texts if text]
        if len(filled) < 2 or (not all(texts[:3]) and any(map(is_total, filled))):
            return False
        return texts[3] != cell_text(self._cell(header_row, "Start"))

    def _cell(self, row: int, title: str) -> Cell:
        cells, index = self.table.rows[row], self.columns.get(title)
        return cells[index] if index is not None and index < len(cells) else None

    def _read(self, row: int, title: str, parse: Callable[[Cell], Value]) -> Value | None:
        cell, index = self._cell(row, title), self.columns[title]
        if cell is None or cell == "":
            problem, cure = "It is empty.", "Fill it in."
        else:
            try:
                return parse(cell)
            except CellError as error:
                problem, cure = f'"{cell_text(cell)[:60]}" {error.problem}', error.cure
        place = f"{self.table.name}, row {row + 1}, column {column_letter(index)} ({title})"
        self.faults.append(Fault(place, problem, cure, (self.table.name, row, index)))
        return None
