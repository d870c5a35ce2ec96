"""A drawing as SVG, for a file of its own or inside a web page."""

from collections.abc import Iterator
from html import escape

from workbench.reports.drawing import FONTS, Area, Box, Dot, Drawing, Inset, Line, Text, one_line
from workbench.reports.palette import PAPER

FONT_FAMILY = ", ".join([*(f"'{name}'" for name in FONTS), "sans-serif"])


def svg_of(drawing: Drawing) -> str:
    width, height = f"{drawing.width:.0f}", f"{drawing.height:.0f}"
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{FONT_FAMILY}" '
        f'role="img" aria-label="{_escaped(drawing.title)}">'
    )
    paper = _box(Box(0, 0, drawing.width, drawing.height, PAPER))
    return "\n".join([opening, paper, *_elements(drawing), "</svg>\n"])


def _elements(drawing: Drawing) -> Iterator[str]:
    for shape in drawing.shapes:
        match shape:
            case Box():
                yield _box(shape)
            case Line():
                yield _line(shape)
            case Area():
                yield f'<polygon points="{_points(shape.corners)}" fill="{shape.fill}"/>'
            case Dot():
                yield _dot(shape)
            case Text():
                yield _text(shape)
            case Inset():
                yield f'<g transform="translate({shape.x:.2f} {shape.y:.2f})">'
                yield from _elements(shape.drawing)
                yield "</g>"


def _box(box: Box) -> str:
    outline = f' stroke="{box.outline}" stroke-width="0.4"' if box.outline else ""
    closing = f"><title>{_escaped(box.tip)}</title></rect>" if box.tip else "/>"
    return (
        f'<rect x="{box.x:.2f}" y="{box.y:.2f}" width="{box.width:.2f}" '
        f'height="{box.height:.2f}" fill="{box.fill or "none"}"{outline}{closing}'
    )


def _dot(dot: Dot) -> str:
    closing = f"><title>{_escaped(dot.tip)}</title></circle>" if dot.tip else "/>"
    return (
        f'<circle cx="{dot.x:.2f}" cy="{dot.y:.2f}" r="{dot.radius:g}" fill="{dot.fill}" '
        f'stroke="{dot.outline}" stroke-width="0.8"{closing}'
    )


def _points(points: tuple[tuple[float, float], ...]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


def _line(line: Line) -> str:
    return (
        f'<polyline points="{_points(line.points)}" fill="none" stroke="{line.colour}" '
        f'stroke-width="{line.width:g}" stroke-linejoin="bevel"/>'
    )


def _text(text: Text) -> str:
    looks = f'font-size="{text.size:.3g}" fill="{text.colour}"'
    if text.align != "start":
        looks += f' text-anchor="{text.align}"'
    if text.bold:
        looks += ' font-weight="bold"'
    if text.upright:
        looks += f' transform="rotate(-90 {text.x:.2f} {text.y:.2f})"'
    # Without pointer-events, a label would hide the tip of the bar under it.
    return (
        f'<text x="{text.x:.2f}" y="{text.y + text.drop:.2f}" {looks} pointer-events="none">'
        f"{_escaped(text.text)}</text>"
    )


def _escaped(text: str) -> str:
    return escape(one_line(text))
