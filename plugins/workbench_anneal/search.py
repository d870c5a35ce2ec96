"""Starts from the best of several dispatching rules, and anneals."""

from functools import cache
from itertools import product

from workbench import Search
from workbench.engine.annealing.annealer import Annealer
from workbench.engine.annealing.front import FrontAnnealer
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten, solution_of
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_crew

_RULES = ("fifo", "atcs", "mwkr", "edd", "spt", "simset")
_STARTS = [*product(_RULES, [2.0], [1.0]), *product(["atcs"], (1.0, 4.0, 16.0, 64.0), (0.25, 4.0))]
"""A rule, with k1 and k2 if it is ATCS."""

_SHARE_FOR_STARTS = 0.05


@cache
def prepare() -> None:
    with sample_crew() as crew:
        _search(crew, 1.0)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        _search(crew, search.parameters.heat)


def _search(crew: Crew, heat: float) -> None:
    dispatcher, task = Dispatcher(crew.flat), crew.task
    annealer = (FrontAnnealer if task.objective.trade_off else Annealer)(crew, heat)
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
