"""The Export menu. Files are written in the background."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from workbench.reports.exporting import EXPORT_FORMATS, WORK_LIST_SUFFIXES, export
from workbench.ui.actions import action
from workbench.ui.background import Background
from workbench.ui.file_dialogs import ask_where_to_save, file_name_for
from workbench.ui.messages import show_error
from workbench.ui.preferences import Preferences
from workbench.ui.workspace import Workspace

_KEYS = {
    ".xlsx": "Ctrl+E",
    ".pdf": "Ctrl+P",
    ".html": "Ctrl+Shift+H",
    ".csv": "Ctrl+Shift+C",
    ".json": "Ctrl+Shift+J",
    ".svg": "Ctrl+Shift+Y",
    ".png": "Ctrl+Shift+G",
}
_WORK_LIST_KEYS = {".pdf": "Ctrl+Shift+P", ".html": "Ctrl+Shift+W"}


class ExportMenu(QMenu):
    exported = Signal(str)

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        background: Background,
        preferences: Preferences,
    ) -> None:
        super().__init__("E&xport", window)
        self._window, self._workspace = window, workspace
        self._background, self._preferences = background, preferences
        for suffix, kind in EXPORT_FORMATS.items():
            ask = partial(self._ask, kind, suffix, False)
            self.addAction(action(self, f"{kind}…", _KEYS.get(suffix, []), ask))
        self.addSeparator()
        for suffix in WORK_LIST_SUFFIXES:
            kind = f"Work lists as {suffix[1:].upper()}"
            ask = partial(self._ask, kind, suffix, True)
            self.addAction(action(self, f"{kind}…", _WORK_LIST_KEYS.get(suffix, []), ask))
        workspace.plan_changed.connect(self._follow_plan)
        self._follow_plan()

    def _follow_plan(self) -> None:
        for each in self.actions():
            each.setEnabled(self._workspace.plan is not None)

    def _ask(self, kind: str, suffix: str, work_lists: bool) -> None:
        title = file_name_for(self._workspace.title)
        name = f"{title} {'work lists' if work_lists else 'plan'}{suffix}".strip()
        proposal = Path(self._preferences.export_folder or Path.home(), name)
        ask_where_to_save(self._window, kind, proposal, partial(self._write, work_lists))

    def _write(self, work_lists: bool, path: str) -> None:
        run = self._workspace.run
        if run is None:
            return
        self._preferences.export_folder = str(Path(path).parent)
        self._background.run(
            lambda: export(run, path, work_lists=work_lists),
            lambda _: self.exported.emit(path),
            partial(show_error, self._window, "The plan was not exported"),
            f"Writing {Path(path).name}…",
        )
