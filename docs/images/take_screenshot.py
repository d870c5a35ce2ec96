"""Retakes the pictures of the window, with the example machine shop. Needs no screen.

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
from workbench.model.events import Breakdown
from workbench.ui.data.import_dialog import ImportDialog
from workbench.ui.main_window import MainWindow

SECONDS = 2
EXPORT = """Open work, week 5;;;;;
Ref;Seq;Where;Est;Ship by;Client
4711;10;Saw;0,5;01/02/2027;Example Pumps
4711;20;Mill 1;1,25;01/02/2027;Example Pumps
4712;10;Saw;2;03/02/2027;Sample Gearworks"""


def wait_for(window):
    while not window.background.idle:
        QApplication.processEvents()
        time.sleep(0.01)
    QApplication.processEvents()


def take(window, widget, name):
    for _ in range(5):  # Layouts settle over several rounds of events.
        wait_for(window)
    widget.grab().save(str(Path(__file__).with_name(name)))


def solve(window, objective):
    box = window.controls.objective
    box.setCurrentIndex(box.findData(objective))
    window.solve.trigger()
    wait_for(window)


def take_energy(window):
    window.workspace.select(None)
    window.plan_tab.chart_panel.chart.fit()
    window.improve.actions()[0].trigger()
    wait_for(window)
    take(window, window.plan_tab, "power.png")
    window.controls.set_seconds(2 * SECONDS)
    window.controls.settings.limits["makespan"].setText("204 h")
    window.deeds.find_front.trigger()
    take(window, window, "compare.png")
    window.limits.lift.trigger()


def take_repairs(window):
    session = window.replanning.session
    session.add(Breakdown(time=26 * 60 + 30, machine="Mill 1", duration=5 * 60))
    session.choose("total")
    take(window, window, "repairs.png")
    session.close()
    wait_for(window)


def take_practice(window):
    simulate, learn = window.simulate_tab, window.learn_tab
    simulate.policies.start.trigger()
    take(window, simulate, "simulate.png")
    simulate.holding.start.trigger()
    take(window, simulate, "stress.png")
    in_view, _ = learn.form.forms[learn.form.learner.name]
    in_view.editors["episodes"].setValue(400)
    learn.train.trigger()
    take(window, learn, "learn.png")
    window.tabs.setCurrentWidget(window.plan_tab)


def main():
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    window.opener.open_file(examples()[0].path)
    wait_for(window)
    window.controls.set_seconds(SECONDS)
    for objective in ("setup_time", "makespan", "tardiness"):
        solve(window, objective)

    timeline = window.workspace.plan.timeline
    latest = max(timeline.shop.jobs, key=timeline.tardiness)
    chosen = max((s for s in timeline.steps if s.job is latest), key=lambda step: step.end)
    window.workspace.select(timeline.steps.index(chosen))
    panel = window.plan_tab.chart_panel
    panel.arrangements[1].trigger()
    window.resize(1440, 910)  # Room for every order.
    wait_for(window)
    panel.chart.fit()
    panel.chart.zoom(0.96, 0)  # The last due dates lie after the plan ends.
    take(window, window, "window.png")
    panel.arrangements[0].trigger()
    window.resize(1366, 768)
    take_repairs(window)
    take_practice(window)
    take_energy(window)

    window.turn.trigger()
    wait_for(window)
    window.data_tab.show_table("Operations")
    cells = window.data_tab.view.cells
    for row, column, text in ((3, 2, "Mil 1"), (6, 3, "1:30"), (9, 3, "soon")):
        cells.setData(cells.index(row, column), text)
    window.solve.trigger()
    take(window, window, "data.png")

    export = Path(os.environ["WORKBENCH_HOME"], "week 5.csv")
    export.write_text(EXPORT, encoding="utf-8")
    window.opener.open_file(export)
    wait_for(window)
    dialog = window.findChild(ImportDialog)
    for index, role in enumerate(("Order", "Step", "Machine", "Duration", "Due")):
        dialog.preview.role_chosen.emit(index, role)
    dialog.preview.unit_chosen.emit(3, "h")
    dialog.resize(1000, 540)
    take(window, dialog, "import.png")
    window.close_unasked()


if __name__ == "__main__":
    application = QApplication([])
    application.setStyle("Fusion")
    with tempfile.TemporaryDirectory() as os.environ["WORKBENCH_HOME"]:
        main()
