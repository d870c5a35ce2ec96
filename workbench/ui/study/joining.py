"""Makes the Study tab a part of the window."""

from functools import partial
from typing import TYPE_CHECKING

from workbench.ui.study.tab import StudyTab

if TYPE_CHECKING:
    from workbench.ui.main_window import MainWindow


def study_tab_for(window: "MainWindow") -> StudyTab:
    """Call it once the window has its `practice`."""
    tab, practice = StudyTab(window.workspace, window.background, window.store), window.practice
    show_plan = partial(practice.tab_wanted.emit, window.plan_tab)
    tab.wanted.connect(partial(practice.tab_wanted.emit, tab))
    tab.reported.connect(practice.told)
    tab.findings.reported.connect(practice.told)
    tab.findings.kept.connect(window.history.reload)
    tab.findings.kept.connect(practice.shelf.reload)
    tab.findings.run_wanted.connect(lambda number: window.opener.open_run(number, show_plan))
    return tab
