"""What a workbook holds about its cells besides their values."""

from dataclasses import dataclass, field

from workbench.formats.sheets.number_formats import as_shown
from workbench.formats.sheets.tables import Area, Cell


@dataclass
class Details:
    """Of one sheet, by row and column index."""

    formats: dict[tuple[int, int], str] = field(default_factory=dict)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    """calamine gives #N/A as an empty cell, which would pass for "no due date"."""
    merged: list[Area] = field(default_factory=list)

    def apply(self, rows: list[list[Cell]]) -> None:
        for (row, column), number_format in self.formats.items():
            if row < len(rows) and column < len(rows[row]):
                rows[row][column] = as_shown(rows[row][column], number_format)
        for (row, column), text in self.errors.items():
            rows.extend([] for _ in range(row + 1 - len(rows)))
            rows[row].extend([""] * (column + 1 - len(rows[row])))
            rows[row][column] = text
