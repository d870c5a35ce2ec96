"""What happened over time in a simulation: work in process, parameters, and the Gantt chart."""

import numpy as np
from PySide6.QtWidgets import QTabWidget, QWidget

from workbench.model.clock import Clock
from workbench.model.pictures import Lines
from workbench.runs.simulating import Experiment
from workbench.simulation.results import Comparison, Curve
from workbench.ui.panels import column, holder, scrolling
from workbench.ui.simulate.chore import Chore
from workbench.ui.simulate.line_chart import LineChart
from workbench.ui.simulate.stretch import Stretch

_HINT = "Click to see that time as a Gantt chart."
_MOST_PERIODS = 50


class OverTime(QTabWidget):
    def __init__(self, chore: Chore) -> None:
        super().__init__()
        self.work_in_process, self.stretch = LineChart(), Stretch(chore)
        self.parameters: list[LineChart] = []
        self._parameters = column(spacing=4)
        self._chosen = scrolling(holder(self._parameters))
        pages: dict[str, QWidget] = {
            "Work in process": self.work_in_process,
            "Parameters chosen": self._chosen,
            "Gantt chart": self.stretch,
        }
        for title, page in pages.items():
            page.setContentsMargins(0, 6, 0, 0)
            self.addTab(page, title)
        self.work_in_process.picked.connect(self._show_stretch)

    def display(self, experiment: Experiment, result: Comparison, clock: Clock, best: int) -> None:
        outcomes, unit = result.outcomes, result.scenario.time_unit or "tick"
        across = f"Time, in {unit}s"
        present = Lines(
            title="Work in process",
            x_title=across,
            y_title=f"Orders in the shop, the mean of all runs. {_HINT}",
            series={each.policy: _smoothed(each.work_in_process) for each in outcomes},
        )
        self.work_in_process.display(present, clock)
        for chart in self.parameters:
            chart.hide()
            chart.deleteLater()
        self.parameters = []
        for name in dict.fromkeys(name for each in outcomes for name in each.series):
            series = {each.policy: each.series[name] for each in outcomes if name in each.series}
            whose = f" of {next(iter(series))}" * (len(series) == 1)
            up = f"{name}{whose}, in the first run"
            chart = LineChart()
            chart.display(
                Lines(title=name, x_title=across, y_title=up, series=series, stepped=True), clock
            )
            chart.picked.connect(self._show_stretch)
            self._parameters.addWidget(chart)
            self.parameters.append(chart)
        self.setTabVisible(self.indexOf(self._chosen), bool(self.parameters))
        self.stretch.offer(experiment, clock, result.replications, best)

    def _show_stretch(self, tick: float) -> None:
        self.stretch.go_to(tick)
        self.setCurrentWidget(self.stretch)


def _smoothed(curve: Curve) -> Curve:
    """Means over longer periods, or the weekends would hide how the policies differ."""
    if len(curve) <= _MOST_PERIODS:
        return curve
    periods = np.array_split(np.array(curve), _MOST_PERIODS)
    return tuple((float(each[:, 0].mean()), float(each[:, 1].mean())) for each in periods)
