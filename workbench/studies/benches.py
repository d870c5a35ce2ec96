"""Runs batches in worker processes. A run that crashes or hangs there costs only itself."""

import threading
import time
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any, Protocol

from workbench.model.errors import SolverError, WorkbenchError
from workbench.runs.study_store import Trial
from workbench.runs.watchdog import Watchdog
from workbench.runs.worker import Worker
from workbench.studies.jobs import Batch

News = Trial | Batch | Exception | str
"""A trial that has ended, a batch that is over, a fault that ends the study, or a notice."""

_PERFORM = "workbench.studies.performing:perform"
_SECONDS_TO_GET_READY = 900.0
_COMPILING = "Compiling a method. It happens once, and takes 20 to 30 s."


class Benches(Protocol):
    news: SimpleQueue[News]

    @property
    def cores(self) -> int: ...

    def has_room(self, busy: int, wanted: int) -> bool:
        """For a batch with `wanted` threads, beside those under way."""

    def submit(self, batch: Batch) -> None: ...

    def close(self) -> None: ...


class Crew:
    """Worker processes that stay warm. Any number of threads may call `run`."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._lock, self._dismissed = threading.Lock(), threading.Event()

    def run(self, batch: Batch, tell: Callable[[Trial | str], None]) -> None:
        """Blocks until it has told of a trial for each seed, or has been dismissed."""
        with self._lock:
            worker = self._idle.pop() if self._idle else Worker()
        try:
            while batch.seeds and not self._dismissed.is_set():
                ended = _Attempt(batch, tell, self._dismissed).carry_out(worker)
                batch = batch._replace(seeds=batch.seeds[ended:])
        finally:
            with self._lock:
                self._idle.append(worker)
            if self._dismissed.is_set():
                self.dismiss()

    def dismiss(self) -> None:
        self._dismissed.set()
        with self._lock:
            while self._idle:
                self._idle.pop().close()


class _Attempt:
    def __init__(
        self, batch: Batch, tell: Callable[[Trial | str], None], dismissed: threading.Event
    ) -> None:
        self._batch, self._tell, self._dismissed = batch, tell, dismissed
        self._ended, self._has_begun = 0, False
        self._since, self._allowed = time.monotonic(), _SECONDS_TO_GET_READY

    def carry_out(self, worker: Worker) -> int:
        """Returns how many trials have ended, be it badly."""
        job, seeds = self._batch.job, self._batch.seeds
        lenient = Watchdog()
        lenient.hear("running")  # The study has timeouts of its own.
        try:
            worker.perform(
                *(_PERFORM, (self._batch,), self._hear, self._is_over),
                title=job.method,
                patience=0,
                watchdog=lenient,
            )
            error = f"{job.method} hung: it was ended after {self._allowed:g} s."
        except SolverError as crash:
            error = str(crash)
        if self._ended == len(seeds) or self._dismissed.is_set():
            return self._ended
        if not self._has_begun:
            raise WorkbenchError(
                "A worker process could not start. In a script, call study under "
                '`if __name__ == "__main__":`.'
            )
        self._tell(Trial(job.key, seeds[self._ended], time.monotonic() - self._since, {}, error))
        return self._ended + 1

    def _hear(self, trial: Trial | None = None, compiling: bool = False, **_: Any) -> None:
        self._has_begun, self._since = True, time.monotonic()
        self._allowed = self._batch.job.timeout + _SECONDS_TO_GET_READY * compiling
        if compiling:
            self._tell(_COMPILING)
        if trial:
            self._ended += 1
            self._tell(trial)

    def _is_over(self) -> bool:
        return self._dismissed.is_set() or time.monotonic() - self._since > self._allowed


class LocalBenches:
    def __init__(self, cores: int) -> None:
        self.cores, self.news = cores, SimpleQueue[News]()
        self._crew, self._threads = Crew(), list[threading.Thread]()

    def has_room(self, busy: int, wanted: int) -> bool:
        return not busy or busy + wanted <= self.cores

    def submit(self, batch: Batch) -> None:
        thread = threading.Thread(target=self._run, args=(batch,), daemon=True)
        self._threads = [*(each for each in self._threads if each.is_alive()), thread]
        thread.start()

    def close(self) -> None:
        self._crew.dismiss()
        for thread in self._threads:
            thread.join()

    def _run(self, batch: Batch) -> None:
        try:
            self._crew.run(batch, self.news.put)
        except Exception as error:
            self.news.put(error)
        else:
            self.news.put(batch)
