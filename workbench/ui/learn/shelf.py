"""The kept policies, for every part of the window that offers them."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from workbench.model.errors import WorkbenchError
from workbench.model.policy import Policy
from workbench.plugin.learner import Learner
from workbench.plugin.registry import installed
from workbench.runs.store import RunStore
from workbench.ui.background import Background


class Shelf(QObject):
    changed = Signal()
    failed = Signal(WorkbenchError)

    def __init__(self, parent: QObject, background: Background, store: RunStore | None) -> None:
        super().__init__(parent)
        self._background, self.store = background, store
        self._latest_question = object()
        self.policies: list[Policy] = []
        """Newest first, without their content."""
        self.reload()

    def reload(self) -> None:
        question = self._latest_question = object()

        def done(policies: list[Policy]) -> None:
            if question is self._latest_question and policies != self.policies:
                self.policies = policies
                self.changed.emit()

        if self.store:
            self._background.run(self.store.policies, done, self.failed.emit)

    def note(self, policy: Policy) -> None:
        """The latest of one that is being trained and kept, without asking the store."""
        others = [each for each in self.policies if each.id != policy.id]
        listed = [replace(policy, content={}, curves={}), *others]
        self.policies = sorted(listed, key=lambda each: -(each.id or 0))
        self.changed.emit()

    def load(self, number: int) -> Policy:
        """Off the window's thread."""
        assert self.store is not None
        return self.store.load_policy(number)


def steers_simulations(policy: Policy) -> bool:
    learner = installed().learners.get(policy.learner)
    return learner is not None and has_controller(learner)


def has_controller(learner: Learner) -> bool:
    return type(learner).controller is not Learner.controller


def solver_tuned_by(policy: Policy) -> str | None:
    learner = installed().learners.get(policy.learner)
    return learner.tunes if learner else None
