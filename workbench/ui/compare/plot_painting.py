"""The scales of the plot of plans, and its paint."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from workbench.reports.value_axis import mark_text, round_marks
from workbench.ui.compare.points import Point, Series
from workbench.ui.compare.state import Comparison
from workbench.ui.gantt.canvas import CENTRE, RIGHT, Canvas, bar_colours

_FRONT_COLOURS = (5, 6, 8, 9, 4, 10)
"""Of the bars' colours, those that show well as thin lines on both light and dark paper."""
_BADGE = 9
_WIDEST_NAME = 220


class Scale:
    """The part of an axis that is in view. `start` and `share` are parts of the whole."""

    def __init__(self, values: list[float], start: float, share: float, count: float) -> None:
        least, most = min(values), max(values)
        room = (most - least) * 0.1 or abs(most) * 0.05 or 1
        whole = most - least + 2 * room
        self.begin, self.span = least - room + start * whole, whole * share
        end, is_whole = self.begin + self.span, all(value == int(value) for value in values)
        first = max(self.begin, min(least, 0))
        self.marks = [m for m in round_marks(self.begin, end, count, is_whole) if first <= m <= end]

    def share(self, value: float) -> float:
        return (value - self.begin) / self.span


class Frame:
    def __init__(
        self, values: list[tuple[float, float]], view: QRectF, size: QSize, metrics: QFontMetrics
    ) -> None:
        self.x = Scale([x for x, _ in values], view.x(), view.width(), size.width() / 65)
        self.y = Scale([y for _, y in values], view.y(), view.height(), size.height() / 45)
        line = metrics.height()
        widths = (metrics.horizontalAdvance(mark_text(mark)) for mark in self.y.marks)
        left = line + 18 + max(widths, default=0)
        self.area = QRectF(left, 6, size.width() - left - 10, size.height() - 2 * line - 18)

    def place(self, x: float, y: float) -> QPointF:
        area = self.area
        return QPointF(
            area.left() + self.x.share(x) * area.width(),
            area.bottom() - self.y.share(y) * area.height(),
        )


class PlotPainter:
    """Each run is named beside its mark where there is room, so colour is never all."""

    def __init__(self, canvas: Canvas, frame: Frame, places: dict[Point, QPointF]) -> None:
        self._canvas, self._frame, self._places = canvas, frame, places
        self._painter, self._theme = canvas.painter, canvas.theme
        self._lines: list[QPointF] = []
        """Spots along the fronts' lines, which names keep clear of."""

    def paint_axes(self, across: str, up: str, height: int) -> None:
        canvas, frame, theme = self._canvas, self._frame, self._theme
        area, line = frame.area.toRect(), canvas.metrics.height()
        for mark in frame.x.marks:
            x = round(frame.place(mark, 0).x())
            canvas.fill(theme.grid, x, area.top(), 1, area.height())
            box = QRectF(x - 60, area.bottom() + 4, 120, line)
            canvas.text(theme.muted, box, mark_text(mark), CENTRE)
        for mark in frame.y.marks:
            y = round(frame.place(0, mark).y())
            canvas.fill(theme.grid, area.left(), y, area.width(), 1)
            box = QRectF(0, y - line / 2, area.left() - 6, line)
            canvas.text(theme.muted, box, mark_text(mark), RIGHT)
        canvas.fill(theme.line, area.left(), area.top(), 1, area.height())
        canvas.fill(theme.line, area.left(), area.bottom(), area.width(), 1)
        box = QRectF(area.left(), height - line - 3, area.width(), line)
        canvas.text(theme.ink, box, across, CENTRE)
        self._painter.save()
        self._painter.rotate(-90)
        canvas.text(theme.ink, QRectF(-area.bottom(), 5, area.height(), line), up, CENTRE)
        self._painter.restore()

    def paint_plans(self, comparison: Comparison, hovered: Point | None) -> None:
        theme, places = self._theme, self._places
        self._painter.setClipRect(self._frame.area)
        colours, fronts = {}, [each for each in comparison.series.values() if each.is_front]
        for index, front in enumerate(fronts):
            colour = bar_colours(theme)[_FRONT_COLOURS[index % len(_FRONT_COLOURS)]]
            colours[front.created] = colour
            # On other KPIs than its own, a front is a cloud and not a curve.
            if set(front.objective.weights) == set(comparison.axes):
                corners = ((places[p].x(), places[p].y()) for p in front.points)
                self._canvas.line(QPen(QColor(colour), 1.5), *corners)
                self._lines += _along([places[point] for point in front.points])
            for point in front.points:
                self._disc(places[point], 4.5, colour)
        for point, at in places.items():
            if point.created not in colours:
                self._canvas.due_mark(at.x(), at.y(), False)
        if hovered in places:
            self._disc(places[hovered], 7, colours.get(hovered.created, theme.ink))
        badges = (("B", comparison.rival, theme.muted), ("A", comparison.shown, theme.accent))
        for letter, marked, colour in badges:
            if marked in places:
                at = places[marked]
                self._disc(at, _BADGE + 1, colour)
                self._canvas.text(theme.paper, _square(at, _BADGE), letter, CENTRE)
        self._paint_names(list(comparison.series.values())[::-1])

    def _disc(self, at: QPointF, radius: float, colour: str) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(QPen(QColor(self._theme.paper), 1))
        self._painter.setBrush(QColor(colour))
        self._painter.drawEllipse(at, radius, radius)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _paint_names(self, runs: list[Series]) -> None:
        metrics, area = self._canvas.metrics, self._frame.area
        taken = [_square(at, 5) for at in self._places.values()]
        taken += [_square(at, 1) for at in self._lines]
        titles = Counter(series.title for series in runs)
        for series in runs:
            name = metrics.elidedText(series.title, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            if titles[series.title] > 1 and series.id:
                name = f"{name} (run {series.id})"
            width, height = metrics.horizontalAdvance(name) + 2, metrics.height()
            beside, above = _BADGE + 4, -height - _BADGE
            shifts: list[tuple[float, float]] = [(beside, -height / 2)]
            shifts += [(beside - 6, above + 2), (-width - beside, -height / 2)]
            shifts += [(-width / 2, above), (-width / 2, _BADGE), (-width - 5, _BADGE - 2)]
            shifts += [(-width - 5, above + 2), (beside - 6, _BADGE - 2)]
            points = series.points[:: max(len(series.points) // 6, 1)]
            boxes = (
                QRectF(self._places[point] + QPointF(*shift), QSize(width, height))
                for point in points
                if area.contains(self._places[point])
                for shift in shifts
            )
            free = (b for b in boxes if area.contains(b) and not any(map(b.intersects, taken)))
            if box := next(free, None):
                taken.append(box)
                self._canvas.text(self._theme.ink, box, name)


def _along(corners: list[QPointF]) -> Iterator[QPointF]:
    for start, end in pairwise(corners):
        count = min(int((end - start).manhattanLength() // 12), 100)
        yield from (start + (end - start) * (number / count) for number in range(1, count))


def _square(centre: QPointF, half: float) -> QRectF:
    return QRectF(centre.x() - half, centre.y() - half, 2 * half, 2 * half)
