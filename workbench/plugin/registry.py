"""Finds the installed plugins. One that is broken is named, and the others still work."""

from dataclasses import dataclass
from functools import cache
from importlib.metadata import EntryPoint, entry_points

import pluggy

from workbench.model.errors import InputError, suggestion
from workbench.model.objective import Objective
from workbench.model.shop import Shop
from workbench.plugin import hooks
from workbench.plugin.solver import Solver, refusal

AUTO = "auto"
AUTO_SUMMARY = "The strongest installed solver for this shop and objective."

_OWN_DISTRIBUTION = "shop-workbench"


@dataclass(frozen=True)
class Plugin:
    name: str
    version: str
    solvers: tuple[Solver, ...] = ()
    error: str = ""


class Registry:
    def __init__(self, found: list[EntryPoint]) -> None:
        self.solvers: dict[str, Solver] = {}
        # Ours come first, so that a stranger cannot take their names.
        found = sorted(
            found, key=lambda e: (not e.dist or e.dist.name != _OWN_DISTRIBUTION, e.name)
        )
        self.plugins = [self._load(entry) for entry in found]

    def plugin_of(self, solver: Solver) -> Plugin:
        return next(plugin for plugin in self.plugins if solver in plugin.solvers)

    def choose(self, name: str, shop: Shop, objective: Objective) -> Solver:
        """The solver of that name, or for `auto` the strongest. Refuses one that does not fit."""
        if name == AUTO:
            by_strength = sorted(self.solvers.values(), key=lambda s: -s.strength(shop, objective))
            for solver in by_strength:
                if not refusal(solver, shop, objective):
                    return solver
            raise InputError("No installed solver takes this shop. See `workbench plugins`.")
        if name not in self.solvers:
            raise InputError(
                f'There is no solver "{name}". {suggestion(name, [AUTO, *self.solvers])}'
            )
        if reason := refusal(self.solvers[name], shop, objective):
            raise InputError(f'{reason} Choose "{AUTO}" to get a solver that can.')
        return self.solvers[name]

    def _load(self, entry: EntryPoint) -> Plugin:
        version = entry.dist.version if entry.dist else ""
        solvers: list[Solver] = []
        # A manager for each plugin, so that a fault in its hook is known to be its own.
        manager = pluggy.PluginManager(hooks.PROJECT)
        manager.add_hookspecs(hooks)
        try:
            manager.register(entry.load(), entry.name)
            manager.hook.register_solvers(register=solvers.append)
            if not all(isinstance(solver, Solver) for solver in solvers):
                raise TypeError("register() takes an instance of workbench.Solver")
            named = {solver.name: solver for solver in solvers}
        except (Exception, SystemExit) as error:
            return Plugin(entry.name, version, error=f"{type(error).__name__}: {error}")
        if taken := sorted(named.keys() & {AUTO, *self.solvers}):
            return Plugin(entry.name, version, error=f"The name {', '.join(taken)} is taken.")
        self.solvers |= named
        return Plugin(entry.name, version, tuple(solvers))


@cache
def installed() -> Registry:
    return Registry(list(entry_points(group=hooks.PROJECT)))
