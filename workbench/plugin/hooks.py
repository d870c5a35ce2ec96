"""The hooks that a plugin may implement. Plugins are found by the entry point group `workbench`."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from workbench.plugin.solver import Solver

PROJECT = "workbench"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def register_solvers(register: Callable[["Solver"], None]) -> None:
    """Call `register` with an instance of each solver."""
