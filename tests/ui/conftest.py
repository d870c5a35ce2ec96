import json
import multiprocessing
import queue
import threading
from typing import Literal

import pytest
from pydantic import Field
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit

from tests.ui.shops import document, run_of, schedule_of
from workbench.model.features import FEATURES
from workbench.plugin.registry import Plugin, Registry
from workbench.plugin.solver import Parameters, Solver
from workbench.ui.main_window import MainWindow


class Planner:
    """Uses a window as a person would."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.folder, self.window = qtbot, folder, None
        self.restart()

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def chart(self):
        return self.window.plan_tab.chart_panel.chart

    def restart(self):
        self.leave()
        self.window = MainWindow()
        self.window.showNormal()
        self.window.resize(1366, 768)
        self.settle()

    def leave(self):
        if self.window:
            self.window.close_unasked()
            self.window.deleteLater()
            self.window = None
            # No event loop runs here, and each window left over slows down later changes of style.
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def until(self, condition, seconds=10):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=seconds * 1000)

    def settle(self):
        self.until(lambda: self.window.background.idle)
        QApplication.processEvents()

    def press(self, *keys):
        for key in keys:
            if not self.window.isActiveWindow():
                self.window.activateWindow()
                self.until(self.window.isActiveWindow)
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))

    def type(self, editor, text):
        editor.setFocus()
        QTest.keySequence(editor, QKeySequence("Ctrl+A"))
        QTest.keyClicks(editor, text)

    def click(self, widget, point=None):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())

    def choose(self, box, name):
        for _ in range(box.count()):
            if box.currentData() != name:
                QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentData() == name

    def dialog(self, kind):
        def shown():
            return [each for each in self.window.findChildren(kind) if each.isVisible()]

        self.until(shown)
        return shown()[0]

    def name_file(self, path):
        dialog = self.dialog(QFileDialog)
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)
        self.settle()

    def write(self, shop_document=None, name="shop.json"):
        path = self.folder / name
        path.write_text(json.dumps(shop_document or document()))
        return path

    def open(self, path=None):
        self.press("Ctrl+O")
        self.name_file(path or self.write())

    def keep(self, run):
        number = self.window.store.save(run).id
        self.window.history.reload()
        self.settle()
        return number

    def reopen(self, number):
        history = self.window.history
        self.until(lambda: number in history.items)
        self.click(
            history.tree.viewport(), history.tree.visualItemRect(history.items[number]).center()
        )

    def show(self, run=None):
        self.reopen(self.keep(run or run_of()))
        self.settle()

    def point(self, tick, row):
        """`row` counts in rows, so 0.5 is the middle of the first."""
        chart, camera = self.chart, self.chart.camera
        return QPoint(
            round(chart.names_width + camera.x(tick)), round(chart.axis_height + camera.y(row))
        )

    def click_at(self, tick, row):
        self.click(self.chart.viewport(), self.point(tick, row + 0.5))

    def right_click(self, tick, row):
        """Returns the menu's entries by their text."""
        viewport, point = self.chart.viewport(), self.point(tick, row + 0.5)
        event = QContextMenuEvent(
            QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point)
        )
        QApplication.sendEvent(viewport, event)
        menu = QApplication.activePopupWidget()
        return {entry.text().replace("&", ""): entry for entry in menu.actions()}

    def pick(self, entry):
        menu = QApplication.activePopupWidget()
        self.click(menu, menu.actionGeometry(entry).center())

    def hold(self, origin, target):
        """Drags from one (tick, row) to another, and does not let go."""
        viewport = self.chart.viewport()
        first, self._held = (self.point(tick, row + 0.5) for tick, row in (origin, target))
        QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=first)
        QTest.mouseMove(viewport, self._held)
        self.settle()

    def let_go(self):
        QTest.mouseRelease(self.chart.viewport(), Qt.MouseButton.LeftButton, pos=self._held)

    def drag(self, origin, target):
        self.hold(origin, target)
        self.let_go()

    def submit(self, dialog):
        QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)

    def placements(self):
        return sorted(map(tuple, self.workspace.run.schedule.operations))

    def stored(self):
        """As (name, parent), the oldest first."""
        return [(run.name, run.parent) for run in reversed(self.window.store.runs())]

    def turn_wheel(self, point, notches, held=Qt.KeyboardModifier.NoModifier, target=None):
        turn, phase = QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        where, buttons = QPointF(point), Qt.MouseButton.NoButton
        event = QWheelEvent(where, where, QPoint(), turn, buttons, held, phase, False)
        QApplication.sendEvent(target or self.chart.viewport(), event)

    def colour_at(self, tick, row):
        return self.chart.viewport().grab().toImage().pixelColor(self.point(tick, row)).name()


@pytest.fixture
def planner(qtbot, tmp_path):
    """Fails the test that leaves a thread or a process behind its closed window."""
    threads, processes = set(threading.enumerate()), set(multiprocessing.active_children())
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    made = Planner(qtbot, tmp_path)
    yield made
    made.leave()
    assert set(threading.enumerate()) <= threads
    assert set(multiprocessing.active_children()) <= processes


class Knobs(Parameters):
    patience: int = Field(5, gt=0, le=9, description="Steps <without> gain.")
    rate: float = Field(1e-5, gt=0)
    greedy: bool = False
    start: Literal["cold", "warm"] = "warm"
    depth: int | None = None
    tidy: bool | None = None


class Able(Solver):
    name, parameters, features = "able", Knobs, frozenset(FEATURES)

    def solve(self, search):
        raise NotImplementedError


class Classic(Able):
    name, features = "classic", frozenset()


class Script:
    """Stands in for the worker process: a search does what the test says, when it says so."""

    def __init__(self):
        self._steps, self.asked = queue.SimpleQueue(), []

    def publish(self, **changes):
        self._steps.put(changes)

    def improve(self, placements, **changes):
        self.publish(status="running", placements=placements, **changes)

    def end(self, error=None):
        self._steps.put(error)

    def execute(self, run, initial, publish, stop_requested):
        self.asked.append((run, initial))
        while not (stop_requested() and self._steps.empty()):
            try:
                step = self._steps.get(timeout=0.01)
            except queue.Empty:
                continue
            if step is None:
                return
            if isinstance(step, Exception):
                raise step
            if "placements" in step:
                step["schedule"] = schedule_of(run.shop, step.pop("placements"))
            publish(**step)

    def close(self):
        pass


@pytest.fixture
def script(monkeypatch):
    """Name it before `planner`: the window lists the solvers when it is made."""
    registry, solvers, made = Registry([]), (Classic(), Able()), Script()
    registry.solvers |= {solver.name: solver for solver in solvers}
    registry.plugins = [Plugin("scripted", "1", {"solver": {s.name: s for s in solvers}})]
    for user in ("workbench.runs.request", "workbench.ui.solve.controls"):
        monkeypatch.setattr(f"{user}.installed", lambda: registry)
    monkeypatch.setattr("workbench.ui.solve.searcher.Worker", lambda: made)
    monkeypatch.setattr("workbench.ui.solve.searcher._POLL_MILLISECONDS", 10)
    monkeypatch.setattr("workbench.ui.solve.searcher._SECONDS_BETWEEN_LISTINGS", 0.05)
    monkeypatch.setattr("workbench.runs.following._SECONDS_BETWEEN_SAVES", 0.05)
    return made
