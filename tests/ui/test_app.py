import os
import subprocess
import sys

import pytest

from workbench.formats.examples import examples
from workbench.runs.store import RunStore

INTERRUPTED_DEMO = """
import os, signal, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from workbench.ui.app import run_window

def interrupt_once_planned():
    for window in QApplication.topLevelWidgets():
        if hasattr(window, "workspace") and window.workspace.plan:
            timer.stop()
            os.kill(os.getpid(), signal.SIGINT)

application = QApplication([])
timer = QTimer(interval=20)
timer.timeout.connect(interrupt_once_planned)
timer.start()
code = run_window(sys.argv[1], db=sys.argv[2], solve_for=900)
print(code, "numba" in sys.modules)
"""


@pytest.mark.skipif(os.name == "nt", reason="a process cannot send itself Ctrl-C there")
def test_it_solves_at_once_without_numba_and_ctrl_c_keeps_the_run(tmp_path):
    db = tmp_path / "elsewhere.db"
    command = [sys.executable, "-c", INTERRUPTED_DEMO, examples()[0].path, db]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.stdout == "0 False\n" and "Traceback" not in done.stderr
    (run,) = RunStore(db).runs()
    assert run.status in ("stopped", "finished") and run.seconds < 60
