"""A table on paper: column widths, and a strip for each row."""

from collections.abc import Iterator

from workbench.model.clock import Clock
from workbench.reports import palette
from workbench.reports.document import BODY_WIDTH, Column, Row, Table, cell_text
from workbench.reports.drawing import (
    Box,
    Drawing,
    Shape,
    Text,
    one_line,
    rule,
    text_width,
    wrapped,
)

_SIZE = 8
_LINE_HEIGHT = 10
_PADDING = 5
_MOST_LINES = 12
_SHARE_WIDTH = 170


class PrintedTable:
    def __init__(self, table: Table, clock: Clock) -> None:
        self.table = table
        # Rows that are ticked off with a pen need more room.
        self.row_height = 17 if table.columns[-1].kind == "tick_box" else 13
        self.values = [*table.rows, *([table.total] if table.total else [])]
        self.texts = [
            [one_line(cell_text(v, c.kind, clock)) for v, c in zip(row, table.columns, strict=True)]
            for row in self.values
        ]
        natural = [self._natural_width(index) for index in range(len(table.columns))]
        self.widths = _fitted(natural)
        # Numbers end short of their column's edge, so that they do not run into the next text.
        self.ends = [
            (width + min(width, need)) / 2 for width, need in zip(self.widths, natural, strict=True)
        ]

    def header(self) -> Drawing:
        strip, x = Drawing(BODY_WIDTH, 15), 0.0
        for column, width, end in zip(self.table.columns, self.widths, self.ends, strict=True):
            size = min(_SIZE, (width - _PADDING) / text_width(column.title, 1, bold=True))
            title = Text(x + _PADDING, 7, column.title, size, palette.MUTED, bold=True)
            strip.shapes.append(_aligned(title, column, end))
            x += width
        strip.shapes.append(rule(0, BODY_WIDTH, 14.5, palette.MUTED))
        return strip

    def rows(self) -> Iterator[Drawing]:
        for index, (values, texts) in enumerate(zip(self.values, self.texts, strict=True)):
            yield self._row(values, texts, index)

    def _row(self, values: Row, texts: list[str], index: int) -> Drawing:
        is_total, middle = index == len(self.table.rows), self.row_height / 2
        shapes: list[Shape] = []
        x, most_lines = 0.0, 1
        for column, width, end, value, text in zip(
            self.table.columns, self.widths, self.ends, values, texts, strict=True
        ):
            if column.kind == "tick_box":
                shapes.append(Box(x + _PADDING + 4, middle - 4.5, 9, 9, palette.PAPER, palette.INK))
            elif column.kind == "share" and text:
                left, room = x + _PADDING + 28, width - 2 * _PADDING - 28
                shapes += [
                    Text(left - 5, middle, text, _SIZE, align="end", bold=is_total),
                    Box(left, middle - 3.5, room, 7, palette.OFF_SHIFT),
                    Box(left, middle - 3.5, room * value, 7, palette.PROCESSING),
                ]
            elif text:
                ink = palette.LATE if column.kind == "late" else palette.INK
                lines = wrapped(text, width - 2 * _PADDING + 0.01, _SIZE, _MOST_LINES)
                most_lines = max(most_lines, len(lines))
                for number, line in enumerate(lines):
                    y = middle + number * _LINE_HEIGHT
                    cell = Text(x + _PADDING, y, line, _SIZE, ink, bold=is_total)
                    shapes.append(_aligned(cell, column, end))
            x += width
        height = self.row_height + (most_lines - 1) * _LINE_HEIGHT
        if is_total:
            shapes.append(rule(0, BODY_WIDTH, 0, palette.MUTED))
        elif index % 2:
            shapes.insert(0, Box(0, 0, BODY_WIDTH, height, palette.PANEL))
        return Drawing(BODY_WIDTH, height, shapes)

    def _natural_width(self, index: int) -> float:
        column = self.table.columns[index]
        if column.kind == "share":
            return _SHARE_WIDTH
        widest = max((text_width(row[index], _SIZE) for row in self.texts), default=0)
        return max(widest, text_width(column.title, _SIZE, bold=True)) + 2 * _PADDING


def _aligned(text: Text, column: Column, width: float) -> Text:
    if not column.is_number:
        return text
    return text._replace(x=text.x + width - 2 * _PADDING, align="end")


def _fitted(natural: list[float]) -> list[float]:
    """Shares out spare room evenly. If room is short, only the widest columns give way."""
    spare = BODY_WIDTH - sum(natural)
    if spare >= 0:
        return [width + spare / len(natural) for width in natural]
    room, limit = float(BODY_WIDTH), 0.0
    for count, width in enumerate(sorted(natural)):
        limit = room / (len(natural) - count)
        if width > limit:
            break
        room -= width
    return [min(width, limit) for width in natural]
