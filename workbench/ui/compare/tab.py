"""The Compare tab: the plot or the two charts, the differences beside them, the slider under."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QMenu, QStackedWidget, QWidget

from workbench.ui.actions import action, one_of
from workbench.ui.compare.charts import PairCharts
from workbench.ui.compare.deeds import Deeds
from workbench.ui.compare.differences import Differences
from workbench.ui.compare.plot import Plot
from workbench.ui.compare.slider import FrontSlider
from workbench.ui.compare.state import Comparison
from workbench.ui.panels import GAP, card, column, holder, push_button, row, splitter, tool_button
from workbench.ui.solve.chooser import Chooser
from workbench.ui.text import ElidedLabel, label
from workbench.ui.words import KPI_MEANINGS, SHORT_KPIS

_PLOT_HINT = "Click a plan to open it as A, right-click to make it B. The wheel zooms."
_CHARTS_HINT = "What is the same in both plans is pale. Click an operation to find it in both."


class CompareTab(QWidget):
    plan_wanted = Signal()
    wanted = Signal()

    def __init__(self, comparison: Comparison, deeds: Deeds, exports: QMenu) -> None:
        super().__init__()
        self._comparison, self._deeds = comparison, deeds
        self.views = one_of(
            self,
            action(self, "&All plans", "Ctrl+6", self._turn),
            action(self, "&Side by side", "Ctrl+7", self._turn),
        )
        self.show_plan = action(self, "Show A in the Plan tab", "Ctrl+8", self.plan_wanted.emit)
        self.show_plan.setIconText("Show plan A")
        self.across, self.up = Chooser("Across", 10), Chooser("Up", 10)
        for box in (self.across, self.up):
            for kpi, text in SHORT_KPIS.items():
                box.addItem(text, kpi)
            box.currentIndexChanged.connect(self._choose_axes)
        self.plot, self.charts = Plot(comparison), PairCharts(comparison)
        self.differences = Differences(comparison, [self.show_plan, deeds.keep], exports)
        self.slider = FrontSlider(comparison, deeds.back, deeds.forward)
        self.find_front = push_button(deeds.find_front)
        self.four_weights, self.generate = map(push_button, (deeds.four_weights, deeds.generate))
        self._lay_out()
        self.plot.activated.connect(self.plan_wanted)
        self.differences.picked.connect(self._show_operation)
        comparison.changed.connect(self._follow)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self._comparison.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._comparison.watch(False)

    def _lay_out(self) -> None:
        self._hint, self.advice = ElidedLabel(role="caption"), label(role="muted", wrap=True)
        title = label("No plans to compare yet", "title")
        for text in (title, self.advice):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        begin = push_button(self._deeds.find_front)
        begin.setProperty("role", "primary")
        invitation = column(None, title, self.advice, row(None, begin, None), None, spacing=14)
        self._empty = holder(invitation)
        self._pages = QStackedWidget()
        for page in (self._empty, self.plot, self.charts):
            self._pages.addWidget(page)
        switches = row(*map(tool_button, self.views), None, self._hint, margin=2, spacing=4)
        left = card(switches, self._pages, margin=3)

        lack = "This shop has no energy data. Give its machines a power in the Data tab, or:"
        self.offer = QFrame()
        self.offer.setProperty("role", "notice")
        self.offer.setLayout(row(ElidedLabel(lack), self.generate, None, margin=4))
        axes = (self.across, label("against", "muted"), self.up)
        top = row(*axes, self.find_front, self.four_weights, None)
        layout = column(top, self.offer)
        layout.addWidget(splitter(Qt.Orientation.Horizontal, {left: 690, self.differences: 460}), 1)
        layout.addWidget(self.slider)
        layout.setContentsMargins(0, GAP, 0, 0)
        self.setLayout(layout)

    def _choose_axes(self) -> None:
        """Choosing what the other axis shows swaps the two."""
        old, across, up = self._comparison.axes, self.across.currentData(), self.up.currentData()
        self._comparison.choose_axes(*(old[::-1] if across == up else (across, up)))

    def _turn(self) -> None:
        self.wanted.emit()
        self._follow()

    def _show_operation(self, index: int) -> None:
        self.views[1].trigger()
        self.charts.select(index)

    def _follow(self) -> None:
        comparison, idle = self._comparison, self._comparison.idle_kpis
        for box, kpi in zip((self.across, self.up), comparison.axes, strict=True):
            box.blockSignals(True)
            box.setCurrentIndex(box.findData(kpi))
            box.blockSignals(False)
            for name, meaning in KPI_MEANINGS.items():
                box.explain(name, idle.get(name, ""), refused=name in idle, more=meaning)
        self.offer.setVisible("energy" in idle)
        self.differences.setVisible(bool(comparison.series))
        self.show_plan.setEnabled(comparison.workspace.plan is not None)
        self.views[0].setEnabled(comparison.workspace.shop is not None)
        self.views[1].setEnabled(comparison.rival is not None)
        if comparison.rival is None:
            self.views[0].setChecked(True)
        across, up = (SHORT_KPIS[kpi].lower() for kpi in comparison.axes)
        self.advice.setText(
            f"Find the trade-off between {across} and {up}, and pick a plan by clicking on it.\n"
            "Each plan that you make with Solve appears here too."
        )
        page, hint = (self.plot, _PLOT_HINT) if comparison.series else (self._empty, "")
        if self.views[1].isChecked():
            page, hint = self.charts, _CHARTS_HINT
        self._pages.setCurrentWidget(page)
        self._hint.setText(hint)
