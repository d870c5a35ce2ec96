"""The Gantt charts of A and B, one above the other, on one time axis and with one selection."""

from functools import partial

from PySide6.QtWidgets import QWidget

from workbench.ui.compare.state import Comparison
from workbench.ui.gantt.input import GanttInput
from workbench.ui.gantt.view import GanttView
from workbench.ui.panels import column
from workbench.ui.text import ElidedLabel
from workbench.ui.workspace import Workspace


class PairCharts(QWidget):
    """Operations that are the same in both are dimmed."""

    def __init__(self, comparison: Comparison) -> None:
        super().__init__()
        self._comparison, self._is_aligning = comparison, False
        self.charts = [GanttView(Workspace(self)) for _ in "AB"]
        self._names = [ElidedLabel(role="heading") for _ in "AB"]
        layout = column(spacing=0)
        for name, chart, other in zip(self._names, self.charts, self.charts[::-1], strict=True):
            GanttInput(chart)
            chart.show_ghosts(False)
            name.setContentsMargins(8, 2, 0, 0)
            layout.addWidget(name)
            layout.addWidget(chart, 1)
            chart.camera_moved.connect(partial(self._align, chart, other))
            chart.workspace.selection_changed.connect(partial(self._share_selection, chart))
        self.setLayout(layout)
        comparison.paired.connect(self._follow_pair)

    def select(self, index: int | None) -> None:
        for chart in self.charts:
            chart.workspace.select(index)

    def _share_selection(self, chart: GanttView) -> None:
        if not self._is_aligning:
            self.select(chart.workspace.selected)

    def _follow_pair(self) -> None:
        pair, self._is_aligning = self._comparison.pair, True
        if pair is None:
            for chart in self.charts:
                chart.workspace.show_shop(None)
        else:
            begins, ends = zip(pair.a.plan.layout.extent, pair.b.plan.layout.extent, strict=True)
            for letter, side, name, chart in zip(
                "AB", (pair.a, pair.b), self._names, self.charts, strict=True
            ):
                name.setText(f"{letter}: {side.name}")
                chart.workspace.show_shop(side.run.shop, run=side.run, plan=side.plan)
                chart.camera.set_extent(min(begins), max(ends), side.plan.due_span)
                chart.light(pair.moved if pair.moves else None)
        self._is_aligning = False
        self._align(*self.charts)

    def _align(self, leader: GanttView, follower: GanttView) -> None:
        if not self._is_aligning:
            self._is_aligning = True
            follower.camera.look_like(leader.camera)
            follower.refresh()
            self._is_aligning = False
