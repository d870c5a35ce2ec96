"""The hooks that a plugin may implement. Plugins are found by the entry point group `workbench`."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from workbench.plugin.file_format import FileFormat
    from workbench.plugin.learner import Learner
    from workbench.plugin.repair import Repair
    from workbench.plugin.solver import Solver
    from workbench.simulation.rule import Rule
    from workbench.simulation.scenario import Scenario

PROJECT = "workbench"

hookspec = pluggy.HookspecMarker(PROJECT)
hookimpl = pluggy.HookimplMarker(PROJECT)


@hookspec
def register_solvers(register: Callable[["Solver"], None]) -> None:
    """Call `register` with an instance of each solver."""


@hookspec
def register_repairs(register: Callable[["Repair"], None]) -> None:
    """Call `register` with an instance of each way to mend a plan after events."""


@hookspec
def register_learners(register: Callable[["Learner"], None]) -> None:
    """Call `register` with an instance of each learner."""


@hookspec
def register_rules(register: Callable[["Rule"], None]) -> None:
    """Call `register` with an instance of each dispatching rule for the simulator."""


@hookspec
def register_scenarios(register: Callable[["Scenario"], None]) -> None:
    """Call `register` with each scenario that the simulator should know by name."""


@hookspec
def register_formats(register: Callable[["FileFormat"], None]) -> None:
    """Call `register` with an instance of each file format."""
