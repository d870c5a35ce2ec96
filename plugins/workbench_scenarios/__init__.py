"""The simulator's dispatching rules, and the scenarios of the papers."""

from collections.abc import Callable

from workbench import Rule, Scenario, hookimpl
from workbench_scenarios import papers
from workbench_scenarios.rules import RULES


@hookimpl
def register_rules(register: Callable[[Rule], None]) -> None:
    for rule in RULES:
        register(rule)


@hookimpl
def register_scenarios(register: Callable[[Scenario], None]) -> None:
    for scenario in (papers.adibi(), papers.shahrabi(), papers.heger()):
        register(scenario)
