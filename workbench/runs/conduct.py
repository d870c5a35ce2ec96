"""Sees a run through: follows its changes, tells the caller, and keeps it in the store."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from workbench.model.checker import check
from workbench.model.errors import InputError, WorkbenchError, bulleted, require
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.runs.worker import Worker

if TYPE_CHECKING:
    from workbench.runs.store import RunStore

_SECONDS_BETWEEN_SAVES = 2.0


def conduct(
    run: Run,
    *,
    initial: Schedule | None = None,
    worker: Worker | None = None,
    store: "RunStore | None" = None,
    on_progress: Callable[[Run], None] | None = None,
    stop: threading.Event | None = None,
) -> Run:
    """Blocks until the search is over, and returns the run as it ended.

    Without a worker the search runs in this process. `on_progress` gets every snapshot, the last
    one too, and may be called from another thread. A run that is stopped before its first plan has
    no schedule. A failure raises a WorkbenchError; runs without a plan are not kept.
    """
    if initial is not None:
        require(initial, Schedule, "initial", "For a run, give run.schedule.")
        # Its KPIs may be those of an earlier state of the shop.
        initial = replace(initial, kpis={})
        if violations := check(run.shop, initial).violations:
            raise InputError(bulleted("The starting plan does not fit this shop", violations))
    stop = stop or threading.Event()
    follower = _Follower(run, store, on_progress)
    try:
        if worker:
            worker.execute(run, initial, follower.change, stop.is_set)
        else:
            from workbench.runs.execution import execute  # Imports numba, which takes a while.

            execute(run, initial, follower.change, stop.is_set)
    except BaseException as error:
        follower.end(status="failed", error=str(error))
        raise
    return follower.end(status="stopped" if stop.is_set() else "finished")


class _Follower:
    """Saves from a thread of its own, so that a slow disk holds up nothing else."""

    def __init__(
        self, run: Run, store: "RunStore | None", on_progress: Callable[[Run], None] | None
    ) -> None:
        self._run, self._store, self._on_progress = run, store, on_progress
        self._changing = threading.RLock()
        self._over = threading.Event()
        self._saver = threading.Thread(target=self._save_now_and_then, daemon=True)
        self._saver.start()

    def change(self, **changes: Any) -> None:
        with self._changing:
            self._run = replace(self._run, **changes)
            if self._on_progress:
                self._on_progress(self._run)

    def end(self, **changes: Any) -> Run:
        self._over.set()
        self._saver.join()
        self._run = replace(self._run, **changes)
        try:
            self._save()
        except WorkbenchError as error:
            # The plan is still good, and the caller can still export it.
            notice = f"The run could not be kept. {error}"
            self._run = replace(self._run, notices=(*self._run.notices, notice))
        self.change()
        return self._run

    def _save_now_and_then(self) -> None:
        while not self._over.wait(_SECONDS_BETWEEN_SAVES):
            try:
                self._save()
            except WorkbenchError:
                continue  # The last save reports it, if it lasts.

    def _save(self) -> None:
        if self._store and self._run.schedule:
            number = self._store._save_checked(self._run).id
            with self._changing:
                self._run = replace(self._run, id=number)
