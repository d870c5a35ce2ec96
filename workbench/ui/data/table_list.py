"""The list of tables, each with the number of its rows, or of its faults."""

from collections import Counter
from collections.abc import Iterable

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from workbench.formats.sheets import SHEETS
from workbench.ui.data.checking import Mark
from workbench.ui.data.draft import Draft
from workbench.ui.data.edits import has_fixed_rows
from workbench.ui.data.grid_model import RIGHT
from workbench.ui.icons import icon
from workbench.ui.text import tooltip
from workbench.ui.words import counted


class TableList(QTreeWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__(columnCount=2)
        self.setRootIsDecorated(False)
        self.setHeaderHidden(True)
        self.items: dict[str, QTreeWidgetItem] = {}
        self.setAccessibleName("Tables")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setIconSize(QSize(14, 14))
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("Changeovers 100,000") + 16)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.itemPressed.connect(lambda item: self.chosen.emit(item.text(0)))

    def follow(self, draft: Draft | None, marks: Iterable[Mark], current: str) -> None:
        grids = draft.grids if draft else {}
        if list(grids) != list(self.items):
            self.clear()
            self.items = {name: QTreeWidgetItem(self, [name]) for name in grids}
        faults = Counter(mark.place.table for mark in marks if mark.place)
        for name, item in self.items.items():
            assert draft
            grid = grids[name]
            count = faults[name] or (0 if has_fixed_rows(draft, grid) else len(grid.rows))
            item.setText(1, f"{count:,}" if count else "")
            item.setIcon(1, icon("fault", "late") if faults[name] else QIcon())
            item.setTextAlignment(1, RIGHT)
            item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 12))
            sizes = f"{counted(len(grid.rows), 'row')}, {counted(faults[name], 'fault')}"
            for column in (0, 1):
                item.setToolTip(column, tooltip(SHEETS[grid.sheet].help, sizes, heading=name))
        if current in self.items:
            self.setCurrentItem(self.items[current])
