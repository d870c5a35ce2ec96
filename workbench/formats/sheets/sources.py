"""The tables in a workbook, a CSV file or a folder of CSV files."""

from pathlib import Path

from workbench.formats.files import FilePath, is_workbook, read_bytes
from workbench.formats.notices import OnNotice, warn
from workbench.formats.sheets.delimited import pasted_table
from workbench.formats.sheets.headers import sheet_named
from workbench.formats.sheets.markup import is_markup, markup_tables
from workbench.formats.sheets.tables import Table
from workbench.formats.sheets.workbooks import workbook_tables
from workbench.formats.size import collector_paused
from workbench.formats.text import decode
from workbench.model.errors import InputError


@collector_paused()
def read_tables(path: FilePath, on_notice: OnNotice | None = None) -> list[Table]:
    """Every table, uninterpreted. That of a CSV file is named like the file, less its suffix."""
    source, notify = Path(path), on_notice or warn
    if not source.is_dir():
        return _tables_in(source, source.stem, notify)
    try:
        files = sorted(
            file
            for file in source.iterdir()
            if _is_table(file) and not file.name.startswith((".", "~")) and file.is_file()
        )
    except OSError as error:
        problem = f"It cannot be read: {error.strerror}. Choose a folder that you may open."
        raise InputError(problem, str(path)) from None
    if not files:
        problem = "The folder has no CSV files. Add operations.csv, or choose a file in it."
        raise InputError(problem, str(path))
    stems = [file.stem for file in files]
    names = [file.stem if stems.count(file.stem) == 1 else file.name for file in files]
    return [
        t for file, name in zip(files, names, strict=True) for t in _tables_in(file, name, notify)
    ]


def _tables_in(file: Path, name: str, on_notice: OnNotice) -> list[Table]:
    content = read_bytes(file)
    try:
        if is_workbook(content):
            return workbook_tables(content)
        text = decode(content, str(file), on_notice)
        return markup_tables(text, name) if is_markup(text) else [pasted_table(text, name)]
    except InputError as error:
        raise InputError(error.faults, str(file)) from error.__cause__


def _is_table(file: Path) -> bool:
    suffix = file.suffix.lower()
    return suffix in (".csv", ".tsv") or (suffix == ".txt" and bool(sheet_named(file.stem)[0]))
