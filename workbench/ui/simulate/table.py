"""A table with headings, whose cells are worded only when they come into view."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView, QWidget

from workbench.ui.gantt.canvas import LEFT
from workbench.ui.plan.lists import Index

Cell = Callable[[int, int, int], Any]
"""Of a row, a column and a role."""

_Role, _ROOT = Qt.ItemDataRole, QModelIndex()
_WIDEST_COLUMN, _NARROWEST_COLUMN = 260, 56


class _Model(QAbstractTableModel):
    def __init__(self, cell: Cell, parent: QWidget) -> None:
        super().__init__(parent)
        self._cell, self.count, self.titles = cell, 0, list[str]()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.titles)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        return self._cell(index.row(), index.column(), role)

    def headerData(self, at: int, side: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if side != Qt.Orientation.Horizontal or at >= len(self.titles):
            return None
        if role == _Role.TextAlignmentRole:
            return LEFT
        return self.titles[at] if role == _Role.DisplayRole else None


class HeadedTable(QTableView):
    def __init__(self, name: str, cell: Cell, parent: QWidget) -> None:
        super().__init__(parent, showGrid=False, wordWrap=False)
        self._model = _Model(cell, self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setProperty("role", "spaced")
        self.setTabKeyNavigation(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setHighlightSections(False)
        across.setMinimumSectionSize(_NARROWEST_COLUMN)
        across.setMaximumSectionSize(_WIDEST_COLUMN)
        across.setResizeContentsPrecision(50)
        down.setMinimumSectionSize(1)
        down.setDefaultSectionSize(self.fontMetrics().height() + 6)
        down.hide()

    def fill(self, titles: Sequence[str], count: int) -> None:
        self._model.beginResetModel()
        self._model.titles, self._model.count = list(titles), count
        self._model.endResetModel()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)

    def fit_rows(self, most: int) -> None:
        """With room for a scroll bar, which a narrow window needs."""
        rows = min(self._model.count, most) * self.verticalHeader().defaultSectionSize()
        edges = (self.horizontalHeader(), self.horizontalScrollBar())
        self.setFixedHeight(rows + sum(edge.sizeHint().height() for edge in edges))
