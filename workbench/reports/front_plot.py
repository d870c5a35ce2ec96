"""A front as a plot of its first two KPIs."""

from collections.abc import Iterator

from workbench.model.clock import Clock
from workbench.model.comparison import axis_of, place_in_front
from workbench.model.kpis import KPI_LABELS, kpi_text
from workbench.model.run import Run
from workbench.reports.drawing import Dot, Drawing, Line, Shape, Text, rule, text_width
from workbench.reports.palette import CHANGEOVER, INK, MUTED, PAPER, PROCESSING, RULE
from workbench.reports.value_axis import mark_text, round_marks

_SIZE = 8

Point = tuple[float, float]


def front_plot(run: Run, width: float, height: float) -> Drawing:
    clock, kpis = Clock(run.shop), list(run.objective.weights)
    across, up = (axis_of(kpi, clock) for kpi in kpis[:2])
    xs = [plan.kpis[kpis[0]] * across.factor for plan in run.front]
    ys = [plan.kpis[kpis[1]] * up.factor for plan in run.front]
    x_marks, y_marks = _marks(xs, width / 60), _marks(ys, height / 36)
    left = 26 + max(text_width(mark_text(mark), _SIZE) for mark in y_marks)
    right, top, bottom = width - 16, 8, height - 32

    def x_of(value: float) -> float:
        return left + (right - left) * (value - x_marks[0]) / (x_marks[-1] - x_marks[0])

    def y_of(value: float) -> float:
        return bottom - (bottom - top) * (value - y_marks[0]) / (y_marks[-1] - y_marks[0])

    shapes: list[Shape] = [
        Text((left + right) / 2, height - 7, across.title, 9, align="middle", bold=True),
        Text(6, (top + bottom) / 2, up.title, 9, align="middle", bold=True, upright=True),
    ]
    for mark in x_marks:
        shapes.append(Line(((x_of(mark), top), (x_of(mark), bottom)), RULE, 0.4))
        shapes.append(Text(x_of(mark), bottom + 9, mark_text(mark), _SIZE, MUTED, "middle"))
    for mark in y_marks:
        shapes.append(rule(left, right, y_of(mark), RULE, 0.4))
        shapes.append(Text(left - 5, y_of(mark), mark_text(mark), _SIZE, MUTED, "end"))
    points = [(x_of(x), y_of(y)) for x, y in zip(xs, ys, strict=True)]
    if len(kpis) == 2:
        shapes.append(Line(tuple(points), PROCESSING, 0.9))
    shapes += _plans(run, points, clock, right)
    title = f"{len(points)} plans by {across.title} and {up.title}"
    return Drawing(width, height, shapes, title)


def _marks(values: list[float], count: float) -> list[float]:
    room = (max(values) - min(values)) * 0.03
    least = min(values) - room if min(values) < 0 else max(min(values) - room, 0)
    return round_marks(least, max(values) + room, count, all(v == int(v) for v in values))


def _plans(run: Run, points: list[Point], clock: Clock, right: float) -> Iterator[Shape]:
    """Each has its number where there is room. The run's own plan comes last, to lie on top."""
    own = place_in_front(run)
    numbered = [] if own is None else [points[own]]
    for place in sorted(range(len(points)), key=lambda place: place == own):
        (x, y), figures = points[place], run.front[place].kpis
        facts = (f"{KPI_LABELS[k]} {kpi_text(k, figures[k], clock)}" for k in run.objective.weights)
        tip = " · ".join([f"Plan {place + 1}", *facts])
        if place == own:
            yield Dot(x, y, 5, CHANGEOVER, INK, tip)
            text = f"{place + 1}: this plan"
            x = min(x + 6, right - text_width(text, 9, bold=True))
            yield Text(x, y - 10, text, 9, bold=True)
            numbered.append((x + 25, y))
            continue
        yield Dot(x, y, 3, PROCESSING, PAPER, tip)
        if all(abs(x - a) > 20 or abs(y - b) > 13 for a, b in numbered):
            numbered.append((x, y))
            yield Text(x + 3, y - 7, str(place + 1), 7, MUTED)
