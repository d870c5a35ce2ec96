"""What a check is, and what comes of it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from workbench.model.errors import WorkbenchError

Checks = Iterator[tuple[str, Callable[[], object]]]
"""Each is a promise in words, and a function that raises if it is broken."""


class Outcome(NamedTuple):
    part: str
    promise: str
    fault: str = ""
    is_over: bool = True
    """False announces it, so that a hang or a crash can be laid at its door."""

    def __str__(self) -> str:
        return f'{self.part} fails "{self.promise}": {self.fault}'


def expect(holds: object, fault: str) -> None:
    if not holds:
        raise WorkbenchError(fault)
