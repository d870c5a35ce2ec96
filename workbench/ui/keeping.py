"""Stores the plans that no search made: repairs taken, plans carried over, and edits."""

from dataclasses import replace
from datetime import datetime

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.model.errors import WorkbenchError
from workbench.model.run import Run
from workbench.runs.store import RunStore
from workbench.ui.plan.model import Plan
from workbench.ui.workspace import Workspace

_PAUSE_MILLISECONDS = 700


class Keeper(QObject):
    """Edits in a row share one stored run, which follows them and their undoing.

    It is sealed, and never replaced again, once it is renamed, left, or built on.
    """

    kept = Signal()

    def __init__(self, workspace: Workspace, store: RunStore | None) -> None:
        super().__init__(workspace)
        self._workspace, self._store = workspace, store
        self._unsealed: dict[datetime, str] = {}
        """The edits made here, with the name that each was given."""
        self._sealed: dict[datetime, int | None] = {}
        self._edit: Run | None = None
        self._row: Run | None = None
        """What the store has of it, or of an edit before."""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._write)
        workspace.shop_changed.connect(self.seal)

    @property
    def is_editing(self) -> bool:
        """Whether another edit would go into the same run."""
        settled, edit = self._workspace.settled, self._edit
        if edit and settled and settled.run.name != self._unsealed[edit.created]:
            self.seal()
        return self._edit is not None

    def show_edit(self, run: Run, plan: Plan) -> None:
        self._unsealed[run.created] = run.name
        self._workspace.show_run(run, plan)
        self._follow_edit(run)

    def show_new(self, run: Run) -> Run:
        """Stores it as a run of its own. Returns it as it is shown."""
        try:
            run = self._store.save(run) if self._store else run
        except WorkbenchError as error:
            run = replace(run, notices=(*run.notices, f"The run could not be kept. {error}"))
        self._workspace.show_run(run, Plan(run))
        self.kept.emit()
        return run

    def follow_undo(self) -> None:
        run = self._workspace.run
        assert run is not None
        if run.created in self._sealed:
            self._workspace.amend(id=self._sealed[run.created])
        elif run.created in self._unsealed:
            self._follow_edit(run)
            return
        self._edit = None
        self._write()

    def seal(self) -> None:
        if self._pause.isActive():
            self._write()
        if self._edit:
            self._sealed[self._edit.created] = self._row.id if self._row else None
        self._edit = self._row = None

    def _follow_edit(self, run: Run) -> None:
        self._edit = run
        self._workspace.amend(id=self._row.id if self._row else None)
        self._pause.start()

    def _write(self) -> None:
        self._pause.stop()
        edit, old = self._edit, self._row
        if self._store is None or not (edit or old):
            return
        try:
            # The store replaces a run of the same number, shop and time. Pins change the shop.
            same = {"id": old.id, "created": old.created} if old else {"id": None}
            self._row = new = edit and self._store.save(replace(edit, **same))  # type: ignore[arg-type]
            is_left = old and (new is None or new.id != old.id)
            if is_left and old and old.id and any(run.id == old.id for run in self._store.runs()):
                self._store.delete(old.id)
        except WorkbenchError as error:
            self._workspace.notify([f"The edited plan could not be kept. {error}"])
        settled = self._workspace.settled
        if self._row and edit and settled and settled.run.created == edit.created:
            self._workspace.amend(id=self._row.id)
        self.kept.emit()
