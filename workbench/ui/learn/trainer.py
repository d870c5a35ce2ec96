"""Runs one training at a time, beside whatever else the planner does."""

from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

from PySide6.QtCore import QObject, Signal

from workbench.formats.policies import learner_of
from workbench.model.errors import InputError, WorkbenchError
from workbench.model.policy import Policy
from workbench.model.run import Run
from workbench.plugin.registry import installed
from workbench.runs.training import Lesson, new_lesson, teach
from workbench.simulation.scenario import Scenario
from workbench.ui.background import Background
from workbench.ui.learn.shelf import Shelf
from workbench.ui.simulate.chore import Chore


class Trainer(QObject):
    ended = Signal()
    failed = Signal(WorkbenchError)

    def __init__(self, parent: QObject, background: Background, shelf: Shelf) -> None:
        super().__init__(parent)
        self._shelf = shelf
        self._subjects: dict[str, Run | Scenario] = {}
        self.chore = Chore(self, background)
        self.latest: Policy | None = None
        """The training's thread overwrites it, and the window polls it."""

    def start(self, make_lesson: Callable[[], Lesson]) -> None:
        chore, self.latest = self.chore, None

        def note(policy: Policy) -> None:
            self.latest = policy
            chore.publish(policy.status, policy.done, policy.stage)

        def work() -> None:
            lesson, store = make_lesson(), self._shelf.store
            self._subjects[lesson.policy.subject] = lesson.subject
            note(lesson.policy)
            teach(lesson, worker=chore.worker(), store=store, on_progress=note, stop=chore.stopping)

        def fail(error: WorkbenchError) -> None:
            self.ended.emit()
            self.failed.emit(error)

        chore.start(work, lambda _: self.ended.emit(), fail)

    def resume(self, policy: Policy, chosen: Callable[[], Run | Scenario], workers: int) -> None:
        """It needs what it began on: as remembered, as built in, or else as now `chosen`."""

        def make_lesson() -> Lesson:
            name = learner_of(policy).name
            known = self._subjects.get(policy.subject)
            if known is None and installed().learners[name].learns_from != "plan":
                known = installed().scenarios.get(policy.trained_on)
            if known is not None:
                with suppress(InputError):
                    return new_lesson(name, known, workers=workers, resume=policy)
            return new_lesson(name, chosen(), workers=workers, resume=policy)

        self.start(make_lesson)

    def is_training(self, created: datetime) -> bool:
        """A policy learns its number only when it is first kept, but always has its date."""
        return self.chore.is_busy and self.latest is not None and self.latest.created == created
