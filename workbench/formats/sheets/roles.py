"""Finds out what each column of a table holds, once its sheet and header row are known."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from workbench.formats.sheets.columns import IGNORED, INFO, SHEETS, WIDE
from workbench.formats.sheets.headers import meaning_of, split_remark
from workbench.formats.sheets.mapping import TableMapping
from workbench.formats.sheets.tables import Cell, Table, cell_text, column_letter
from workbench.formats.sheets.units import is_mass, time_unit, unit_in, units_for
from workbench.formats.sheets.wide import holds_durations, machine_columns, matrix_roles
from workbench.formats.sheets.words import key_of

_ROWS_SAMPLED = 200
_UNIT_IN_TITLE = re.compile(r"\b(?:in|en)\s+(\w+)|(?<!\w)[(\[](\w+)\.?[)\]]", re.I)


@dataclass(frozen=True)
class Layout:
    """How one table is read. `headers`, `columns` and `units` have an item for each column."""

    table: str
    sheet: str | None
    """A key of SHEETS, or None if the table is ignored."""
    header_row: int
    """Counted from 1, so also the index of the row below. 0 if there are no headers."""
    headers: tuple[str, ...]
    """Made unique: an empty one is like "Column C", and a repeated one like "Time #2"."""
    columns: tuple[str, ...]
    """Each one of the sheet's `roles`."""
    units: tuple[str | None, ...]
    """Each one of `units_for` its column, or None if nothing says."""
    missing: tuple[str, ...]
    """The required columns that were not found."""


def headers_of(table: Table, header_row: int) -> list[str]:
    texts = _texts(table, header_row)
    seen: Counter[str] = Counter()
    headers = []
    for index, text in enumerate(texts):
        text = text or f"Column {column_letter(index)}"
        seen[text] += 1
        headers.append(text if seen[text] == 1 else f"{text} #{seen[text]}")
    return headers


def layout_of(
    table: Table, sheet: str, header_row: int, entry: TableMapping, machines: Collection[str] = ()
) -> Layout:
    """`machines` has the keys of the machines and work centres that another table lists."""
    texts, headers = _texts(table, header_row), headers_of(table, header_row)
    sample = table.rows[header_row : header_row + _ROWS_SAMPLED]
    cells = [
        [row[i] for row in sample if i < len(row) and cell_text(row[i])] for i in range(len(texts))
    ]
    chosen = {
        index: role
        for index, header in enumerate(headers)
        if (role := _look_up(entry.columns, header)) in SHEETS[sheet].roles
    }
    roles = {**_by_name(texts, cells, sheet, chosen), **chosen}
    _stand_ins(roles, sheet, len(texts), header_row, cells)
    if sheet == "Operations" and not {"Machine", "Duration", WIDE} & set(roles.values()):
        roles |= dict.fromkeys(machine_columns(texts, cells, roles, machines), WIDE)
    if sheet == "Changeovers" and not {"To", "Duration"} <= set(roles.values()):
        roles = {**matrix_roles(texts, cells, roles), **chosen}
    other = INFO if INFO in SHEETS[sheet].roles else IGNORED
    columns = [roles.get(i, other if text or cells[i] else IGNORED) for i, text in enumerate(texts)]
    below = unit_row(table, header_row)
    units, general = [], unit_in_title(table, header_row, columns)
    for index, role in enumerate(columns):
        column = SHEETS[sheet].column(role) or role
        meaning = meaning_of(texts[index], sheet)
        remark = meaning.remark if meaning else split_remark(texts[index])[1]
        remark = remark or below.get(index, "")
        unit = _look_up(entry.units, headers[index])
        if unit not in units_for(column):
            unit = unit_in(remark, column) if remark else None
        units.append(unit or (general if units_for(column) == units_for(WIDE) else None))
    missing = _missing(sheet, set(columns))
    return Layout(
        table.name, sheet, header_row, tuple(headers), tuple(columns), tuple(units), missing
    )


def unit_row(table: Table, header_row: int) -> dict[int, str]:
    """The cells of the row below the headers, by column, if it holds nothing but units."""
    row = table.rows[header_row] if 0 < header_row < len(table.rows) else []
    texts = {i: text for i, cell in enumerate(row) if (text := cell_text(cell).strip("()[] -"))}
    others = ("kw", "kwh", "w", "wh", "pcs", "stk", "stuck", "date", "datum", "no", "nr")
    units = [text for text in texts.values() if time_unit(text) or key_of(text) in others]
    return texts if len(units) == len(texts) and 0 not in texts else {}


