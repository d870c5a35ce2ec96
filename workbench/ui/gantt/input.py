"""The chart's mouse, wheel, keys and tooltips."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QNativeGestureEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from workbench.ui.gantt.view import GanttView
from workbench.ui.plan.facts import earlier_place, operation_facts, order_facts, punctuality
from workbench.ui.text import tooltip

_ZOOM_PER_NOTCH = 1.25
_NOTCH = 120
_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_ARROWS = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, -1),
    _Key.Key_Down: (0, 1),
}


class GanttInput(QObject):
    def __init__(self, chart: GanttView) -> None:
        super().__init__(chart)
        self._chart = chart
        self._held_at: QPointF | None = None
        self._dragging = False
        chart.installEventFilter(self)
        chart.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent):
            return event.type() == QEvent.Type.KeyPress and self._key(event)
        if isinstance(watched, GanttView):
            return False
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._wheel(event)
        elif isinstance(event, QHelpEvent):
            text = self._tooltip(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), text, self._chart.viewport())
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._chart.zoom(1 + event.value(), self._chart.in_bars(event.position()).x())
        else:
            return False
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        chart, position, kind = self._chart, event.position(), event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self._held_at, self._dragging = position, False
        elif kind == QEvent.Type.MouseButtonDblClick:
            chart.zoom_to_order()
        elif self._held_at is None:
            return
        elif kind == QEvent.Type.MouseMove:
            moved = self._held_at - position
            if self._dragging or moved.manhattanLength() >= QApplication.startDragDistance():
                self._held_at, self._dragging = position, True
                chart.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
                chart.pan(moved.x(), moved.y())
        else:
            self._held_at = None
            chart.viewport().unsetCursor()
            if not self._dragging:
                chart.workspace.select(self._picked(position))

    def _picked(self, position: QPointF) -> int | None:
        """A click on a row's name picks its first operation in view."""
        chart, row = self._chart, self._named_row(position)
        if chart.scene and row is not None:
            return chart.scene.rows.hit(row, chart.camera.begin, float("inf"))
        return chart.operation_at(position)

    def _named_row(self, position: QPointF) -> int | None:
        point, camera = self._chart.in_bars(position), self._chart.camera
        row = camera.row_at(point.y())
        return row if point.x() < 0 <= point.y() and row < camera.row_count else None

    def _wheel(self, event: QWheelEvent) -> None:
        chart, held, turn = self._chart, event.modifiers(), event.angleDelta()
        point = chart.in_bars(event.position())
        factor = _ZOOM_PER_NOTCH ** ((turn.y() or turn.x()) / _NOTCH)
        if held == _Modifier.ControlModifier | _Modifier.ShiftModifier:
            chart.stretch_rows(factor)
        elif held & _Modifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            chart.pan(-(turn.x() + turn.y()), 0)
        elif held & _Modifier.ControlModifier or point.y() < 0 or not chart.camera.most_top:
            chart.zoom(factor, point.x())
        else:
            chart.pan(0, -turn.y() / _NOTCH * 3 * chart.camera.readable_row)

    def _key(self, event: QKeyEvent) -> bool:
        chart, camera, scene = self._chart, self._chart.camera, self._chart.scene
        if scene is None or event.key() not in _ARROWS:
            return False
        right, down = _ARROWS[_Key(event.key())]
        layout, step = scene.plan.layout, scene.selected
        if event.modifiers() & _Modifier.ShiftModifier:
            chart.pan(right * camera.width / 8, down * camera.height / 8)
            return True
        if step is None:
            step = scene.rows.across(camera.rows.start - 1, camera.begin, 1)
        elif right:
            step = scene.rows.along(step, right)
        else:
            middle = (layout.start[step] + layout.end[step]) / 2
            step = scene.rows.across(int(scene.rows.of_step[step]), middle, down)
        if step is not None:
            chart.workspace.select(step)
        return True

    def _tooltip(self, position: QPointF) -> str:
        chart = self._chart
        if chart.scene is None:
            return ""
        plan, row = chart.scene.plan, self._named_row(position)
        timeline, point = plan.timeline, chart.in_bars(position)
        if (index := chart.operation_at(position)) is not None:
            step = timeline.steps[index]
            facts = [*operation_facts(timeline, step), *earlier_place(plan, index)]
            facts += step.job.info.items()
            heading = f"{step.job.id} · operation {step.operation.id}"
            return _listing(heading, facts, punctuality(timeline, step.job))
        if row is not None and chart.by_machine:
            machine, load = plan.shop.machines[row], plan.loads[row]
            busy = f"Processing for {load.utilisation:.0%} of its working time"
            return tooltip(machine.group or "", machine.calendar or "", busy, heading=machine.id)
        if row is not None:
            job = plan.shop.jobs[row]
            return _listing(job.id, order_facts(timeline, job), punctuality(timeline, job))
        row, tick = chart.camera.row_at(point.y()), chart.camera.tick_at(point.x())
        if chart.by_machine and point.y() >= 0 and row < chart.camera.row_count:
            machine, when = plan.shop.machines[row], plan.clock.when
            for begin, end in machine.down:
                if begin <= tick < end:
                    return tooltip(f"{when(begin)} to {when(end)}", heading=f"{machine.id} is down")
        return ""


def _listing(heading: str, facts: list[tuple[str, str]], verdict: str) -> str:
    return tooltip(*(f"{name}: {value}" for name, value in facts), verdict, heading=heading)
