"""Starts from the best of several dispatching rules, and anneals."""

from functools import cache
from itertools import product

from workbench import Search
from workbench.engine.annealing.annealer import Annealer
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten, solution_of
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_crew

_STARTS = [
    *((name,) for name in ("fifo", "atcs", "mwkr", "edd", "spt", "simset")),
    *product(["atcs"], (1, 4, 16, 64), (0.25, 1, 4)),
]
_SHARE_FOR_STARTS = 0.05


@cache
def prepare() -> None:
    with sample_crew() as crew:
        _search(crew, 1.0)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        _search(crew, search.parameters.heat)


def _search(crew: Crew, heat: float) -> None:
    annealer, dispatcher, task = Annealer(crew, heat), Dispatcher(crew.flat), crew.task
    if task.initial:
        annealer.offer(solution_of(task.shop, crew.flat, task.initial))
    began = crew.progress
    for start in _STARTS:
        annealer.offer(dispatcher.by_rule(*start))
        if task.should_stop() or crew.progress - began > _SHARE_FOR_STARTS:
            break
    crew.report(annealer.best())
    annealer.improve()
    crew.report(annealer.best())
