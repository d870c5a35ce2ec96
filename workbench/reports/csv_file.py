"""A table as CSV."""

import csv
import io
from datetime import datetime

from workbench.formats.sheets import guarded
from workbench.model.clock import Clock
from workbench.reports.document import Table
from workbench.reports.sheet_cells import header_of, moment_text, value_of


def csv_of(table: Table, clock: Clock) -> bytes:
    text = io.StringIO(newline="")
    # Readers drop the spaces before a cell, unless they are inside quotes.
    padded = any(str(id_).startswith(" ") for row in table.rows for id_ in row[:3])
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if padded else csv.QUOTE_MINIMAL)
    writer.writerow(_field(header_of(column, clock), clock) for column in table.columns)
    for row in table.rows:
        cells = zip(row, table.columns, strict=True)
        writer.writerow([_field(value_of(v, column.kind, clock), clock) for v, column in cells])
    # Without the byte-order mark, Excel takes the file for the local code page.
    return text.getvalue().encode("utf-8-sig")


def _field(value: object, clock: Clock) -> object:
    if isinstance(value, str):
        return guarded(value)
    return moment_text(value, clock) if isinstance(value, datetime) else value
