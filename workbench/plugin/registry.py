"""Finds the installed plugins. One that is broken is named, and the others still work."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from typing import TYPE_CHECKING, Any

import pluggy

import workbench
from workbench.model.errors import InputError, suggestion
from workbench.model.objective import Objective
from workbench.model.shop import Shop
from workbench.plugin import hooks
from workbench.plugin.solver import Solver, refusal

if TYPE_CHECKING:
    from workbench.plugin.learner import Learner
    from workbench.plugin.repair import Repair
    from workbench.simulation.rule import Rule
    from workbench.simulation.scenario import Scenario

AUTO = "auto"
AUTO_SUMMARY = "The strongest installed solver for this shop and objective."

_OWN_DISTRIBUTION = "shop-workbench"


_KINDS = {
    "solver": "Solver",
    "repair": "Repair",
    "learner": "Learner",
    "rule": "Rule",
    "scenario": "Scenario",
}
"""The public class of each, which its hook `register_<kind>s` takes."""


@dataclass(frozen=True)
class Plugin:
    name: str
    version: str
    parts: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By kind, then by name."""
    error: str = ""

    @property
    def solvers(self) -> tuple[Solver, ...]:
        return tuple(self.parts.get("solver", {}).values())


class Registry:
    def __init__(self, found: list[EntryPoint]) -> None:
        self._parts: dict[str, dict[str, Any]] = {kind: {} for kind in _KINDS}
        self.solvers: dict[str, Solver] = self._parts["solver"]
        self.repairs: dict[str, Repair] = self._parts["repair"]
        self.learners: dict[str, Learner] = self._parts["learner"]
        self.rules: dict[str, Rule] = self._parts["rule"]
        self.scenarios: dict[str, Scenario] = self._parts["scenario"]
        # Ours come first, so that a stranger cannot take their names.
        found = sorted(
            found, key=lambda e: (not e.dist or e.dist.name != _OWN_DISTRIBUTION, e.name)
        )
        self.plugins = [self._load(entry) for entry in found]

    def plugin_of(self, part: object) -> Plugin:
        return next(
            plugin
            for plugin in self.plugins
            if any(part is each for named in plugin.parts.values() for each in named.values())
        )

    def named(self, kind: str, name: str) -> Any:
        known = self._parts[kind]
        if name not in known:
            raise InputError(f'There is no {kind} "{name}". {suggestion(name, known)}')
        return known[name]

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

    def for_repairs(self, name: str) -> Solver:
        """Whether it fits is known only once the events have changed the shop."""
        if name == AUTO:
            name = next((s.name for s in self.solvers.values() if s.stays_close), name)
        solver: Solver = self.named("solver", name)
        if absent := solver.missing():
            raise InputError(absent)
        return solver

    def _load(self, entry: EntryPoint) -> Plugin:
        version = entry.dist.version if entry.dist else ""
        try:
            parts = _parts_of(entry)
        except (Exception, SystemExit) as error:
            return Plugin(entry.name, version, error=f"{type(error).__name__}: {error}")
        for kind, named in parts.items():
            if taken := sorted(named.keys() & {AUTO, *self._parts[kind]}):
                return Plugin(entry.name, version, error=f"The name {', '.join(taken)} is taken.")
        for kind, named in parts.items():
            self._parts[kind] |= named
        return Plugin(entry.name, version, parts)


def _parts_of(entry: EntryPoint) -> dict[str, dict[str, Any]]:
    # A manager for each plugin, so that a fault in its hook is known to be its own.
    manager = pluggy.PluginManager(hooks.PROJECT)
    manager.add_hookspecs(hooks)
    manager.register(entry.load(), entry.name)
    parts = {}
    for kind, base in _KINDS.items():
        found: list[Any] = []
        getattr(manager.hook, f"register_{kind}s")(register=found.append)
        if not all(isinstance(part, getattr(workbench, base)) for part in found):
            raise TypeError(f"register() takes an instance of workbench.{base}")
        parts[kind] = {part.name: part for part in found}
    return parts


@cache
def installed() -> Registry:
    return Registry(list(entry_points(group=hooks.PROJECT)))
