"""Solve and Stop, and all that comes between asking for a search and its start."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from workbench.model.errors import InfeasibleError, InputError, WorkbenchError
from workbench.ui.actions import action
from workbench.ui.data.editor import Editor
from workbench.ui.icons import icon
from workbench.ui.messages import show_error
from workbench.ui.solve.controls import Request, SolveControls
from workbench.ui.solve.searcher import Searcher

Requests = Callable[[], list[Request]]


class Starter(QObject):
    started = Signal(object)
    """With the tab to watch it in, or None."""
    refused = Signal()
    """Faults in the data must be mended first."""

    def __init__(
        self, window: QWidget, editor: Editor, controls: SolveControls, searcher: Searcher
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._searcher = window, editor, searcher
        self.before_starting: Callable[[Callable[[], Any]], Any] = lambda start: start()
        """Has its say on which plan a search starts from."""
        solve = partial(self.search_for, lambda: [controls.request()])
        play = icon("solve", "on_accent")
        self.solve = action(self, "&Solve", ["F5", "Ctrl+Return"], solve, play)
        self.stop = action(self, "Sto&p", ["Shift+F5", "Ctrl+."], searcher.stop, icon("stop"))
        searcher.failed.connect(self._show_failure)
        controls.lacking.connect(self._show_lack)

    def search_for(self, requests: Requests, tab: QWidget | None = None) -> None:
        self._editor.when_checked(partial(self._go_on, requests, tab))

    def _go_on(self, requests: Requests, tab: QWidget | None) -> None:
        if self._editor.obstacle:
            self.refused.emit()
        else:
            self.before_starting(partial(self._start, requests, tab))

    def _start(self, requests: Requests, tab: QWidget | None) -> None:
        try:
            self._searcher.start(*requests())
            self.started.emit(tab)
        except InputError as error:
            show_error(self._window, "The search cannot start", error)

    def _show_failure(self, error: WorkbenchError) -> None:
        infeasible = isinstance(error, InfeasibleError)
        heading = "No plan keeps every rule" if infeasible else "The search failed"
        show_error(self._window, heading, error)

    def _show_lack(self, solver: str, cure: str) -> None:
        show_error(self._window, f"The solver {solver} is not installed", WorkbenchError(cure))
