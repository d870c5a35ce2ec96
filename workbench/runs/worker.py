"""A spawned process that runs searches and stays warm. A crash there takes down only the run."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from types import TracebackType
from typing import TYPE_CHECKING, Any

from workbench.model.errors import SolverError
from workbench.runs import worker_process

if TYPE_CHECKING:
    from workbench.model.run import Run
    from workbench.model.schedule import Schedule

_POLL_SECONDS = 0.02
_PATIENCE_SECONDS = 2.0
_PATIENCE_PER_OPERATION = 50e-6
"""After a stop, a large plan needs time to be checked and handed over."""


class Worker:
    """Starts at once, so that its imports overlap the caller's work. One search at a time."""

    def __init__(self) -> None:
        self._start()

    def warm_up(self) -> None:
        """Has it compile or load the solvers' kernels now. Does not wait."""
        if not self._process.is_alive():
            self._restart()
        self._connection.send(("warm up",))

    def execute(
        self,
        run: Run,
        initial: Schedule | None,
        publish: Callable[..., None],
        stop_requested: Callable[[], bool],
    ) -> None:
        """Like `execution.execute`, but in the worker. Blocks until the search is over."""
        if not self._process.is_alive():
            self._restart()
        try:
            self._connection.send(("run", run, initial))
            error = self._relay(run, publish, stop_requested)
        except (EOFError, OSError):
            self._process.join(1)
            code = self._process.exitcode
            self.close()
            raise SolverError(f"The solver {run.solver} crashed (exit code {code}).") from None
        except BaseException:
            self.close()
            raise
        if error:
            raise error

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._connection.close()

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self.close()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        self._connection: Any = ours
        self._process: BaseProcess = context.Process(
            target=worker_process.serve, args=(theirs,), name="workbench solver", daemon=True
        )
        self._process.start()
        theirs.close()

    def _restart(self) -> None:
        self.close()
        self._start()

    def _relay(
        self, run: Run, publish: Callable[..., None], stop_requested: Callable[[], bool]
    ) -> Exception | None:
        size = sum(len(job.operations) for job in run.shop.jobs)
        patience = _PATIENCE_SECONDS + _PATIENCE_PER_OPERATION * size
        searching, give_up_at = False, None
        while True:
            if give_up_at is None and stop_requested():
                self._connection.send(("stop",))
                # Compiling cannot be interrupted, and there is no plan to wait for yet.
                give_up_at = time.monotonic() + (patience if searching else 0)
            if give_up_at is not None and time.monotonic() >= give_up_at:
                self.close()
                return None
            if self._connection.poll(_POLL_SECONDS):
                kind, content = self._connection.recv()
                if kind == "done":
                    return content
                searching = searching or content.get("status") == "running"
                publish(**content)
