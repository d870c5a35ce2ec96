"""The one way by which shops and stored runs come into the window."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from workbench.formats import library
from workbench.formats.examples import examples
from workbench.formats.files import FilePath
from workbench.formats.shops import SHOP_SUFFIXES, read_shop
from workbench.model.errors import WorkbenchError
from workbench.model.run import Run
from workbench.model.shop import Shop
from workbench.runs.store import RunStore
from workbench.ui.background import Background
from workbench.ui.file_dialogs import ask_for_file, ask_for_folder, ask_where_to_save
from workbench.ui.messages import show_error
from workbench.ui.plan.model import Plan
from workbench.ui.preferences import Preferences
from workbench.ui.workspace import Workspace


class Opened(NamedTuple):
    shop: Shop
    source: str
    notices: tuple[str, ...] = ()
    best_known: float | None = None
    run: Run | None = None
    plan: Plan | None = None


class Opener(QObject):
    """Reads in the background. If that fails, whatever was open stays open."""

    recent_changed = Signal()

    def __init__(
        self,
        window: QWidget,
        workspace: Workspace,
        background: Background,
        preferences: Preferences,
        store: RunStore | None,
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._background = window, workspace, background
        self._preferences, self._store = preferences, store
        self._requests = 0

    @property
    def recent_files(self) -> list[str]:
        return self._preferences.recent_files

    def ask_for_file(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in SHOP_SUFFIXES)
        kinds = f"Shops and spreadsheets ({patterns});;All files (*)"
        ask_for_file(self._window, "Open a shop", self._folder(), kinds, self.open_file)

    def ask_for_folder(self) -> None:
        ask_for_folder(self._window, "Open a folder of CSV files", self._folder(), self.open_file)

    def new_from_template(self) -> None:
        proposal = Path(self._folder(), "My shop.xlsx")
        ask_where_to_save(self._window, "Excel workbook", proposal, self._open_new_template)

    def open_file(self, path: FilePath, then: Callable[[], None] | None = None) -> None:
        file = Path(os.path.normpath(Path(path).absolute()))

        def opened() -> None:
            self._remember(file)
            if then:
                then()

        self.open(partial(_read_file, file), file.name, opened)

    def open_benchmark(self, name: str) -> None:
        """Downloads it, unless it is here already."""
        self.open(lambda: _read_file(library.fetch(name)), name)

    def open_run(self, run_id: int, then: Callable[[], None] | None = None) -> None:
        if self._store:
            read = partial(_read_run, self._store, run_id, self._workspace.shop)
            self.open(read, f"Run {run_id}", then)

    def read_again(self) -> None:
        """After the file was changed in another program."""
        if self._workspace.source:
            self.open_file(self._workspace.source)

    def forget_recent(self) -> None:
        self._preferences.recent_files = []
        self._preferences.save()
        self.recent_changed.emit()

    def open(
        self, read: Callable[[], Opened], name: str, then: Callable[[], None] | None = None
    ) -> None:
        """Of several that overlap, the one asked for last is shown."""
        self._requests += 1
        request = self._requests

        def done(opened: Opened) -> None:
            if request == self._requests:
                shop, source, notices, best_known, run, plan = opened
                self._workspace.show_shop(shop, source, best_known=best_known, run=run, plan=plan)
                self._workspace.notify(notices)
                if then:
                    then()

        def failed(error: WorkbenchError) -> None:
            show_error(self._window, f"{name} cannot be opened", error)

        self._background.run(read, done, failed, f"Opening {name}…")

    def _open_new_template(self, path: str) -> None:
        def write_and_read() -> Opened:
            from workbench.formats.sheets import write_template

            write_template(path)
            advice = (
                f"Fill in {Path(path).name} with your spreadsheet program, save it, and choose "
                "File > Read the file again. Until then it holds a small example."
            )
            opened = _read_file(Path(path))
            return opened._replace(notices=(advice, *opened.notices))

        self.open(write_and_read, Path(path).name, partial(self._remember, Path(path)))

    def _remember(self, file: Path) -> None:
        if all(file != example.path for example in examples()):
            self._preferences.note_opened(str(file))
            self.recent_changed.emit()

    def _folder(self) -> str:
        return str(Path(self.recent_files[0]).parent if self.recent_files else Path.home())


def _read_file(path: Path) -> Opened:
    notices: list[str] = []
    shop = read_shop(path, on_notice=notices.append)
    return Opened(shop, str(path), tuple(notices), library.best_known(path))


def _read_run(store: RunStore, run_id: int, current: Shop | None) -> Opened:
    run = store.load(run_id)
    if current is not None and run.shop == current:
        # The very same shop keeps its zoom and selection, so that its runs can be compared.
        run = replace(run, shop=current)
    notices = (*run.notices, run.error)
    record = library.best_known(run.source)
    if record and _read_file(Path(run.source)).shop != run.shop:
        record = None
    return Opened(run.shop, run.source, notices, record, run, Plan(run))
