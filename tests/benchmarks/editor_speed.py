"""Times what the Data tab does on the window's thread, for a table of about 50,000 rows.

    python tests/benchmarks/editor_speed.py [ORDERS]

The peer is Qt's own QTableWidget with the same cells, which has neither undo nor a check.
Times are CPU milliseconds of the window's thread up to the repaint, off screen.
"""

import os
import sys
import tempfile
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.pop("WORKBENCH_DB", None)

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QTableWidget, QTableWidgetItem

from workbench.formats.generator.plant import plant_shop
from workbench.formats.sheets import cell_text
from workbench.ui.data.checking import check
from workbench.ui.data.grid import Place
from workbench.ui.main_window import MainWindow


def milliseconds(do):
    began = time.thread_time()
    do()
    QApplication.processEvents()
    return 1000 * (time.thread_time() - began)


def wait_for(window):
    """Returns the longest that the window's thread stood still, in CPU time of all threads."""
    longest = 0.0
    while not (window.background.idle and window.editor.is_checked):
        began = time.process_time()
        QApplication.processEvents()
        time.sleep(0.002)
        longest = max(longest, time.process_time() - began)
    return 1000 * longest


def times_of_peer(grid):
    table = QTableWidget(len(grid.rows), len(grid.headers))
    table.resize(1000, 560)
    table.show()

    def fill():
        for number, row in enumerate(grid.rows):
            for index, cell in enumerate(row.cells):
                table.setItem(number, index, QTableWidgetItem(cell_text(cell)))

    def filter_rows():
        found = {item.row() for item in table.findItems("mill", Qt.MatchFlag.MatchContains)}
        for number in range(table.rowCount()):
            table.setRowHidden(number, number not in found)

    times = {"show": milliseconds(fill)}
    times["scroll"] = milliseconds(lambda: table.verticalScrollBar().setValue(9000))
    times["sort"] = milliseconds(lambda: table.sortItems(2))
    return times | {"filter": milliseconds(filter_rows)}


def main(orders):
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    window.workspace.show_shop(plant_shop(orders, seed=1))
    window.turn.trigger()
    wait_for(window)
    tab, commands, grid = (
        window.data_tab,
        window.data_tab.commands,
        window.editor.draft.grids["Operations"],
    )
    _, copy, _, paste, *_ = commands.cell_actions

    def type_into(table, row, column, text):
        tab.show_table(table)
        tab.view.cells.setData(tab.view.cells.index(row, column), text)

    deeds = {
        "show": lambda: tab.show_table("Operations"),
        "scroll": lambda: tab.view.verticalScrollBar().setValue(9000),
        "sort": lambda: tab.view.sort_by(2),
        "filter": lambda: tab.view.filter("mill"),
        "lift the filter": lambda: tab.view.filter(""),
        "enter a cell": lambda: type_into("Operations", 0, 3, "77"),
        "add a row": commands.add.trigger,
        "undo": commands.undo.trigger,
        "rename a machine": lambda: type_into("Machines", 0, 0, "Renamed"),
        "delete a machine": commands.delete.trigger,
        "select all": lambda: (tab.show_table("Operations"), tab.view.selectAll()),
        "copy all": copy.trigger,
        "paste all": lambda: (tab.go_to(Place("Operations")), paste.trigger()),
    }
    began = time.thread_time()
    check(window.editor.draft)
    print(
        f"{len(grid.rows):,} rows; a check takes {time.thread_time() - began:.1f} s on its thread"
    )
    times, stalls = {}, {}
    for name, do in deeds.items():
        times[name] = milliseconds(do)
        stalls[name] = wait_for(window)
    window.close_unasked()
    peer = times_of_peer(grid)
    for name, own in times.items():
        ratio = f"{own / peer[name]:6.2f} of the peer's" if name in peer else ""
        print(f"{name:18}{own:7.0f} ms {ratio:22} then stands still for {stalls[name]:.0f} ms")


if __name__ == "__main__":
    sys.setswitchinterval(0.001)  # As the window does.
    application = QApplication([])
    application.setStyle("Fusion")
    with tempfile.TemporaryDirectory() as os.environ["WORKBENCH_HOME"]:
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 3000)
