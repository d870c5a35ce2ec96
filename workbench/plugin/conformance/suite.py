"""Runs the checks of each part of a plugin, in this process."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from workbench.model.parameters import checked_parameters
from workbench.plugin.apart import watch
from workbench.plugin.compiling import telling_of_compiling
from workbench.plugin.conformance import others, solvers
from workbench.plugin.conformance.outcome import Checks, Outcome, expect
from workbench.plugin.loading import error_text
from workbench.plugin.registry import Plugin, adopt, installed
from workbench.plugin.switches import Switches

_FIRST = "describes itself"
_CHECKS: dict[str, Callable[[Any], Checks]] = {
    "solver": solvers.checks,
    "repair": others.of_repair,
    "learner": others.of_learner,
    "rule": others.of_rule,
    "scenario": others.of_scenario,
    "format": others.of_format,
}


def serve(name: str) -> Iterator[Outcome]:
    adopt(Switches())  # It may be switched off until it passes.
    plugin = next(each for each in installed().plugins if each.name == name)
    with telling_of_compiling(lambda is_compiling: watch(not is_compiling)):
        yield from outcomes_here(plugin)


def outcomes_here(plugin: Plugin) -> Iterator[Outcome]:
    """A part's checks end at its first fault in use, from which others would only follow."""
    is_empty = not any(plugin.parts.values())
    yield Outcome(f"plugin {plugin.name}", "loads", plugin.error or "It is empty." * is_empty)
    for kind, named in plugin.parts.items():
        for name, part in named.items():
            for promise, check in _checks_of(kind, part):
                outcome = Outcome(f"{kind} {name}", promise)
                yield outcome._replace(is_over=False)
                try:
                    check()
                except (Exception, SystemExit) as error:
                    yield outcome._replace(fault=error_text(error))
                    if promise != _FIRST:
                        break
                else:
                    yield outcome


def _checks_of(kind: str, part: Any) -> Checks:
    yield _FIRST, partial(_describes_itself, part)
    yield from _CHECKS[kind](part)


def _describes_itself(part: Any) -> None:
    is_plain = re.fullmatch(r"[a-z][a-z0-9-]*", part.name)
    expect(is_plain, "Make its name of lower-case letters, digits and hyphens.")
    expect(part.summary.strip(), "Give it a summary, for the lists that show it.")
    if kind := getattr(part, "parameters", None):
        lacking = [key for key, field in kind.model_fields.items() if field.is_required()]
        expect(not lacking, f"Give a default to {', '.join(lacking)}.")
        defaults = checked_parameters(kind, {}, part.name)
        is_kept = checked_parameters(kind, defaults, part.name) == defaults
        expect(is_kept, "Its parameters change when they are stored and read again.")
