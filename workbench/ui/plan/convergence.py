"""The best value against the seconds of search, with the bound under it."""

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QFrame

# isort: split
import pyqtgraph as pg  # After PySide6, or it may pick another binding.

from workbench.model.run import Run
from workbench.model.shop import hours_per_tick
from workbench.ui.panels import column, row
from workbench.ui.solve.status_text import is_a_search
from workbench.ui.text import ElidedLabel, label
from workbench.ui.theme import colours
from workbench.ui.words import SHORT_KPIS, TIME_KPIS
from workbench.ui.workspace import Workspace


class Convergence(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._least = 0.0
        self._caption = ElidedLabel(role="caption")
        self._plot = pg.PlotWidget(self, enableMenu=False)
        self._plot.setAccessibleName("Search progress")
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self.curve = pg.PlotCurveItem(antialias=True)
        self.bound = pg.InfiniteLine(angle=0, label="lower bound")
        self.bound.label.setPosition(0.99)
        self.bound.label.anchors = [(1, 0.15), (1, 0.15)]
        self._plot.addItem(self.curve)
        self._plot.addItem(self.bound)
        self._plot.getAxis("bottom").tickStrings = lambda ticks, *_: [f"{t:g} s" for t in ticks]
        self._plot.getAxis("left").tickStrings = self._value_labels
        self.setProperty("role", "card")
        heading = row(label("Search", "heading"), self._caption, None)
        self.setLayout(column(heading, self._plot, margin=8, spacing=3))
        self._dress()
        workspace.run_changed.connect(self._follow_run)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and self.layout():
            self._dress()
        super().changeEvent(event)

    def _value_labels(self, ticks: list[float], *_: float) -> list[str]:
        """The room for the bound's name may reach below 0, where no value does."""
        return ["" if tick < min(self._least, 0) else f"{tick:,.10g}" for tick in ticks]

    def _dress(self) -> None:
        theme, font = colours(), self.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        self._plot.setBackground(theme.paper)
        self.curve.setPen(theme.accent, width=2)
        self.bound.setPen(theme.muted, style=Qt.PenStyle.DashLine)
        self.bound.label.setColor(theme.muted)
        self.bound.label.setFont(font)
        for side in ("left", "bottom"):
            axis = self._plot.getAxis(side)
            axis.setPen(theme.line)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=font, maxTickLevel=0, tickLength=3)

    def _follow_run(self) -> None:
        run = self._workspace.run
        self.setVisible(run is not None and not run.objective.trade_off and is_a_search(run))
        if run is None or not run.progress:
            self.curve.setData([], [])
            self.bound.hide()
            return
        scale, caption = _unit_of(run)
        self._caption.setText(caption)
        seconds = [moment for moment, _ in run.progress]
        values = [value * scale for _, value in run.progress]
        end = max(run.seconds, seconds[-1], 0.01)
        # Each value holds until the next.
        self.curve.setData(np.repeat([*seconds, end], 2)[1:-1], np.repeat(values, 2))
        least = min(values)
        self.bound.setVisible(run.bound is not None)
        if run.bound is not None:
            self.bound.setPos(run.bound * scale)
            least = min(least, run.bound * scale)
        self._least = least
        spread = max(values) - least or abs(least) * 0.1 or 1
        heights = (least - spread * 0.35, least + spread * 1.15)
        self._plot.setRange(xRange=(0, end * 1.04), yRange=heights, padding=0)


def _unit_of(run: Run) -> tuple[float, str]:
    """What to multiply values by, and what they then are."""
    kpi = run.objective.sole_kpi
    if kpi is None:
        return 1, "weighted sum"
    name = SHORT_KPIS[kpi].lower()
    if kpi in TIME_KPIS and run.shop.time_unit:
        return hours_per_tick(run.shop), f"{name}, in hours"
    return 1, f"{name}, in kWh" if kpi == "energy" else name
