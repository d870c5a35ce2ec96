"""Pictures as plain shapes, which both SVG and Qt can render. Lengths are points, y points down."""

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal, NamedTuple

from workbench.reports.palette import INK

FONTS = ("Arial", "Helvetica", "Liberation Sans", "DejaVu Sans")
"""The first three share their widths, which `text_width` follows."""

Align = Literal["start", "middle", "end"]


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    fill: str | None
    outline: str | None = None
    tip: str = ""
    """Shown on hovering, where the format can do that."""


class Line(NamedTuple):
    points: tuple[tuple[float, float], ...]
    colour: str
    width: float = 0.5


class Area(NamedTuple):
    corners: tuple[tuple[float, float], ...]
    fill: str


class Dot(NamedTuple):
    x: float
    y: float
    radius: float
    fill: str
    outline: str
    tip: str = ""


class Text(NamedTuple):
    """One line. `y` is the middle of its capitals."""

    x: float
    y: float
    text: str
    size: float
    colour: str = INK
    align: Align = "start"
    bold: bool = False
    upright: bool = False
    """Turned to read from the bottom up."""

    @property
    def drop(self) -> float:
        """From the middle of its capitals to the baseline."""
        return 0.36 * self.size


class Inset(NamedTuple):
    x: float
    y: float
    drawing: "Drawing"


Shape = Box | Line | Area | Dot | Text | Inset


@dataclass
class Drawing:
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)
    title: str = ""
    """What it shows, for readers who cannot see it."""


def rule(left: float, right: float, y: float, colour: str, width: float = 0.5) -> Line:
    return Line(((left, y), (right, y)), colour, width)


# Layout must work without Qt, so widths are those of Arial by class of letter, in ems.
_CLASSES = {
    0.23: "ijl'|’",
    0.28: " !,./:;I[\\]ft·",
    0.34: '()-`r{}"*',
    0.5: "Jcksvxyz",
    0.59: "+<=>~×",
    0.67: "&ABEFKLPSTVXYZ",
    0.73: "CDHNRUw",
    0.78: "GOQ",
    0.84: "Mm",
    1.0: "%@W…→",
}
_EMS = {letter: ems for ems, letters in _CLASSES.items() for letter in letters}
_BOLD = 1.08
_BREAK = re.compile(r" (?!(?:h|(?:\d+ )?min)\b)")
"""A space, but not one inside "4 h 45 min"."""
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


def one_line(text: str) -> str:
    """Line breaks and control characters become spaces: XML forbids most of them."""
    return _UNPRINTABLE.sub(" ", text)


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _ems(text) * size * (_BOLD if bold else 1)


def shortened(text: str, room: float, size: float, bold: bool = False) -> str:
    """Cuts the middle out of a text that does not fit: ids often differ only at the end."""
    if text_width(text, size, bold) <= room:
        return text
    half = (room - text_width("…", size, bold)) / 2 / text_width("M", size, bold) * _ems("M")
    head, tail = _fitting(text, half), _fitting(text[::-1], half)
    return f"{text[:head]}…{text[len(text) - tail :]}"


def wrapped(text: str, room: float, size: float, most_lines: int) -> list[str]:
    """Breaks at spaces, or inside a word that is longer than a line."""
    lines: list[str] = []
    while text_width(text, size) > room:
        fits = max(1, _fitting(text, room / size))
        if len(lines) == most_lines - 1:
            return [*lines, f"{text[: max(1, fits - 2)]}…"]
        spaces = [found.start() for found in _BREAK.finditer(text, 1, fits + 12)]
        cut = max((at for at in spaces if at <= fits), default=fits)
        lines.append(text[:cut])
        text = text[cut:].lstrip()
    return [*lines, text]


def _fitting(text: str, ems: float) -> int:
    """How many of its first letters fit."""
    for count, letter in enumerate(text):
        ems -= _ems(letter)
        if ems < 0:
            return count
    return len(text)


@lru_cache(maxsize=2**14)
def _ems(text: str) -> float:
    return sum(_EMS.get(letter) or _ems_of_other(letter) for letter in text)


def _ems_of_other(letter: str) -> float:
    if letter.isascii():
        return 0.56
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    return 0.74 if letter.isupper() else 0.58