def unit_in_title(table: Table, header_row: int, columns: Sequence[str]) -> str | None:
    """From "All times in hours" above the headers, or from the corner of a matrix."""
    titles = [cell_text(cell) for row in table.rows[: max(header_row - 1, 0)] for cell in row]
    if WIDE in columns and "From" in columns:
        titles += [table.name, _texts(table, header_row)[columns.index("From")]]
    words = (a or b for title in titles for a, b in _UNIT_IN_TITLE.findall(title))
    units = {time_unit(word) for word in words} & {"s", "min", "h"}
    return units.pop() if len(units) == 1 else None


def is_second_tier(table: Table, number: int) -> bool:
    """Whether this row divides a header above it: M1, M2 and M3 under "Processing time"."""
    if not 2 <= number <= len(table.rows) or unit_row(table, number - 1):
        return False
    upper, lower = (
        {index: cell for index, cell in enumerate(row) if cell_text(cell)}
        for row in table.rows[number - 2 : number]
    )
    if len(lower) < 2 or lower.keys() <= upper.keys() or min(lower) not in upper:
        return False
    return min(upper) < min(lower) and not any(holds_durations([c]) for c in lower.values())


def _texts(table: Table, header_row: int) -> list[str]:
    """The headers. One that is merged over two rows counts for both."""
    row = table.rows[header_row - 1] if header_row else []
    width = max(map(len, table.rows[max(header_row - 1, 0) :]), default=0)
    texts = [cell_text(cell) for cell in row] + [""] * (width - len(row))
    if is_second_tier(table, header_row):
        upper = [cell_text(cell) for cell in table.rows[header_row - 2]] + [""] * width
        texts = [text or above for text, above in zip(texts, upper, strict=False)]
    for (top, left), (bottom, _) in table.merged:
        if top < header_row - 1 <= bottom and left < min(width, len(table.rows[top])):
            texts[left] = cell_text(table.rows[top][left])
    return texts


def _look_up(by_header: dict[str, str], header: str) -> str | None:
    if header in by_header:
        return by_header[header]
    key = key_of(header)
    return next((value for other, value in by_header.items() if key and key_of(other) == key), None)


def _by_name(
    texts: list[str], cells: list[list[Cell]], sheet: str, chosen: dict[int, str]
) -> dict[int, str]:
    """Two headers that are equally good both get the role, which the reader then refuses."""
    ranks: dict[str, dict[int, tuple[bool, int]]] = {}
    for index, text in enumerate(texts):
        meaning = meaning_of(text, sheet)
        if meaning is None or index in chosen or meaning.column in chosen.values():
            continue
        if sheet == "Routings" and meaning.column == "Duration":
            continue  # It may be for one piece or for all: only a mapping can say.
        if meaning.column == "Weight" and any(is_mass(cell_text(cell)) for cell in cells[index]):
            continue
        if meaning.column == "Unit":
            if not any(time_unit(cell_text(cell)) for cell in cells[index]):
                continue  # The unit of the quantity.
            meaning = meaning._replace(rank=0)
        described = meaning.column == "Step" and not re.search(
            r"\d", "".join(map(cell_text, cells[index]))
        )
        ranks.setdefault(meaning.column, {})[index] = (described and meaning.rank > 0, meaning.rank)
    return {
        index: column
        for column, by_index in ranks.items()
        for index, rank in by_index.items()
        if rank == min(by_index.values())
    }


def _stand_ins(
    roles: dict[int, str], sheet: str, width: int, header_row: int, cells: list[list[Cell]]
) -> None:
    found = set(roles.values())
    if sheet == "Settings":
        filled = [index for index in range(width) if cells[index]]
        if not header_row or not {"Setting", "Value"} <= found:
            roles.clear()
            roles.update(zip(filled or range(width), ("Setting", "Value"), strict=False))
    for index, role in roles.items():
        if role in ("Release time", "Due time") and role.split()[0] not in found:
            roles[index] = role.split()[0]
    if sheet == "Machines" and "Machine" not in found:
        roles.update({index: "Machine" for index, role in roles.items() if role == "Work centre"})


def _missing(sheet: str, found: set[str]) -> tuple[str, ...]:
    if "Work centre" in found and sheet != "Machines":
        found.add("Machine")
    if found & {"Duration", "Run time", "Time per piece"}:
        found |= {"Duration", "Time per piece"}
    if WIDE in found:
        found |= {"Machine", "Duration", "To"}
    if "Date" in found:
        found |= {"Machine", "From", "To"}
    if sheet == "Changeovers":
        found.add("Machine")
    return tuple(c.name for c in SHEETS[sheet].columns if c.required and c.name not in found)
