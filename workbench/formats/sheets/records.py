"""A recognised table, read cell by cell. A bad cell becomes a fault and reads as None."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from workbench.formats.sheets.columns import INFO, SHEETS, WIDE, Column
from workbench.formats.sheets.conventions import Conventions
from workbench.formats.sheets.dates import has_zone, means_no_date, parse_time_of_day
from workbench.formats.sheets.findings import Findings
from workbench.formats.sheets.numbers import formula_cure, parse_number
from workbench.formats.sheets.quoting import unquote
from workbench.formats.sheets.roles import Layout
from workbench.formats.sheets.tables import (
    ERRORS,
    AmbiguousCellError,
    Cell,
    CellError,
    Table,
    cell_text,
    column_letter,
)
from workbench.formats.sheets.tidying import data_rows, filled_rows
from workbench.formats.sheets.timing import Moment, Timing, whole
from workbench.formats.sheets.units import FACTORS, time_unit, without_unit
from workbench.formats.sheets.words import is_nothing, parse_days, parse_flag, parse_status
from workbench.model.errors import Fault
from workbench.model.limits import MOST_AMOUNT

_TIMES = Column(WIDE, "duration", "")
_MAY_HAVE_NO_DATE = ("Release", "Due", "Pinned start", "Free from")
"""Not To: downtime until 9999-12-31 lasts for ever."""
_CANNOT = ("x", "X", "∞", "/", ".")


@dataclass
class Context:
    """What all tables of a file share."""

    findings: Findings = field(default_factory=Findings)
    conventions: Conventions = field(default_factory=Conventions)
    timing: Timing = field(default_factory=Timing)
    statuses: dict[str, str] = field(default_factory=dict)
    exact_text: bool = False
    steps_as_listed: bool = False


class Records:
    """`rows` are indexes into the table. A column is named by its role, or by its index."""

    def __init__(self, table: Table, layout: Layout, context: Context) -> None:
        assert layout.sheet
        self.table, self.layout, self.context = table, layout, context
        self.sheet = SHEETS[layout.sheet]
        self.cells = filled_rows(table, layout)
        self.rows = data_rows(table, layout, self._left_out)
        self.index = {role: index for index, role in reversed(list(enumerate(layout.columns)))}
        self.wide = [index for index, role in enumerate(layout.columns) if role == WIDE]
        self.kinds = [self.sheet.column(role) or _TIMES for role in layout.columns]
        if "Date" in self.index:  # Beside a date, From and To are times of day.
            self.kinds = [
                replace(c, kind="time") if c.name in ("From", "To") else c for c in self.kinds
            ]
        self._distinct: dict[int, dict[Cell, int]] = {}
        self._faulty: set[tuple[int, int]] = set()
        self._unit_columns = [i for i, role in enumerate(layout.columns) if role == "Unit"]
        self._known: list[dict[object, Any]] = [{} for _ in layout.columns]

    def is_empty(self, row: int, role: str) -> bool:
        return role not in self.index or is_nothing(cell_text(self.cells[row][self.index[role]]))

    def get(self, row: int, role: str) -> Any:
        """The value by the column's kind. Durations are ticks, perhaps with a fraction."""
        index = self.index.get(role)
        return None if index is None else self.at(row, index)

    def at(self, row: int, index: int) -> Any:
        """Most cells repeat one above them, and are parsed only once."""
        cell, known = self.cells[row][index], self._known[index]
        if cell == "":
            return None
        # TRUE equals 1 as a key, and a Unit column changes what a number means.
        key = cell if type(cell) is not bool else str(cell).upper()
        if key in known and not (self._unit_columns and self.kinds[index].kind == "duration"):
            return known[key]
        value = self.read_as(row, index, self.kinds[index])
        if value is not None:
            known[key] = value
        return value

    def read_as(self, row: int, index: int, column: Column) -> Any:
        cell, unit = self.cells[row][index], self.layout.units[index]
        if column.name in _MAY_HAVE_NO_DATE and means_no_date(cell):
            self.notice(
                row, index, f'{self.shown(row, index)} stands for "no date", and is read as empty.'
            )
            return None
        if self._unit_columns and column.kind == "duration":
            unit = self.attempt(row, index, self._unit_of_row, row, index) or unit
        value = self.attempt(row, index, self._parse, cell, column, unit)
        if value is None and is_nothing(text := cell_text(cell)) and text[:1].isalpha():
            self.notice(row, index, f'"{text}" is read as an empty cell.')
        if column.kind == "moment" and has_zone(cell):
            self.notice(row, index, "the time zone is ignored; all times count as local.")
        return value

    def distinct(self, index: int) -> dict[Cell, int]:
        """The column's different cells, each with its first row."""
        if index not in self._distinct:
            self._distinct[index] = {self.cells[row][index]: row for row in reversed(self.rows)}
        return self._distinct[index]

    def require(self, row: int, role: str) -> Any:
        value = self.get(row, role)
        if value is None and self.is_empty(row, role):
            column = self.sheet.column(role)
            assert column
            self.fault(row, role, f"{role} is missing.", f"Fill it in. {column.help}")
        return value

    def ticks(self, row: int, column: str | int, value: Moment | None) -> int | None:
        """A duration or a moment from that cell, in whole ticks."""
        if isinstance(value, float) and value.is_integer():
            return int(value)
        if isinstance(value, date):
            timing, is_due = self.context.timing, column == "Due"
            value = self.attempt(
                row, column, lambda day: timing.ticks(day, end_of_day=is_due), value
            )
        if not isinstance(value, int | float):
            return None
        ticks, rounded = whole(value)
        if rounded:
            unit = self.context.timing.unit or "tick"
            self.notice(row, column, f"rounded up to a whole {unit}.")
        return ticks

    def get_ticks(self, row: int, role: str) -> int | None:
        return self.ticks(row, role, self.get(row, role))

    def attempt(self, row: int, column: str | int, parse: Callable[..., Any], *given: Any) -> Any:
        try:
            return parse(*given)
        except CellError as error:
            problem = f"{self.shown(row, column)} {error.problem}"
            self.fault(row, column, problem, error.cure, ask=isinstance(error, AmbiguousCellError))
            return None

    def shown(self, row: int, column: str | int) -> str:
        text = " ".join(cell_text(self.cells[row][self._index_of(column)]).split())
        return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'

    def place(self, row: int, column: str | int | None = None) -> str:
        where = f"{self.table.name}, row {row + 1}"
        if column is None or (isinstance(column, str) and column not in self.index):
            return where
        index = self._index_of(column)
        header, letter = " ".join(self.layout.headers[index].split()), column_letter(index)
        return f"{where}, column {letter}" + (
            "" if header == f"Column {letter}" else f" ({header})"
        )

    def fault(
        self, row: int, column: str | int, problem: str, cure: str, ask: bool = False
    ) -> None:
        location = self.table.name, row, self._index_of(column)
        self._faulty.add(location[1:])
        findings = self.context.findings
        report = findings.question if ask else findings.fault
        report(Fault(self.place(row, column), problem, cure, location))

    def notice(self, row: int, column: str | int | None, text: str) -> None:
        self.context.findings.notice(text, self.place(row, column))

    def is_faulty(self, row: int, index: int) -> bool:
        return (row, index) in self._faulty

    def has_misfit_column(self) -> bool:
        """True if an optional column has only bad cells: its header may mean something else."""
        columns = {index for _, index in self._faulty if self.layout.columns[index] != INFO}
        return any(not self._known[i] and not self.kinds[i].required for i in columns)

    def _index_of(self, column: str | int) -> int:
        return column if isinstance(column, int) else self.index.get(column, 0)

    def _left_out(self, row: int, what: str) -> None:
        self.notice(row, None, f"taken for {what}, and left out.")

    def _unit_of_row(self, row: int, index: int) -> str | None:
        """From the Unit column next to this one, or from the only one."""
        beside = index + 1 in self._unit_columns
        if not beside and (len(self._unit_columns) > 1 or self.layout.units[index]):
            return None
        text = cell_text(self.cells[row][index + 1 if beside else self._unit_columns[0]])
        if text and not time_unit(text):
            raise CellError(f'has the unit "{text}", which is not known.', "Use s, min or h.")
        return time_unit(text) if text else None

    def _parse(self, cell: Cell, column: Column, unit: str | None) -> Any:
        context, text = self.context, cell_text(cell)
        if text in ERRORS:
            raise CellError("is not a value.", formula_cure(text))
        if not text or (is_nothing(text) and column.name != "Order"):
            return None
        match column.kind:
            case "text":
                return unquote(text) if context.exact_text and text.startswith('"') else text
            case "number":
                return self._number(cell, column, unit)
            case "duration":
                if column is _TIMES and text in _CANNOT:
                    return None
                ticks = context.timing.length(cell, unit, context.conventions.decimal_mark)
                if ticks < 0:
                    raise CellError("is negative.", "Write a duration of 0 or more.")
                return ticks
            case "moment":
                return context.timing.moment(cell, unit, context.conventions)
            case "time":
                return parse_time_of_day(cell)
            case "days":
                return parse_days(cell)
            case "flag":
                return parse_flag(cell)
            case "status":
                return parse_status(cell, context.statuses)
        return text

    def _number(self, cell: Cell, column: Column, unit: str | None) -> float:
        factors = FACTORS.get(column.name, {})
        if isinstance(cell, str):
            cell, own_unit = without_unit(cell, column)
            unit = own_unit or unit
        number = parse_number(cell, self.context.conventions.decimal_mark)
        if number < 0 and column.name != "Price":
            raise CellError("is negative.", "Write a number of 0 or more.")
        factor = factors.get(unit or "", 1)
        if abs(number * factor) > MOST_AMOUNT:
            raise CellError("is too large.", f"The limit is {MOST_AMOUNT:,.0f}.")
        return number if factor == 1 else float(f"{number * factor:.15g}")
