"""Dispatches once. If that misses a pin, the plan is mended."""

from workbench import Search, Shop
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten
from workbench.engine.mending import has_deadlines, mended, prepare_for_pins
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_shop


def prepare(shop: Shop) -> None:
    Dispatcher(flatten(sample_shop())).by_rule("fifo")
    prepare_for_pins(shop)


def solve(search: Search, rule: str) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        solution = Dispatcher(crew.flat).by_rule(rule, **search.parameters.model_dump())
        crew.report(mended(crew, solution) if has_deadlines(crew.flat) else solution)
