"""Moves along a front, and says what a step each way buys."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QSizePolicy, QSlider

from workbench.model.clock import Clock
from workbench.model.comparison import place_in_front, step_text
from workbench.model.run import UNDER_WAY
from workbench.ui.compare.state import Comparison
from workbench.ui.panels import row, tool_button
from workbench.ui.text import ElidedLabel, label, tooltip


class FrontSlider(QFrame):
    """Hidden unless the run on show is a front."""

    def __init__(self, comparison: Comparison, back: QAction, forward: QAction) -> None:
        super().__init__()
        self._workspace = comparison.workspace
        self.place, self.behind, self.ahead = label(role="heading"), ElidedLabel(), ElidedLabel()
        self.ahead.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName("Plan of the trade-off")
        self.slider.valueChanged.connect(comparison.move_along)
        layout = row(self.place, tool_button(back), spacing=4)
        for part, share in ((self.behind, 3), (self.slider, 2), (self.ahead, 3)):
            # Fixed shares, so that the slider keeps still under the pointer.
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            layout.addWidget(part, share)
        layout.addWidget(tool_button(forward))
        layout.setContentsMargins(10, 2, 4, 2)
        self.setProperty("role", "card")
        self.setLayout(layout)
        self._workspace.run_changed.connect(self._follow_run)
        self.hide()

    def _follow_run(self) -> None:
        run = self._workspace.run
        place = place_in_front(run) if run else None
        self.setVisible(place is not None)
        if run is None or place is None:
            return
        count, clock, is_searching = len(run.front), Clock(run.shop), run.status in UNDER_WAY
        self.place.setText(f"Plan {place + 1} of {count}")
        widest = self.place.fontMetrics().horizontalAdvance(f"Plan {count} of {count}")
        self.place.setFixedWidth(widest + 8)
        for text, other in ((self.behind, place - 1), (self.ahead, place + 1)):
            words = ""
            if 0 <= other < count:
                words = step_text(run.kpis, run.front[other].kpis, run.objective.weights, clock)
            text.setText(words)
            text.setToolTip(tooltip(words, heading=f"To plan {other + 1}") if words else "")
        if count == 1 and not is_searching:
            self.behind.setText("No trade-off: it is best on all counts")
        self.slider.setEnabled(count > 1 and not is_searching)
        if not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            self.slider.setRange(0, count - 1)
            self.slider.setValue(place)
            self.slider.blockSignals(False)
