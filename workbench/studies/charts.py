"""Three kinds of chart, as drawings: bars, lines and a heat map."""

from collections.abc import Callable, Mapping, Sequence

from workbench.reports.document import BODY_WIDTH
from workbench.reports.drawing import (
    Box,
    Dot,
    Drawing,
    Line,
    Shape,
    Text,
    rule,
    shortened,
    text_width,
)
from workbench.reports.palette import IDLE, INK, MUTED, PAPER, PROCESSING, RULE, text_colour_on
from workbench.reports.value_axis import mark_text, round_marks
from workbench.simulation.estimates import Estimate
from workbench.studies.tables import cell_text

_SIZE, _TOP, _ROW = 8.5, 30, 16
_LABEL_ROOM = 240
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#777777", INK)
MOST_LINES = len(_COLOURS)

Scale = Callable[[float], float]


def bars(title: str, axis: str, values: Mapping[str, Estimate], unit: str = "") -> Drawing:
    """With whiskers for the intervals."""
    left = 12 + min(_LABEL_ROOM, max(text_width(name, _SIZE) for name in values))
    bottom = _TOP + _ROW * len(values)
    ends = [0.0, *(end for each in values.values() for end in _ends(each))]
    marks, x_of = _axis(ends, 8, left, BODY_WIDTH - 60)
    shapes = _frame(title, axis, (left + BODY_WIDTH - 60) / 2, bottom)
    for mark in marks:
        shapes.append(Line(((x_of(mark), _TOP), (x_of(mark), bottom)), RULE, 0.4))
        shapes.append(Text(x_of(mark), bottom + 9, mark_text(mark) + unit, _SIZE, MUTED, "middle"))
    for at, (name, value) in enumerate(values.items()):
        y, (low, high) = _TOP + _ROW * (at + 0.5), map(x_of, _ends(value))
        begin, end = sorted((x_of(0), x_of(value.mean)))
        figure = f"{value.mean:.2f}{unit}" if unit else cell_text(value.mean, "figure")
        shapes += [
            Text(left - 6, y, shortened(name, _LABEL_ROOM, _SIZE), _SIZE, align="end"),
            Box(begin, y - 5, max(end - begin, 0.5), 10, IDLE, tip=name),
            Text(max(high, x_of(0)) + 5, y, figure, _SIZE),
        ]
        if value.ci95:
            shapes.append(rule(low, high, y, INK, 0.8))
            shapes += [Line(((x, y - 2.5), (x, y + 2.5)), INK, 0.8) for x in (low, high)]
    return Drawing(BODY_WIDTH, bottom + 36, shapes, title)


def lines(
    title: str, across: str, up: str, series: Mapping[str, Sequence[tuple[float, Estimate]]]
) -> Drawing:
    """Each has its name at its end, and whiskers for the intervals."""
    points, bottom = [point for line in series.values() for point in line], 230
    y_marks, y_of = _axis([end for _, y in points for end in _ends(y)], 6, bottom, _TOP)
    left = 28 + max(text_width(mark_text(mark), _SIZE) for mark in y_marks)
    right = BODY_WIDTH - 24 - min(_LABEL_ROOM, max(text_width(name, _SIZE) for name in series))
    x_marks, x_of = _axis([x for x, _ in points], 11, left, right)
    shapes = _frame(title, across, (left + right) / 2, bottom)
    shapes.append(Text(6, (_TOP + bottom) / 2, up, 9, MUTED, "middle", upright=True))
    for mark in y_marks:
        shapes.append(rule(left, right, y_of(mark), RULE, 0.4))
        shapes.append(Text(left - 5, y_of(mark), mark_text(mark), _SIZE, MUTED, "end"))
    shapes += [Text(x_of(m), bottom + 9, mark_text(m), _SIZE, MUTED, "middle") for m in x_marks]
    ordered = {name: sorted(line, key=lambda point: point[0]) for name, line in series.items()}
    colours, name_at = dict(zip(series, _COLOURS, strict=False)), -12.0
    for place, name in enumerate(sorted(colours, key=lambda name: -ordered[name][-1][1].mean)):
        line, colour = ordered[name], colours[name]
        corners = tuple((x_of(x), y_of(y.mean)) for x, y in line)
        shapes.append(Line(corners, colour, 1.2))
        for (x, y), corner in zip(line, corners, strict=True):
            shapes.append(Line(tuple((corner[0], y_of(end)) for end in _ends(y)), colour, 0.6))
            tip = f"{name}, {across} = {x:g}: {cell_text(y.mean, 'figure')}"
            shapes.append(Dot(*corner, 2.5, colour, PAPER, tip))
        name_at = max(min(corners[-1][1], bottom - 12 * (len(colours) - 1 - place)), name_at + 12)
        shapes.append(Line((corners[-1], (right + 14, name_at)), colour, 0.3))
        shapes.append(Text(right + 17, name_at, shortened(name, _LABEL_ROOM, _SIZE), _SIZE))
    return Drawing(BODY_WIDTH, bottom + 36, shapes, title)


