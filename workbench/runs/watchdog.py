"""Decides when the worker has hung."""

import math
import time

from workbench.model.errors import SolverError

SECONDS_TO_PREPARE = 60.0
SECONDS_OVER_TIME = 5.0

_SECONDS_PER_OPERATION = 200e-6
_LONGEST_TICK = 1.0
"""A longer gap between two looks means that this process was held up too, as by sleep mode."""


class HungError(SolverError):
    """The worker had to be ended."""


class Watchdog:
    """For one task. Compiling does not count."""

    def __init__(self, time_limit: float | None = None, operations: int = 0) -> None:
        self.is_running = self.is_compiling = False
        room = _SECONDS_PER_OPERATION * operations
        self._to_prepare = SECONDS_TO_PREPARE + 5 * room
        self._limit = math.inf if time_limit is None else time_limit
        self._to_run = self._limit + SECONDS_OVER_TIME + room
        self._waited, self._looked_at = 0.0, time.monotonic()

    def hear(self, status: str | None) -> None:
        """Of a change that the task has published. A repair runs afresh for each moment."""
        if status == "running" or not self.is_running:
            self._waited = 0.0
        self.is_running = self.is_running or status == "running"

    def complaint(self) -> str:
        before, self._looked_at = self._looked_at, time.monotonic()
        if not self.is_compiling:
            self._waited += min(self._looked_at - before, _LONGEST_TICK)
        if not self.is_running and self._waited > self._to_prepare:
            return f"hung while preparing, and was ended after {self._to_prepare:.0f} s."
        if self.is_running and self._waited > self._to_run:
            return f"hung, and was ended {self._to_run - self._limit:.0f} s past its time limit."
        return ""
