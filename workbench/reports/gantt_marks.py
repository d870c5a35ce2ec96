"""What a Gantt chart shows besides its bars. The legend draws each mark as the chart does."""

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from workbench.reports import palette
from workbench.reports.drawing import Box, Line, Shape, Text, shortened, text_width

LEGEND_HEIGHT = 20

_SIZE = 7


class Mark(NamedTuple):
    label: str
    draw: Callable[[float, float, float, float], list[Shape]]
    """Takes x, y, width and height."""


def _filled(fill: str) -> Callable[[float, float, float, float], list[Shape]]:
    return lambda x, y, width, height: [Box(x, y, width, height, fill)]


def _changeover(x: float, y: float, width: float, height: float) -> list[Shape]:
    strokes = max(1, round(width / 2))
    zigzag = tuple((x + width * n / strokes, y + height * (1 - n % 2)) for n in range(strokes + 1))
    box = Box(x, y, width, height, palette.PAPER, palette.MUTED)
    return [box, Line(zigzag, palette.MUTED, 0.4)] if width >= 1.5 else [box]


def _down(x: float, y: float, width: float, height: float) -> list[Shape]:
    cross = ((x, y), (x + width, y + height)), ((x, y + height), (x + width, y))
    return [Box(x, y, width, height, palette.DOWN), *(Line(arm, palette.PAPER) for arm in cross)]


def _late(x: float, y: float, width: float, height: float) -> list[Shape]:
    thickness = min(2.0, height * 0.7)
    return [Box(x, y + (height - thickness) / 2, width, thickness, palette.LATE)]


def _pause(x: float, y: float, width: float, height: float) -> list[Shape]:
    return [Box(x, y + height * 0.42, width, height * 0.16, palette.MUTED)]


def _pin(x: float, y: float, width: float, height: float) -> list[Shape]:
    x += width / 2
    return [Line(((x, y), (x, y + height)), palette.INK, 0.8), Box(x - 1.6, y, 3.2, 3, palette.INK)]


def _now(x: float, y: float, width: float, height: float) -> list[Shape]:
    x += width / 2
    return [Line(((x, y), (x, y + height)), palette.ACCENT, 1.4)]


def _ghost(x: float, y: float, width: float, height: float) -> list[Shape]:
    return [Box(x, y, max(width, 0.3), height, palette.PAPER, palette.INK)]


MARKS = {
    "ghost": Mark("Where it was", _ghost),
    "unchanged": Mark("Unchanged", _filled(palette.UNCHANGED)),
    "late": Mark("Underlined: late order", _late),
    "changeover": Mark("Changeover", _changeover),
    "pause": Mark("Paused", _pause),
    "off_shift": Mark("Off shift", _filled(palette.OFF_SHIFT)),
    "down": Mark("Down", _down),
    "many": Mark("Several short operations", _filled(palette.MUTED)),
    "pin": Mark("Pinned", _pin),
    "now": Mark("Now", _now),
}


def legend(
    used: Collection[str], note: str, left: float, right: float, top: float
) -> Iterator[Shape]:
    x, middle = left, top + 12
    for name, mark in MARKS.items():
        if name in used:
            yield from mark.draw(x, middle - 4, 14, 8)
            yield Text(x + 18, middle, mark.label, _SIZE, palette.MUTED)
            x += 30 + text_width(mark.label, _SIZE)
    if note:
        yield Text(right, middle, shortened(note, right - x, _SIZE), _SIZE, palette.MUTED, "end")
