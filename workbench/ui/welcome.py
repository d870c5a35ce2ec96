"""The empty window: ways to get a shop."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from workbench.formats.examples import examples
from workbench.ui.opening import Opener
from workbench.ui.panels import column, holder, row, scrolling
from workbench.ui.text import ElidedLabel, label, tooltip

_MOST_RECENT_SHOWN = 5


class Choice(QPushButton):
    """A button with a title and a line under it."""

    def __init__(self, title: str, note: str, do: Callable[[], None]) -> None:
        super().__init__()
        self.setProperty("role", "choice")
        self.setAccessibleName(title)
        self.setToolTip(tooltip(note, heading=title))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAutoDefault(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._lines = column(ElidedLabel(title, "heading"), ElidedLabel(note, "muted"), spacing=2)
        self._lines.setContentsMargins(14, 10, 14, 10)
        self.setLayout(self._lines)
        self.clicked.connect(lambda: do())

    def sizeHint(self) -> QSize:
        return self._lines.sizeHint()


class Welcome(QWidget):
    def __init__(self, opener: Opener, ways: dict[QAction, str], library: QAction):
        """`ways` lead to the planner's own shop, each with a line about it."""
        super().__init__()
        self._opener = opener
        ways = {**ways, library: "The public instances on which researchers compare solvers."}
        *own, public = (Choice(way.iconText(), note, way.trigger) for way, note in ways.items())
        samples = [
            Choice(example.title, example.description, partial(opener.open_file, example.path))
            for example in examples()
        ]
        self._recent = column()
        self._recent_column = holder(column(label("Recent files", "heading"), self._recent, None))
        self._recent_column.setFixedWidth(300)
        first = column(label("Your own shop", "heading"), *own)
        second = column(label("Or try an example", "heading"), *samples, public)
        left = holder(column(first, second, None, spacing=20))
        pitch = "Open your orders, press Solve, and get a plan that keeps every shift and rule."
        heading = column(label("Shop Workbench", "banner"), label(pitch, "muted", wrap=True))
        choices = row(left, self._recent_column, spacing=24)
        page = holder(column(heading, choices, margin=12, spacing=24))
        page.setMaximumWidth(920)
        centred = row(None, None)
        centred.insertWidget(1, page, 8)
        self.setLayout(column(scrolling(holder(column(None, centred, None, None)))))
        opener.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        for old in self._recent_column.findChildren(Choice):
            old.hide()
            old.deleteLater()
        files = [Path(name) for name in self._opener.recent_files[:_MOST_RECENT_SHOWN]]
        for file in files:
            open_it = partial(self._opener.open_file, file)
            self._recent.addWidget(Choice(file.name, str(file.parent), open_it))
        self._recent_column.setVisible(bool(files))
