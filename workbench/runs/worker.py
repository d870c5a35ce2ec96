"""A spawned process that runs searches and stays warm. A crash there takes down only the run."""

from __future__ import annotations

import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from pkgutil import resolve_name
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


def execute_here(
    run: Run,
    initial: Schedule | None,
    publish: Callable[..., None],
    stop_requested: Callable[[], bool],
) -> None:
    """Blocks until the search or the repair is over."""
    resolve_name(_executor_of(run))(run, initial, publish, stop_requested)


def _executor_of(run: Run) -> str:
    """By name, since importing it loads numba, which takes a while."""
    module = "repairing" if run.origin and run.origin.events else "execution"
    return f"workbench.runs.{module}:execute"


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
        """Like `execute_here`, but in the worker."""
        size = sum(len(job.operations) for job in run.shop.jobs)
        self.perform(
            _executor_of(run),
            (run, initial),
            publish,
            stop_requested,
            title=f"The solver {run.solver}",
            patience=_PATIENCE_SECONDS + _PATIENCE_PER_OPERATION * size,
        )

    def perform(
        self,
        function: str,
        arguments: tuple[Any, ...],
        publish: Callable[..., None],
        stop_requested: Callable[[], bool],
        *,
        title: str,
        patience: float = _PATIENCE_SECONDS,
    ) -> Any:
        """Blocks while "module:function"(*arguments, publish, stop_requested) runs in the worker.

        Returns its result. After a request to stop it gets `patience` seconds, if it has published
        status="running". Otherwise it is ended at once, and the result is None.
        """
        if not self._process.is_alive():
            self._restart()
        try:
            self._connection.send(("perform", function, arguments))
            kind, content = self._relay(publish, stop_requested, patience)
        except (EOFError, OSError):
            self._process.join(1)
            code = self._process.exitcode
            self.close()
            raise SolverError(f"{title} crashed (exit code {code}).") from None
        except BaseException:
            self.close()
            raise
        if kind == "failed":
            raise content
        return content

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
        self, publish: Callable[..., None], stop_requested: Callable[[], bool], patience: float
    ) -> tuple[str, Any]:
        searching, give_up_at = False, None
        while True:
            if give_up_at is None and stop_requested():
                self._connection.send(("stop",))
                # Compiling cannot be interrupted, and there is no plan to wait for yet.
                give_up_at = time.monotonic() + (patience if searching else 0)
            if give_up_at is not None and time.monotonic() >= give_up_at:
                self.close()
                return "done", None
            if self._connection.poll(_POLL_SECONDS):
                kind, content = self._connection.recv()
                if kind != "changes":
                    return kind, content
                searching = searching or content.get("status") == "running"
                publish(**content)
