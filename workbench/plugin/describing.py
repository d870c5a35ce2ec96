"""Plugins in words, for the command and the window."""

from typing import Any

from workbench.model.features import FEATURES
from workbench.model.kpis import KPI_NAMES
from workbench.plugin.file_format import FileFormat, can
from workbench.plugin.registry import Plugin, installed
from workbench.plugin.solver import Solver
from workbench.plugin.switches import switches

_DEEDS = {"read_shop": "reads shops", "write_shop": "writes shops", "write_plan": "writes plans"}


def state_of(plugin: Plugin) -> str:
    if not plugin.is_on:
        return "off"
    if plugin.fault:
        return "broken"
    if not plugin.parts:
        return "on from next start"
    return "incomplete" if any(solver.missing() for solver in plugin.solvers) else "on"


def offer_of(plugin: Plugin) -> str:
    return "; ".join(
        f"{kind}{'s' * (len(named) > 1)} {', '.join(named)}"
        for kind, named in plugin.parts.items()
        if named
    )


def abilities_of(part: Any) -> list[str]:
    if isinstance(part, FileFormat):
        return [format_text(part)]
    if not isinstance(part, Solver):
        return [part.summary]
    features = [words for name, words in FEATURES.items() if name in part.features]
    honours = "every rule of a shop" if len(features) == len(FEATURES) else ", ".join(features)
    kpis = [kpi for kpi in KPI_NAMES if kpi in part.objectives]
    aims = "any objective" if len(kpis) == len(KPI_NAMES) else ", ".join(kpis)
    fronts = " Finds trade-offs." if part.makes_fronts else ""
    able = f"Aims for {aims}. Honours {honours or 'only a classic job shop'}.{fronts}"
    return [line for line in (part.summary, able, part.missing()) if line]


def format_text(chosen: FileFormat) -> str:
    deeds = ", ".join(words for method, words in _DEEDS.items() if can(chosen, method))
    return f"{chosen.summary.rstrip('.') or chosen.name} ({chosen.suffix}): {deeds}."


def plugin_notices() -> list[str]:
    broken = [plugin for plugin in installed().plugins if plugin.error]
    notices = [f"The plugin {plugin.name} cannot be loaded. {plugin.error}" for plugin in broken]
    return [notice for notice in (*notices, switches().notice) if notice]
