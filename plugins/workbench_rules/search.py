"""Dispatches once. If that misses a pin, the plan is mended until it is valid, and no further."""

from functools import cache

from workbench import Search
from workbench.engine.annealing.annealer import Annealer
from workbench.engine.arrays import NEVER
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_crew


@cache
def prepare(may_need_mending: bool) -> None:
    with sample_crew() as crew:
        solution = Dispatcher(crew.flat).by_rule("fifo")
        if may_need_mending:
            annealer = Annealer(crew)
            annealer.offer(solution)
            annealer.improve()


def solve(search: Search, rule: str) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        solution = Dispatcher(crew.flat).by_rule(rule, **search.parameters.model_dump())
        if (crew.flat.modes["latest_start"] == NEVER).all():
            crew.report(solution)
            return
        annealer = Annealer(crew)
        annealer.offer(solution)
        annealer.meet_pins()
        crew.report(annealer.best())
