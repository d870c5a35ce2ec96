"""Tells a watchdog when numba compiles, which may take minutes and is no hang."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from numba.core import event


def telling_of_compiling(tell: Callable[[bool], None]) -> AbstractContextManager[object]:
    """`tell` gets True when compiling begins, and False when it ends."""

    class Listener(event.Listener):
        depth = 0  # numba holds its own lock meanwhile.

        def on_start(self, _: object) -> None:
            self.depth += 1
            if self.depth == 1:
                tell(True)

        def on_end(self, _: object) -> None:
            self.depth -= 1
            if self.depth == 0:
                tell(False)

    return event.install_listener("numba:compile", Listener())
