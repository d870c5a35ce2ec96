"""Undo and redo, for the plan and for the data."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from workbench.model.run import Run
from workbench.ui.actions import action
from workbench.ui.data.editor import Editor
from workbench.ui.data.edits import Edit
from workbench.ui.icons import icon
from workbench.ui.plan.model import Plan
from workbench.ui.text import without_mnemonic
from workbench.ui.workspace import Workspace

_MOST_UNDONE = 200


class _Step(NamedTuple):
    verb: str
    leaves: Run
    reaches: Run


class Undo(QObject):
    """A step of the plan can be taken only from the plan that it led to.

    An edit of the data sets that plan aside. So the edit is undone first, and the two histories
    unwind in the order in which they were made. In the Data tab, the data's goes first.
    """

    stepped = Signal(str)

    def __init__(
        self,
        workspace: Workspace,
        editor: Editor,
        is_in_data: Callable[[], bool],
        is_busy: Callable[[], bool],
    ) -> None:
        """Call `follow` when either answer changes. A plan that is busy takes no step."""
        super().__init__(workspace)
        self._workspace, self._editor = workspace, editor
        self._is_in_data, self._is_busy = is_in_data, is_busy
        self._undoable: list[_Step] = []
        self._redoable: list[_Step] = []
        self.undo = action(self, "&Undo", "Ctrl+Z", self._undo, icon("undo"))
        self.redo = action(self, "&Redo", ["Ctrl+Y", "Ctrl+Shift+Z"], self._redo, icon("redo"))
        workspace.plan_changed.connect(self.follow)
        editor.state_changed.connect(self.follow)

    def record(self, verb: str, before: Run, after: Run) -> None:
        self._undoable = [*self._undoable[-_MOST_UNDONE:], _Step(verb, after, before)]
        self._redoable = []
        self.follow()

    def follow(self) -> None:
        for each, word, steps, edits in (
            (self.undo, "&Undo", self._undoable, self._editor.undoable),
            (self.redo, "&Redo", self._redoable, self._editor.redoable),
        ):
            step = self._next(steps, edits)
            is_held = self._is_busy() and (step is not None or not self._is_in_data())
            verb = "" if is_held else step.verb if step else edits[-1].verb if edits else ""
            each.setEnabled(bool(verb))
            each.setText(f"{word} {without_mnemonic(verb)}".strip())

    def _undo(self) -> None:
        if not self._take("Undone", self._undoable, self._redoable, self._editor.undoable):
            self._editor.undo()

    def _redo(self) -> None:
        if not self._take("Redone", self._redoable, self._undoable, self._editor.redoable):
            self._editor.redo()

    def _take(
        self, word: str, steps: list[_Step], way_back: list[_Step], edits: list[Edit]
    ) -> bool:
        self._editor.finishing.emit()
        step, settled = self._next(steps, edits), self._workspace.settled
        if step is None or settled is None:
            return False
        steps.pop()
        way_back.append(_Step(step.verb, step.reaches, settled.run))
        self._workspace.show_run(step.reaches, Plan(step.reaches))
        self.stepped.emit(f"{word}: {step.verb}.")
        return True

    def _next(self, steps: list[_Step], edits: list[Edit]) -> _Step | None:
        settled = self._workspace.settled
        if not steps or settled is None or (edits and self._is_in_data()):
            return None
        # Not by identity, so that it outlasts a look at another run.
        shown, left = settled.run, steps[-1].leaves
        assert shown.schedule and left.schedule
        is_same = shown.schedule.operations == left.schedule.operations
        return (
            steps[-1] if is_same and (shown.shop is left.shop or shown.shop == left.shop) else None
        )
