"""Reads a shop from any file that can hold one, and writes it by the file's extension."""

from datetime import datetime
from pathlib import Path

from workbench.formats.benchmark.lines import looks_like_benchmark
from workbench.formats.benchmark.reading import DIALECTS, parse_benchmark
from workbench.formats.benchmark.writing import write_fjs
from workbench.formats.files import FilePath, blaming, is_workbook, read_bytes, write_text
from workbench.formats.json_text import looks_like_json
from workbench.formats.notices import OnNotice, warn
from workbench.formats.outside import (
    absentees,
    format_of,
    formats_with,
    read_with,
    titles_of,
    write_with,
)
from workbench.formats.shop_json import parse_shop, shop_text
from workbench.formats.size import collector_paused
from workbench.formats.text import decode
from workbench.model.errors import InputError, suggestion
from workbench.model.shop import Shop
from workbench.plugin.file_format import OWN_SUFFIXES, FileFormat

SHOP_FORMATS = ("json", "sheets", *DIALECTS)
SHOP_SUFFIXES = OWN_SUFFIXES["read_shop"]


def shop_suffixes() -> list[str]:
    """The usual extensions, for file dialogs. Our formats are known by content, not by name."""
    return list(dict.fromkeys([*SHOP_SUFFIXES, *titles_of("read_shop")]))


def read_shop(
    path: FilePath,
    *,
    format: str | None = None,
    start: datetime | str | None = None,
    mapping: FilePath | None = None,
    on_notice: OnNotice | None = None,
) -> Shop:
    """Reads a shop file, a workbook, a CSV, a folder of CSVs or a benchmark file.

    `format` overrules what the content suggests: json, sheets, fjs, fjs0, orlib or taillard.
    A plugin's format is chosen by its extension, or by its name here.
    For spreadsheets, `start` is the time of tick 0, and `mapping` a file that names the columns.
    `on_notice` is told what was assumed or ignored; without it, that goes to `warnings.warn`.

    Raises InputError, with every fault found.
    """
    notify = on_notice or warn
    if outside := _outside_reader(path, format):
        with blaming(path):
            _refuse_options(start, mapping)
        return read_with(outside, path, notify)
    # Held back, since the spreadsheet reader decodes a table itself, and gives the same notice.
    notices: list[str] = []
    text = None if format == "sheets" else _text_of(path, notices.append)
    if text is None and format not in (None, "sheets"):
        problem = f'A workbook or a folder cannot be read as "{format}". Leave the format out.'
        raise InputError(problem, str(path))
    kind = "sheets" if text is None else format or _kind_of(text, Path(path))
    if text is None or kind == "sheets":
        from workbench.formats.sheets import read_sheets

        return read_sheets(path, start=start, mapping=mapping, on_notice=notify)
    with blaming(path), collector_paused():
        _refuse_options(start, mapping)
        for notice in notices:
            notify(notice)
        if kind == "json":
            return parse_shop(text)
        return parse_benchmark(text, Path(path).stem, format, lambda n: notify(f"{path}: {n}"))


def write_shop(shop: Shop, path: FilePath, *, on_notice: OnNotice | None = None) -> None:
    """Writes a shop as .json, .xlsx, .fjs or in a plugin's format.

    An old file is replaced whole, or not at all. An .fjs file holds only routings and durations:
    `on_notice` is told what was left out.
    """
    suffix = Path(path).suffix.lower()
    if suffix == ".json":
        with collector_paused():
            write_text(path, shop_text(shop))
    elif suffix == ".fjs":
        write_fjs(shop, path, on_notice or warn)
    elif suffix == ".xlsx":
        from workbench.formats.sheets import write_workbook

        write_workbook(shop, path)
    elif outside := format_of(path, "write_shop"):
        write_with(outside, shop, path, on_notice or warn)
    else:
        *others, last = *OWN_SUFFIXES["write_shop"], *titles_of("write_shop")
        cure = "End the name with one of these."
        problem = f"A shop is written as {', '.join(others)} or {last}. {cure}{absentees()}"
        raise InputError(problem, str(path))


def is_spreadsheet(path: FilePath) -> bool:
    """Whether `read_shop` would take it for one. Raises InputError if it is empty or unreadable."""
    if _outside_reader(path, None):
        return False
    text = _text_of(path, lambda _: None)
    return text is None or _kind_of(text, Path(path)) == "sheets"


def _outside_reader(path: FilePath, format: str | None) -> FileFormat | None:
    if format is None:
        return None if Path(path).is_dir() else format_of(path, "read_shop")
    if format in SHOP_FORMATS:
        return None
    readers = {each.name: each for each in formats_with("read_shop")}
    if format not in readers:
        cure = suggestion(format, [*SHOP_FORMATS, *readers])
        raise InputError(f'There is no format "{format}". {cure}{absentees()}')
    return readers[format]


def _refuse_options(start: object, mapping: object) -> None:
    if start is not None or mapping is not None:
        option = "start" if start is not None else "mapping"
        raise InputError(f"It is not a spreadsheet, so it takes no {option}. Leave that out.")


def _text_of(path: FilePath, on_notice: OnNotice) -> str | None:
    """None for a folder or a workbook."""
    if Path(path).is_dir():
        return None
    content = read_bytes(path)
    if is_workbook(content):
        return None
    text = decode(content, str(path), on_notice)
    if not text or text.isspace():
        raise InputError("The file is empty. Choose one that holds a shop.", str(path))
    return text


def _kind_of(text: str, path: Path) -> str:
    if looks_like_json(text):
        return "json"
    if looks_like_benchmark(text):
        return "benchmark"
    # The content fits neither. The name then shows which reader's complaint will help.
    return {".json": "json", ".fjs": "benchmark"}.get(path.suffix.lower(), "sheets")
