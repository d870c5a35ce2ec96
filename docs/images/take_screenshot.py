"""Retakes window.png: the example machine shop, solved in the real window. Needs no screen.

python docs/images/take_screenshot.py
"""

import os
import tempfile
import time
from pathlib import Path

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["QT_SCALE_FACTOR"] = "1.5"
os.environ.pop("WORKBENCH_DB", None)

from PySide6.QtWidgets import QApplication

from workbench.formats.examples import examples
from workbench.model.explain import why_it_starts
from workbench.ui.main_window import MainWindow

SECONDS = 2


def wait_for(window):
    while not window.background.idle:
        QApplication.processEvents()
        time.sleep(0.01)
    QApplication.processEvents()


def solve(window, objective):
    box = window.controls.objective
    box.setCurrentIndex(box.findData(objective))
    window.solve.trigger()
    wait_for(window)


def main():
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    window.opener.open_file(examples()[0].path)
    wait_for(window)
    window.controls.set_seconds(SECONDS)
    for objective in ("setup_time", "tardiness", "flow_time"):
        solve(window, objective)

    timeline = window.workspace.plan.timeline
    waiting = [s for s in timeline.steps if why_it_starts(timeline, s).kind == "changeover"]
    chosen = max(waiting or timeline.steps, key=lambda step: step.mode.duration)
    window.workspace.select(timeline.steps.index(chosen))
    window.plan_tab.chart_panel.chart.zoom(1.2, 0)
    for _ in range(5):  # Layouts settle over several rounds of events.
        wait_for(window)
    window.grab().save(str(Path(__file__).with_name("window.png")))
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    application.setStyle("Fusion")
    with tempfile.TemporaryDirectory() as os.environ["WORKBENCH_HOME"]:
        main()
