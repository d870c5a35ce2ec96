"""Lays a report out on pages, each a drawing."""

from collections.abc import Iterator

from workbench.reports import palette
from workbench.reports.document import (
    BODY_WIDTH,
    MARGIN,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    Block,
    Report,
    Section,
    Table,
    Tiles,
)
from workbench.reports.drawing import (
    Box,
    Drawing,
    Inset,
    Text,
    one_line,
    rule,
    shortened,
    text_width,
    wrapped,
)
from workbench.reports.printed_table import PrintedTable

_BOTTOM = PAGE_HEIGHT - MARGIN - 6
_HEADING_HEIGHT = 24
_GAP = 12
_MOST_ROWS_UNSPLIT = 20
_FEWEST_ROWS = 4
"""A table does not begin at the foot of a page with fewer."""


def pages_of(report: Report) -> Iterator[Drawing]:
    """One at a time, so that thousands of pages take no more memory than one."""
    flow = _Flow(report)
    if report.heading:
        flow.put(_title(report))
    for section in report.sections:
        yield from flow.add(section)
    yield flow.turn()


class _Flow:
    """Stacks strips down a page, and starts the next when one does not fit."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self.page, self.y, self.number = Drawing(PAGE_WIDTH, PAGE_HEIGHT), float(MARGIN), 1

    def add(self, section: Section) -> Iterator[Drawing]:
        heading = [_heading(section.title, section.note)] if section.title else []
        continued = _heading(section.title, "continued")
        must_turn = section.new_page
        for block in section.blocks:
            header, strips, together = self._strips(block)
            lead = [*heading, *header]
            for strip in strips:
                needed = sum(drawing.height for drawing in lead) + max(strip.height, together)
                if self.page.shapes and (must_turn or self.y + needed > _BOTTOM):
                    yield self.turn()
                    lead = [*(heading or [continued]), *header]
                for drawing in (*lead, strip):
                    self.put(drawing)
                heading, lead, together, must_turn = [], [], 0, False
            self.y += 4
        self.y += _GAP - 4

    def put(self, strip: Drawing) -> None:
        self.page.shapes.append(Inset(MARGIN, self.y, strip))
        self.y += strip.height

    def turn(self) -> Drawing:
        """The finished page."""
        page, y = self.page, PAGE_HEIGHT - MARGIN + 8
        footer = shortened(self.report.footer, BODY_WIDTH - 60, 7)
        page.shapes += [
            Text(MARGIN, y, footer, 7, palette.MUTED),
            Text(MARGIN + BODY_WIDTH, y, f"Page {self.number}", 7, palette.MUTED, "end"),
        ]
        self.page, self.y, self.number = Drawing(PAGE_WIDTH, PAGE_HEIGHT), MARGIN, self.number + 1
        return page

    def _strips(self, block: Block) -> tuple[list[Drawing], Iterator[Drawing], float]:
        """What is repeated on each page, the strips, and the height to keep together at first."""
        match block:
            case Table():
                table = PrintedTable(block, self.report.clock)
                rows = len(block.rows) + bool(block.total)
                together = rows if rows <= _MOST_ROWS_UNSPLIT else _FEWEST_ROWS
                return [table.header()], table.rows(), together * table.row_height
            case Tiles():
                return [], iter([_tiles(block)]), 0
            case str():
                return [], _paragraph(block), 0
        return [], iter([block]), 0


def _title(report: Report) -> Drawing:
    title = shortened(report.title, BODY_WIDTH, 20, bold=True)
    strip = Drawing(BODY_WIDTH, 26, [Text(0, 8, title, 20, palette.ACCENT, bold=True)])
    for text in report.heading:
        for line in wrapped(text, BODY_WIDTH, 8.5, most_lines=2):
            strip.shapes.append(Text(0, strip.height + 3, line, 8.5, palette.MUTED))
            strip.height += 12
    strip.height += 4
    return strip


def _heading(title: str, note: str) -> Drawing:
    title = shortened(title, BODY_WIDTH * 0.6, 13, bold=True)
    room = BODY_WIDTH - text_width(title, 13, bold=True) - 16
    strip = Drawing(BODY_WIDTH, _HEADING_HEIGHT)
    strip.shapes += [
        Text(0, 7, title, 13, palette.ACCENT, bold=True),
        Text(BODY_WIDTH, 8.5, shortened(note, room, 8.5), 8.5, palette.MUTED, "end"),
        rule(0, BODY_WIDTH, 17, palette.ACCENT, 0.8),
    ]
    return strip


def _paragraph(text: str) -> Iterator[Drawing]:
    for line in wrapped(one_line(text), BODY_WIDTH, 9, most_lines=30):
        yield Drawing(BODY_WIDTH, 13, [Text(0, 6, line, 9)])


def _tiles(block: Tiles) -> Drawing:
    gap, strip = 6, Drawing(BODY_WIDTH, 52)
    width = min((BODY_WIDTH + gap) / len(block.tiles) - gap, 190)
    room = width - 16
    size = min(15, *(room / text_width(tile.value, 1, bold=True) for tile in block.tiles))
    for index, tile in enumerate(block.tiles):
        x, ink = index * (width + gap), palette.LATE if tile.alarming else palette.INK
        note_size = min(7, room / (text_width(tile.note, 1) or 1))
        strip.shapes += [
            Box(x, 0, width, strip.height, palette.PANEL),
            Text(x + 8, 11, tile.label, 7.5, palette.MUTED),
            Text(x + 8, 26.5, tile.value, size, ink, bold=True),
            Text(x + 8, 42, tile.note, note_size, palette.MUTED),
        ]
    return strip