def heat_map(title: str, down: str, across: str, cells: Mapping[tuple[str, str], float]) -> Drawing:
    """The darker, the better. The best has a frame."""
    rows, columns = (list(dict.fromkeys(key[side] for key in cells)) for side in (0, 1))
    left = 28 + min(_LABEL_ROOM, max(text_width(name, _SIZE) for name in rows))
    width, height = min(90, (BODY_WIDTH - left - 4) / len(columns)), 22
    bottom, least, most = _TOP + height * len(rows), min(cells.values()), max(cells.values())
    shapes = _frame(title, across, left + width * len(columns) / 2, bottom)
    shapes.append(Text(6, (_TOP + bottom) / 2, down, 9, MUTED, "middle", upright=True))
    for at, name in enumerate(rows):
        name = shortened(name, _LABEL_ROOM, _SIZE)
        shapes.append(Text(left - 5, _TOP + height * (at + 0.5), name, _SIZE, MUTED, "end"))
    for at, name in enumerate(columns):
        name = shortened(name, width, _SIZE)
        shapes.append(Text(left + width * (at + 0.5), bottom + 9, name, _SIZE, MUTED, "middle"))
    for (row, column), value in sorted(cells.items(), key=lambda cell: -cell[1]):
        x, y = left + width * columns.index(column), _TOP + height * rows.index(row)
        fill = _shade((most - value) / (most - least) if most > least else 0)
        figure, is_best = cell_text(value, "figure"), value == least
        tip = f"{down} = {row}, {across} = {column}: {figure}"
        shapes.append(Box(x, y, width, height, fill, PAPER, tip))
        if text_width(figure, _SIZE, is_best) < width:
            ink = text_colour_on(fill)
            shapes.append(
                Text(x + width / 2, y + height / 2, figure, _SIZE, ink, "middle", is_best)
            )
        if is_best:
            corners = ((x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y))
            shapes.append(Line(corners, INK, 1.6))
    return Drawing(BODY_WIDTH, bottom + 36, shapes, title)


def _frame(title: str, axis: str, middle: float, bottom: float) -> list[Shape]:
    return [
        Text(0, 14, shortened(title, BODY_WIDTH, 10, bold=True), 10, bold=True),
        Text(middle, bottom + 23, axis, 9, MUTED, "middle"),
    ]


def _axis(values: list[float], count: int, begin: float, end: float) -> tuple[list[float], Scale]:
    marks = round_marks(min(values), max(values), count, all(v == int(v) for v in values))
    return marks, lambda value: begin + (end - begin) * (value - marks[0]) / (marks[-1] - marks[0])


def _ends(value: Estimate) -> tuple[float, float]:
    return value.mean - (value.ci95 or 0), value.mean + (value.ci95 or 0)


def _shade(merit: float) -> str:
    share = 0.06 + 0.9 * merit**2  # Squared, as the differences near the best matter most.
    channels = (int(PROCESSING[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(each * share + 255 * (1 - share)):02x}" for each in channels)
