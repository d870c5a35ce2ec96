"""Shop Workbench: scheduling for job shops.

    shop = workbench.read_shop("plant.json")
    run = workbench.solve(shop, "tardiness", time_limit=10)
    workbench.export(run, "plan.json")

The names here are the public API, described in docs/python.md. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from workbench.formats.policies import read_policy, write_policy
    from workbench.formats.scenarios import read_scenario
    from workbench.formats.schedules import read_schedule
    from workbench.formats.shops import read_shop, write_shop
    from workbench.model.checker import check
    from workbench.model.errors import InfeasibleError, InputError, SolverError, WorkbenchError
    from workbench.model.parameters import Parameters
    from workbench.model.policy import Policy
    from workbench.model.run import Run
    from workbench.model.schedule import Placement, Schedule
    from workbench.model.shop import Shop
    from workbench.plugin.conformance import check_plugin
    from workbench.plugin.decoder import Decoder
    from workbench.plugin.file_format import FileFormat
    from workbench.plugin.hooks import hookimpl
    from workbench.plugin.learner import Learner, Training, Trouble
    from workbench.plugin.repair import Repair, Repairing
    from workbench.plugin.search import Search
    from workbench.plugin.solver import Solver
    from workbench.plugin.steering import Simulation
    from workbench.reports.exporting import export
    from workbench.runs.editing import edit
    from workbench.runs.rescheduling import reschedule
    from workbench.runs.robustness import stress
    from workbench.runs.simulating import simulate
    from workbench.runs.solving import front, solve
    from workbench.runs.store import RunStore
    from workbench.runs.training import train
    from workbench.simulation.rule import Rule
    from workbench.simulation.scenario import Scenario
    from workbench.studies.running import study

__all__ = [
    "Decoder",
    "FileFormat",
    "InfeasibleError",
    "InputError",
    "Learner",
    "Parameters",
    "Placement",
    "Policy",
    "Repair",
    "Repairing",
    "Rule",
    "Run",
    "RunStore",
    "Scenario",
    "Schedule",
    "Search",
    "Shop",
    "Simulation",
    "Solver",
    "SolverError",
    "Training",
    "Trouble",
    "WorkbenchError",
    "check",
    "check_plugin",
    "edit",
    "export",
    "front",
    "hookimpl",
    "read_policy",
    "read_scenario",
    "read_schedule",
    "read_shop",
    "reschedule",
    "simulate",
    "solve",
    "stress",
    "study",
    "train",
    "write_policy",
    "write_shop",
]

# Imported on first use, so that `workbench --help` and the worker start quickly.
_HOMES = {
    "formats.policies": ("read_policy", "write_policy"),
    "formats.scenarios": ("read_scenario",),
    "formats.schedules": ("read_schedule",),
    "formats.shops": ("read_shop", "write_shop"),
    "model.checker": ("check",),
    "model.errors": ("InfeasibleError", "InputError", "SolverError", "WorkbenchError"),
    "model.parameters": ("Parameters",),
    "model.policy": ("Policy",),
    "model.run": ("Run",),
    "model.schedule": ("Placement", "Schedule"),
    "model.shop": ("Shop",),
    "plugin.conformance": ("check_plugin",),
    "plugin.decoder": ("Decoder",),
    "plugin.file_format": ("FileFormat",),
    "plugin.hooks": ("hookimpl",),
    "plugin.learner": ("Learner", "Training", "Trouble"),
    "plugin.repair": ("Repair", "Repairing"),
    "plugin.search": ("Search",),
    "plugin.solver": ("Solver",),
    "plugin.steering": ("Simulation",),
    "reports.exporting": ("export",),
    "runs.editing": ("edit",),
    "runs.rescheduling": ("reschedule",),
    "runs.robustness": ("stress",),
    "runs.simulating": ("simulate",),
    "runs.solving": ("front", "solve"),
    "runs.store": ("RunStore",),
    "runs.training": ("train",),
    "simulation.rule": ("Rule",),
    "simulation.scenario": ("Scenario",),
    "studies.running": ("study",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
