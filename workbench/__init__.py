"""Shop Workbench: scheduling for job shops.

    shop = workbench.read_shop("plant.json")
    run = workbench.solve(shop, "tardiness", time_limit=10)
    workbench.export(run, "plan.json")

The names here are the public API, described in docs/python.md. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from workbench.formats.schedules import read_schedule
    from workbench.formats.shops import read_shop, write_shop
    from workbench.model.checker import check
    from workbench.model.errors import InfeasibleError, InputError, SolverError, WorkbenchError
    from workbench.model.run import Run
    from workbench.model.schedule import Placement, Schedule
    from workbench.model.shop import Shop
    from workbench.plugin.hooks import hookimpl
    from workbench.plugin.search import Search
    from workbench.plugin.solver import Parameters, Solver
    from workbench.reports.exporting import export
    from workbench.runs.solving import front, solve
    from workbench.runs.store import RunStore

__all__ = [
    "InfeasibleError",
    "InputError",
    "Parameters",
    "Placement",
    "Run",
    "RunStore",
    "Schedule",
    "Search",
    "Shop",
    "Solver",
    "SolverError",
    "WorkbenchError",
    "check",
    "export",
    "front",
    "hookimpl",
    "read_schedule",
    "read_shop",
    "solve",
    "write_shop",
]

# Imported on first use, so that `workbench --help` and the worker start quickly.
_HOMES = {
    "reports.exporting": ("export",),
    "formats.schedules": ("read_schedule",),
    "formats.shops": ("read_shop", "write_shop"),
    "model.checker": ("check",),
    "model.errors": ("InfeasibleError", "InputError", "SolverError", "WorkbenchError"),
    "model.run": ("Run",),
    "model.schedule": ("Placement", "Schedule"),
    "model.shop": ("Shop",),
    "plugin.hooks": ("hookimpl",),
    "plugin.search": ("Search",),
    "plugin.solver": ("Parameters", "Solver"),
    "runs.solving": ("front", "solve"),
    "runs.store": ("RunStore",),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
