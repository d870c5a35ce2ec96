"""A against B: the choice of the two, their figures, and the operations that moved."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QMenu, QPushButton

from workbench.model.clock import Clock
from workbench.model.comparison import change_text, delay_text, moves_text, share_text
from workbench.model.kpis import KPI_LABELS, kpi_text
from workbench.ui.compare.points import Point
from workbench.ui.compare.state import Comparison
from workbench.ui.gantt.canvas import RIGHT
from workbench.ui.panels import column, holder, push_button, row
from workbench.ui.plan.lists import LazyTable, list_view
from workbench.ui.solve.chooser import Chooser
from workbench.ui.text import ElidedLabel, label, tooltip
from workbench.ui.words import SHORT_KPIS

_Role = Qt.ItemDataRole


class Differences(QFrame):
    picked = Signal(int)
    """With the index of an operation that moved."""

    def __init__(self, comparison: Comparison, deeds: list[QAction], exports: QMenu) -> None:
        super().__init__()
        self._comparison = comparison
        self._listed: list[tuple[Point, str]] = []
        self.a, self.b = Chooser("Plan A", 10), Chooser("Plan B", 10)
        self.a.setPlaceholderText("Click a plan to open it")
        self.b.setPlaceholderText("Make a second plan to compare with")
        self.a.activated.connect(lambda index: comparison.open(self._listed[index][0]))
        self.b.activated.connect(lambda index: comparison.choose_rival(self._listed[index][0]))
        choices = QGridLayout()
        choices.setSpacing(4)
        choices.setColumnStretch(1, 1)
        for index, (letter, box) in enumerate((("A", self.a), ("B", self.b))):
            choices.addWidget(label(letter, "heading"), index, 0)
            choices.addWidget(box, index, 1)

        self.cells = {kpi: [ElidedLabel() for _ in range(4)] for kpi in KPI_LABELS}
        heads = [ElidedLabel(text, "caption") for text in ("", "A", "B", "A against B")]
        grid = QGridLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for line, cells in enumerate((heads, *self.cells.values())):
            for index, cell in enumerate(cells):
                grid.addWidget(cell, line, index)
                if index:
                    cell.setAlignment(RIGHT)
        self._figures = holder(grid)

        self.summary = label(role="heading", wrap=True)
        self._direction = label("From B to A:", "caption")
        self._model = LazyTable(self._cell, self, columns=3)
        self.moves = list_view(self._model, "Operations that moved")
        self.moves.setProperty("role", "spaced")
        header = self.moves.horizontalHeader()
        header.setResizeContentsPrecision(60)
        for index in (0, 2):
            header.setSectionResizeMode(index, header.ResizeMode.ResizeToContents)
        self.moves.clicked.connect(self._pick)
        self.moves.activated.connect(self._pick)
        self.export = QPushButton("Export")
        self.export.setMenu(exports)
        buttons = row(*map(push_button, deeds), None, self.export)
        layout = column(choices, self._figures, self.summary, self._direction, margin=8)
        layout.addWidget(self.moves, 1)
        layout.addLayout(buttons)
        self.setProperty("role", "card")
        self.setLayout(layout)
        comparison.changed.connect(self._follow)
        comparison.paired.connect(self._follow_pair)

    def _follow(self) -> None:
        comparison = self._comparison
        runs = reversed(comparison.series.values())
        listed = [(point, each.name(point.place)) for each in runs for point in each.points]
        points = [point for point, _ in listed]
        box: QComboBox
        for box, point in ((self.a, comparison.shown), (self.b, comparison.rival)):
            if listed != self._listed:
                box.clear()
                box.addItems([name for _, name in listed])
            box.setCurrentIndex(points.index(point) if point in points else -1)
        self._listed = listed
        self.b.setEnabled(comparison.rival is not None)
        self._figures.setVisible(comparison.shown is not None)
        if comparison.shown and comparison.workspace.shop:
            b = comparison.kpis(comparison.rival) if comparison.rival else None
            self._show_figures(
                comparison.kpis(comparison.shown), b, Clock(comparison.workspace.shop)
            )

    def _show_figures(self, a: dict[str, float], b: dict[str, float] | None, clock: Clock) -> None:
        for kpi, cells in self.cells.items():
            texts, words = [SHORT_KPIS[kpi], kpi_text(kpi, a[kpi], clock), "", ""], ""
            if b:
                words = change_text(kpi, b[kpi], a[kpi], clock)
                size = kpi_text(kpi, abs(a[kpi] - b[kpi]), clock)
                change = f"{'+' if a[kpi] > b[kpi] else '−'}{size}" if words else "same"
                texts[2:] = [kpi_text(kpi, b[kpi], clock), change]
                cells[3].set_role(("worse" if a[kpi] > b[kpi] else "better") if words else "muted")
            share = share_text(b[kpi], a[kpi]) if b else ""
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text)
                cell.setToolTip(tooltip(words, share, heading=KPI_LABELS[kpi]))
                cell.setVisible(kpi not in self._comparison.idle_kpis)

    def _follow_pair(self) -> None:
        pair = self._comparison.pair
        self.summary.setText(moves_text(pair.moves, len(pair.moved)) if pair else "")
        self._direction.setVisible(bool(pair and pair.moves))
        self._model.resize(len(pair.moves) if pair else 0)
        self.export.setEnabled(pair is not None)

    def _cell(self, line: int, index: int, role: int) -> Any:
        pair = self._comparison.pair
        if pair is None or line >= len(pair.moves):
            return None
        move, clock = pair.moves[line], pair.a.plan.clock
        before, after = move
        if role == _Role.DisplayRole:
            machines = (
                f"{before.machine} → {after.machine}" if move.changes_machine else after.machine
            )
            return (f"{after.job} · {after.operation}", machines, delay_text(move, clock))[index]
        if role == _Role.ToolTipRole:
            lines = (
                f"{letter}: {each.machine}, {clock.when(each.start)} to {clock.when(each.end)}"
                for letter, each in (("A", after), ("B", before))
            )
            return tooltip(*lines, heading=f"{after.job} · operation {after.operation}")
        return RIGHT if role == _Role.TextAlignmentRole and index == 2 else None

    def _pick(self, index: QModelIndex) -> None:
        if pair := self._comparison.pair:
            wanted, steps = pair.moves[index.row()].after[:2], pair.a.plan.timeline.steps
            found = (
                n for n, step in enumerate(steps) if (step.job.id, step.operation.id) == wanted
            )
            self.picked.emit(next(found))
