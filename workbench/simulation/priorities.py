"""Turns a rule's priority into a C function, which the event loop calls by its address."""

import ctypes
import math
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np

from workbench.simulation.building import WAITING
from workbench.simulation.rule import Rule, Waiting

_COMPILING = threading.Lock()
_NUMBERS = ctypes.POINTER(ctypes.c_double)
_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_double, _NUMBERS, _NUMBERS)


class Priority:
    """Keep it for as long as its `address` is in use."""

    def __init__(self, rule: Rule) -> None:
        self.error: Exception | None = None
        """What the rule has raised, if it runs as Python."""
        self.address, self.is_compiled = 0, True
        if rule.priority is Rule.priority:
            return
        with _COMPILING:
            self._function = _compiled(rule.priority, tuple(rule.parameters.model_fields))
        if self._function:
            self.address = self._function.address
        else:
            self._function, self.is_compiled = _CALLBACK(self._in_python(rule)), False
            self.address = ctypes.cast(self._function, ctypes.c_void_p).value or 0

    def _in_python(self, rule: Rule) -> Callable[[Any, Any], float]:
        names = list(rule.parameters.model_fields)

        def call(figures: Any, numbers: Any) -> float:
            try:
                given: dict[str, Any] = dict(zip(names, numbers[: len(names)], strict=True))
                waiting = Waiting(*figures[: len(Waiting._fields)])
                return float(rule.priority(waiting, rule.parameters.model_construct(**given)))
            except Exception as error:  # It cannot pass through the kernel.
                self.error = error
                return math.nan

        return call


@cache
def _compiled(priority: Callable[..., float], parameters: tuple[str, ...]) -> Any:
    """None if numba cannot compile it. A record is passed as a pointer to its fields."""
    numbers = np.dtype([(name, "f8") for name in parameters or ("none",)], align=True)
    signature = numba.float64(numba.from_dtype(WAITING), numba.from_dtype(numbers))
    try:
        return numba.cfunc(signature, error_model="numpy")(priority)
    except Exception:
        return None
