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
        self._edits: set[datetime] = set()
        """Those made here, known by when they were."""
        self._sealed: dict[datetime, int | None] = {}
        self._edit: Run | None = None
        self._row: int | None = None
        """The number under which the store has it, or an edit before it."""
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._write)
        workspace.shop_changed.connect(self.seal)
        workspace.run_changed.connect(self._follow_record)

    @property
    def is_editing(self) -> bool:
        """Whether another edit would go into the same run."""
        return self._edit is not None

    def show_edit(self, run: Run, plan: Plan) -> None:
        self._edits.add(run.created)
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

    def as_kept(self, run: Run) -> Run:
        """An edit may have been left before it had its number."""
        return replace(run, id=self._sealed.get(run.created, run.id))

    def follow_undo(self) -> None:
        run = self._workspace.run
        assert run is not None
        if run.created in self._sealed:
            self._workspace.amend(id=self._sealed[run.created])
        elif run.created in self._edits:
            self._follow_edit(run)
            return
        self._edit = None
        self._write()

    def seal(self) -> None:
        if self._pause.isActive():
            self._write()
        if self._edit:
            self._sealed[self._edit.created] = self._row
        self._edit = self._row = None

    def _follow_record(self) -> None:
        """The planner may rename or delete it under Runs."""
        run, edit = self._workspace.run, self._edit
        if run and edit and run.created == edit.created and not self._pause.isActive():
            if run.id is None:
                self._row = None
            elif run.name != edit.name:
                self.seal()

    def _follow_edit(self, run: Run) -> None:
        self._edit = run
        self._pause.start()
        self._workspace.amend(id=self._row)

    def _write(self) -> None:
        """The new one is safe before the old one goes."""
        self._pause.stop()
        edit, old = self._edit, self._row
        if self._store is None or not (edit or old):
            return
        try:
            self._row = self._store.save(replace(edit, id=None)).id if edit else None
            # The planner may have deleted it.
            if old and old != self._row and any(run.id == old for run in self._store.runs()):
                self._store.delete(old)
        except WorkbenchError as error:
            self._workspace.notify([f"The edited plan could not be kept. {error}"])
        settled = self._workspace.settled
        if edit and settled and settled.run.created == edit.created:
            self._workspace.amend(id=self._row)
        self.kept.emit()
