"""Tells a table's data from its blank rows, repeated headers, totals and footnotes."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache

from workbench.formats.sheets.columns import IGNORED, INFO, SHEETS, WIDE
from workbench.formats.sheets.numbers import parse_duration
from workbench.formats.sheets.roles import Layout, unit_row
from workbench.formats.sheets.tables import Cell, CellError, Table, cell_text
from workbench.formats.sheets.words import DITTO, is_nothing, is_total

_DATA = "data"
_MOST_ROWS_SUMMED = 200
_FOOTER = re.compile(
    r"[-=_*~+|: ]{3,}$|```|#\s|//"
    r"|\(?\d+\s+(?:rows?|records?|zeilen|datensätze|lignes|filas|registros)\b"
    r"|[-*( ]*(?:(?:page|seite|p[áa]gina)\s+\d"
    r"|(?:printed|exported|generated|created|gedruckt|erstellt|exportiert|imprimé|édité|impreso"
    r"|generado|end of|ende de[rs]|fin d[eu]l?)\b"
    r"|(?:source|notes?|stand|quelle|hinweis|fuente|nota)\s?:)",
    re.I,
)


@lru_cache(maxsize=256)
def may_pass_for_no_data(text: str) -> bool:
    """Whether a row that begins with this text could be left out."""
    return is_total(text) or bool(_FOOTER.match(text))


def filled_rows(table: Table, layout: Layout) -> list[list[Cell]]:
    """The table's rows, none shorter than the headers, with merges and dittos repeated."""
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
    for index in range(layout.header_row + 1, len(rows)):
        if not DITTO.isdisjoint(rows[index]):
            pairs = zip(rows[index], [*rows[index - 1], *rows[index]], strict=False)
            rows[index] = [above if cell in DITTO else cell for cell, above in pairs]
    return rows


def data_rows(table: Table, layout: Layout, left_out: Callable[[int, str], None]) -> list[int]:
    """The indexes of the rows that hold data. `left_out` hears of totals and remarks."""
    sieve = _Sieve(table, layout)
    first = layout.header_row + bool(unit_row(table, layout.header_row))
    for index in range(first, len(table.rows)):
        verdict = sieve.judge(index)
        if verdict == _DATA:
            sieve.kept.append(index)
        elif verdict:
            left_out(index, verdict)
    return sieve.kept


class _Sieve:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.kept: list[int] = []
        self._rows, self._layout = table.rows, layout
        roles, sheet = list(enumerate(layout.columns)), SHEETS[layout.sheet or ""]
        kinds = {i: column.kind for i, role in roles if (column := sheet.column(role))}
        self._known = [i for i, role in roles if role not in (INFO, IGNORED)]
        self._figures = {i for i in self._known if kinds.get(i) in ("number", "duration", None)}
        self._names = [i for i in self._known if i not in self._figures]
        self._machines = [i for i in self._names if kinds[i] == "machines"]
        self._key = next((i for i, role in roles if role in ("Order", "Product")), None)
        self._is_list = sheet.name in ("Orders", "Machines")
        above = table.rows[: layout.header_row]
        self._above = {tuple(filter(None, map(cell_text, row))) for row in above} - {()}
        self._titles = {texts[0] for texts in self._above}

    def judge(self, index: int) -> str:
        """_DATA, what else the row is, or nothing if that is not worth a word."""
        row = self._rows[index]
        beginning = next(filter(None, map(cell_text, row)), "")
        if not beginning or self._layout.sheet == "Settings":
            return beginning and _DATA
        suspect = beginning in self._titles or may_pass_for_no_data(beginning)
        machine = row[self._machines[0]] if self._machines and self._machines[0] < len(row) else ""
        if not suspect and cell_text(machine) not in ("", "-", beginning):
            return _DATA
        return self._look_closer(index, beginning)

    def _look_closer(self, index: int, beginning: str) -> str:
        texts = [*map(cell_text, self._rows[index]), *[""] * len(self._layout.columns)]
        filled = tuple(filter(None, texts))
        if all(map(is_nothing, filled)):
            return ""
        if filled in self._above and (len(filled) > 1 or not self._is_list):
            return ""
        telling = [texts[i] for i in self._machines or self._names]
        named = [text for text in telling if not is_nothing(text) and text != beginning]
        # A totals row may add up the step numbers too.
        added_up = not self._machines and beginning.isalpha() and all(map(str.isdecimal, named))
        if is_total(beginning) and (not named or (added_up and self._stands_alone(index))):
            return "a total"
        if _FOOTER.match(beginning) and (not named or all(map(_FOOTER.match, filled))):
            return "a remark"
        if not any(texts[i] for i in self._known):
            return "a remark"
        if len(filled) == 1 and self._is_sentence(index, beginning):
            return "a remark"
        unlabelled = not any(texts[i] for i in self._names)
        return "a total" if unlabelled and self._is_sum(index) else _DATA

    def _is_sum(self, index: int) -> bool:
        """For a row without a label: of the order above it, or as the last row of all."""
        rows = self._rows
        # Without a Machine column, such a row may be a step that happens to match.
        if self._machines and _sums_up(rows, self._last_order(), index, self._figures):
            return True
        is_last = not any(any(row) for row in rows[index + 1 : index + 2])
        return is_last and len(self.kept) > 1 and _sums_up(rows, self.kept, index, self._figures)

    def _last_order(self) -> list[int]:
        """The kept rows of the latest order or product, whose name may be filled down."""
        if self._key is None:
            return []
        name, count = "", 0
        for seen, index in enumerate(reversed(self.kept[-_MOST_ROWS_SUMMED:]), 1):
            row = self._rows[index]
            if own := cell_text(row[self._key]) if self._key < len(row) else "":
                if name and own != name:
                    break
                name, count = own, seen
        return self.kept[len(self.kept) - count :]

    def _is_sentence(self, index: int, text: str) -> bool:
        """For a row of one cell. That may also be a machine, or an order above its steps."""
        if self._is_list:
            return len(text.split()) > 4 and not any(self._rows[index - 1])
        return len(text.split()) > 2 and self._stands_alone(index)

    def _stands_alone(self, index: int) -> bool:
        """False if a row beside it belongs to the same order."""
        key = self._key or 0
        above, own, below = (
            cell_text(row[key]) if key < len(row) and any(row) else None
            for row in [*self._rows[max(index - 1, 0) : index + 2], [], []][:3]
        )
        return below not in ("", own) and above != own


def _sums_up(rows: list[list[Cell]], kept: list[int], index: int, figures: set[int]) -> bool:
    def amount(row: list[Cell], column: int) -> float:
        with suppress(CellError, IndexError):
            return parse_duration(row[column], ".")[0]
        return 0

    totals = {column: total for column in figures if (total := amount(rows[index], column))}
    sums = {column: sum(amount(rows[i], column) for i in kept) for column in totals}
    return bool(totals) and all(abs(sums[c] - total) < 0.01 for c, total in totals.items())
