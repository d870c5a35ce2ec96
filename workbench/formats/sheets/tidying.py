"""Tells a table's data from its blank rows, repeated headers, totals and footnotes."""

import re
from collections.abc import Callable
from contextlib import suppress

from workbench.formats.sheets.columns import IGNORED, INFO, SHEETS, WIDE
from workbench.formats.sheets.numbers import parse_duration
from workbench.formats.sheets.roles import Layout, unit_row
from workbench.formats.sheets.tables import Cell, CellError, Table, cell_text
from workbench.formats.sheets.words import is_nothing, is_total

_FOOTER = re.compile(
    r"[-=_*~+|: ]{3,}$|#\s|//|\W*(?:page|seite|p[áa]gina)\s+\d|\W*\d+\s+(?:rows?|records?|zeilen"
    r"|datensätze|lignes|filas|registros)\b|\W*(?:(?:printed|exported|generated|created|gedruckt"
    r"|erstellt|exportiert|imprimé|édité|impreso|generado|end of|ende de[rs]|fin d[eu]l?)\b"
    r"|(?:source|notes?|stand|quelle|hinweis|fuente|nota)\s?:)",
    re.I,
)


def may_pass_for_no_data(text: str) -> bool:
    """Whether a row that begins with this text could be left out."""
    return is_total(text) or bool(_FOOTER.match(text))


def filled_rows(table: Table, layout: Layout) -> list[list[Cell]]:
    """The table's rows, none shorter than the headers, with merged cells repeated."""
    width = len(layout.columns)
    rows = [row if len(row) >= width else [*row, *[""] * (width - len(row))] for row in table.rows]
    for (top, left), (bottom, right) in table.merged:
        if not layout.header_row <= top < len(rows) or left >= width:
            continue
        # Across columns, a merge repeats only a wide table's time; elsewhere it is decoration.
        across = range(left, min(right + 1, width)) if layout.columns[left] == WIDE else [left]
        for index in range(top, min(bottom + 1, len(rows))):
            if index == top or any(map(cell_text, rows[index])):
                rows[index] = [
                    rows[top][left] if i in across else c for i, c in enumerate(rows[index])
                ]
    return rows


def data_rows(table: Table, layout: Layout, left_out: Callable[[int, str], None]) -> list[int]:
    """The indexes of the rows that hold data. `left_out` hears of each other one with content."""
    assert layout.sheet
    rows, first = table.rows, layout.header_row + bool(unit_row(table, layout.header_row))
    known = [i for i, role in enumerate(layout.columns) if role not in (INFO, IGNORED)]
    kinds = [c.kind if (c := SHEETS[layout.sheet].column(role)) else "" for role in layout.columns]
    figures = {i for i in known if kinds[i] in ("number", "duration", "")}
    names = [i for i in known if i not in figures]
    machine = [i for i in names if kinds[i] == "machines"]
    above = {tuple(filter(None, map(cell_text, row))) for row in rows[: layout.header_row]}
    beginnings = {texts[0] for texts in above if texts}
    ordinary: set[str] = set()
    kept = []
    for index in range(first, len(rows)):
        row = rows[index]
        beginning = next(filter(None, map(cell_text, row)), "") if any(row) or 0 in row else ""
        if not beginning:
            continue
        if beginning in ordinary or layout.sheet == "Settings":
            kept.append(index)
            continue
        texts = [*map(cell_text, row), *[""] * (len(layout.columns) - len(row))]
        filled = tuple(filter(None, texts))
        named = [texts[i] for i in names if not is_nothing(texts[i]) and texts[i] != beginning]
        bare = not named or (machine and not any(texts[i] in named for i in machine))
        if filled in above and (len(filled) > 1 or layout.sheet not in ("Orders", "Machines")):
            continue
        if is_total(beginning) and bare:
            left_out(index, "a total")
        elif (_FOOTER.match(beginning) and (bare or all(map(_FOOTER.match, filled)))) or (len(filled) == 1 and _is_remark(rows, index, layout, beginning)) or not any(texts[i] for i in known):
            left_out(index, "a remark")
        elif not any(texts[i] for i in names) and _sums_up(rows, kept, index, figures):
            left_out(index, "a total")
        else:
            kept.append(index)
            if names and beginning == texts[names[0]] and beginning not in beginnings:
                ordinary.update([] if may_pass_for_no_data(beginning) or bare else [beginning])
    return kept


def _is_remark(rows: list[list[Cell]], index: int, layout: Layout, text: str) -> bool:
    """For a row of one cell. That may also be a machine, or an order above its steps."""
    if layout.sheet in ("Orders", "Machines"):
        return len(text.split()) > 4 and not any(rows[index - 1]) and index > layout.header_row
    key = next((i for i, role in enumerate(layout.columns) if role in ("Order", "Product")), None)
    below = rows[index + 1] if index + 1 < len(rows) else []
    heads_steps = key is not None and any(below[key + 1 :]) and not cell_text(below[key])
    return not heads_steps and len(text.split()) > 2


def _sums_up(rows: list[list[Cell]], kept: list[int], index: int, figures: set[int]) -> bool:
    """For a last row without a label."""
    if len(kept) < 2 or any(any(row) for row in rows[index + 1 : index + 2]):
        return False

    def amount(row: list[Cell], column: int) -> float:
        with suppress(CellError, IndexError):
            return parse_duration(row[column], ".")[0]
        return 0

    totals = {column: total for column in figures if (total := amount(rows[index], column))}
    sums = {column: sum(amount(rows[i], column) for i in kept) for column in totals}
    return bool(totals) and all(abs(sums[c] - total) < 0.01 for c, total in totals.items())
