"""Holds the draft with its undo history, checks it in the background, and publishes its shop."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from workbench.model.errors import Fault, WorkbenchError
from workbench.model.run import UNDER_WAY, Run
from workbench.model.shop import Shop
from workbench.ui.background import Background
from workbench.ui.data.checking import Mark, Verdict, check
from workbench.ui.data.draft import Draft, draft_of
from workbench.ui.data.edits import Edit
from workbench.ui.data.grid import Place
from workbench.ui.plan.model import Plan
from workbench.ui.words import counted
from workbench.ui.workspace import Workspace

_MOST_UNDONE = 200
_MOST_REVISIONS = 20
_PAUSE_MILLISECONDS = 150
_NO_FILE = Draft({})
"""Stands for what was last saved, where that is no draft of this shop."""


class _Shown(NamedTuple):
    shop: Shop
    best_known: float | None
    run: Run | None
    plan: Plan | None


class _Tables(NamedTuple):
    """Those of an earlier revision of the shop, for when the plan's undo leads back to it."""

    draft: Draft
    saved: Draft | None
    verdict: Verdict
    undoable: list[Edit]
    redoable: list[Edit]


class Editor(QObject):
    replaced = Signal()
    """There is another draft, or none, with no history."""
    edited = Signal(object, str)
    """With the Place, and what happened out of sight. Also for undo and redo."""
    checked = Signal()
    state_changed = Signal()
    """Along with each of the others, and after saving."""
    finishing = Signal()
    """Whatever is being typed into a cell must be entered now."""

    def __init__(self, workspace: Workspace, background: Background) -> None:
        super().__init__(workspace)
        self._workspace, self._background = workspace, background
        self.draft: Draft | None = None
        """None until the tables are asked for: most shops are only solved."""
        self.verdict: Verdict | None = None
        """The latest, which may be of an earlier draft."""
        self.undoable: list[Edit] = []
        self.redoable: list[Edit] = []
        """Both hold the draft that the step leads to."""
        self._saved: Draft | None = None
        self._shown: _Shown | None = None
        self._earlier: list[_Tables] = []
        self._waiting: list[Callable[[], Any]] = []
        self.opening = 0
        """Counts what was opened, so that late results for something earlier are dropped."""
        self._is_checking = self._is_publishing = self._is_preparing = False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._check)
        for signal in (self.replaced, self.edited, self.checked):
            signal.connect(self.state_changed)
        workspace.shop_changed.connect(self._follow_shop)
        workspace.shop_revised.connect(self._follow_revision)

    @property
    def is_open(self) -> bool:
        return self.draft is not None or self._workspace.shop is not None

    @property
    def title(self) -> str:
        workspace = self._workspace
        own = self.draft.title if self.draft else ""
        return workspace.title or own or PurePath(workspace.source).stem or "Unnamed shop"

    @property
    def is_unsaved(self) -> bool:
        return self.draft is not self._saved

    @property
    def is_checked(self) -> bool:
        return self.draft is (self.verdict.draft if self.verdict else None)

    @property
    def marks(self) -> tuple[Mark, ...]:
        return self.verdict.marks if self.verdict else ()

    @property
    def obstacle(self) -> str:
        """Why the tables give no shop, like "2 faults". Empty if they do."""
        if self.verdict is None or self.verdict.shop:
            return ""
        return counted(len(self.marks), "fault") if self.marks else "no operations yet"

    @property
    def has_set_plan_aside(self) -> bool:
        return bool(self._shown and self._shown.plan) and self._workspace.plan is None

    def goes_on_with(self, shop: Shop | None, run: Run | None) -> bool:
        """True for a run of the very data in the tables, which then stay, with their history."""
        verdict = self.verdict if self.is_checked else None
        is_same = verdict is not None and run is not None and verdict.shop is shop
        return is_same and bool(self.is_unsaved or self.undoable or self.redoable)

    def prepare(self) -> None:
        """Makes the tables of the current shop, unless they are there."""
        shop, opening = self._workspace.shop, self.opening

        def done(draft: Draft) -> None:
            if opening == self.opening:
                self.draft, self._saved = draft, self._saved or draft
                self.verdict = Verdict(draft, shop)
                self.replaced.emit()

        if shop and self.draft is None and not self._is_preparing:
            self._is_preparing = True
            self._background.run(lambda: draft_of(shop), done, self._notify, "Making the tables…")

    def begin(self, draft: Draft, *, is_unsaved: bool) -> None:
        """For tables that no file holds as a shop. Call it right after `Workspace.show_shop`."""
        self.opening += 1
        self.draft, self._saved = draft, None if is_unsaved else draft
        self.replaced.emit()
        self._check()

    def apply(self, edit: Edit | None) -> None:
        if edit:
            self.redoable.clear()
            self._step(edit, self.undoable, edit.report)
            del self.undoable[:-_MOST_UNDONE]

    def undo(self) -> None:
        self.finishing.emit()
        if self.undoable:
            self._step(self.undoable.pop(), self.redoable)

    def redo(self) -> None:
        self.finishing.emit()
        if self.redoable:
            self._step(self.redoable.pop(), self.undoable)

    def use_standard_tables(self) -> None:
        """In place of a mended file's own sheets."""
        draft, shop = self.draft, self._workspace.shop

        def done(standard: Draft) -> None:
            if draft is self.draft:
                self._saved = standard if draft is self._saved else self._saved
                self.apply(Edit(standard, "the change of tables", Place("Operations")))

        if shop and self.is_checked and not self.obstacle:
            self._background.run(lambda: draft_of(shop), done, self._notify, "Making the tables…")

    def when_checked(self, do: Callable[[], Any]) -> None:
        """Calls it once the workspace's shop, or else `obstacle`, answers to what was typed."""
        self.finishing.emit()
        if self.is_checked:
            do()
        else:
            self._waiting.append(do)
            self._check()

    def note_saved(self, draft: Draft | None) -> None:
        self._saved, self._earlier = draft or self._saved, []
        self.state_changed.emit()

    def _step(self, edit: Edit, way_back: list[Edit], report: str = "") -> None:
        assert self.draft
        way_back.append(edit._replace(draft=self.draft))
        was_shop, self.draft = self.is_checked and not self.obstacle, edit.draft
        if was_shop:
            self._set_plan_aside()
        self._pause.start()
        self.edited.emit(edit.place, report)

    def _set_plan_aside(self) -> None:
        """It comes back if the data does. A search under way goes on, for the list of runs."""
        workspace = self._workspace
        shop, run = workspace.shop, workspace.run
        if shop and run and run.status not in UNDER_WAY:
            self._shown = _Shown(shop, workspace.best_known, run, workspace.plan)
        elif shop and workspace.best_known is not None:
            self._shown = _Shown(shop, workspace.best_known, None, None)
        self._publish(shop)

    def _publish(self, shop: Shop | None, shown: _Shown | None = None) -> None:
        workspace = self._workspace
        _, best_known, run, plan = shown or (None, None, None, None)
        self._is_publishing = True
        workspace.show_shop(
            shop, workspace.source, best_known=best_known, run=run, plan=plan, is_edit=True
        )
        self._is_publishing = False

    def _check(self) -> None:
        """One at a time: what is typed meanwhile is checked together afterwards."""
        self._pause.stop()
        draft, opening = self.draft, self.opening
        if draft is None or self._is_checking:
            return
        known = [shop for shop in (self._shown and self._shown.shop, self._workspace.shop) if shop]

        def done(verdict: Verdict) -> None:
            self._is_checking = False
            if opening == self.opening:
                self._accept(verdict)
            if not self.is_checked:
                self._check()

        def failed(error: WorkbenchError) -> None:
            done(Verdict(draft, None, (Mark(Fault("", str(error))),)))

        self._is_checking = True
        self._background.run(lambda: check(draft, known), done, failed)

    def _accept(self, verdict: Verdict) -> None:
        self.verdict, shop = verdict, verdict.shop
        if self.is_checked and shop:
            shown = self._shown if self._shown and self._shown.shop is shop else None
            if shown or shop is not self._workspace.shop:
                self._publish(shop, shown)
        self.checked.emit()
        while self.is_checked and self._waiting:
            self._waiting.pop(0)()

    def _follow_shop(self) -> None:
        if self._is_publishing or self.goes_on_with(self._workspace.shop, self._workspace.run):
            return
        self._earlier = []
        self._forget()
        self.replaced.emit()

    def _follow_revision(self) -> None:
        """Unsaved changes live on in the revised shop, which is then unsaved too."""
        shop, was_unsaved = self._workspace.shop, self.is_unsaved
        if self.draft and self.verdict and (self.undoable or self.redoable or was_unsaved):
            left = _Tables(self.draft, self._saved, self.verdict, self.undoable, self.redoable)
            self._earlier = [*self._earlier[-_MOST_REVISIONS:], left]
        self._forget()
        if known := next((each for each in self._earlier if each.verdict.shop is shop), None):
            self._earlier.remove(known)
            self.draft, self._saved, self.verdict, self.undoable, self.redoable = known
        elif was_unsaved:
            self._saved = _NO_FILE
            self.prepare()
        self.replaced.emit()

    def _forget(self) -> None:
        self.opening += 1
        self._pause.stop()
        self.draft = self._saved = self.verdict = self._shown = None
        self.undoable, self.redoable, self._waiting = [], [], []
        self._is_preparing = False

    def _notify(self, error: WorkbenchError) -> None:
        self._workspace.notify([str(error)])
