"""Large sheets, and the largest that are read. docs/spreadsheets.md states the same figures."""

from workbench.formats.sheets.tables import column_letter
from workbench.model.errors import Fault, InputError

MOST_ROWS = 1_048_576
MOST_CELLS = 15_000_000
"""From A1 to the last row and column that hold anything: readers keep that whole rectangle."""
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_PACKING = 200
"""Unpacked to packed bytes, beyond the first ALWAYS_UNPACKED_BYTES."""
ALWAYS_UNPACKED_BYTES = 20 * 2**20


def refuse_if_too_large(name: str, height: int, width: int) -> None:
    if height > MOST_ROWS or height * width > MOST_CELLS:
        problem = f"it reaches to row {height:,} and column {column_letter(max(width, 1) - 1)}."
        cure = (
            f"The limit is {MOST_ROWS:,} rows and {MOST_CELLS:,} cells: "
            "delete stray cells far below or beside the table, or split the shop."
        )
        raise InputError([Fault(name, problem, cure)])
