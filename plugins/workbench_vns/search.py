"""Runs one search on each worker."""

from functools import cache, partial

from workbench import Search, Shop
from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.crew import Crew
from workbench.engine.decoding import vns
from workbench.engine.decoding.course import STARTING_RULES, Course, gaps_suit
from workbench.engine.decoding.ranking import Goal
from workbench.engine.decoding.variation import randomise
from workbench.engine.flatten import flatten
from workbench.engine.jit import kernel
from workbench.engine.mending import prepare_for_pins
from workbench.engine.sample import sample_crew
from workbench_vns import VnsParameters


def prepare(shop: Shop) -> None:
    _compile()
    prepare_for_pins(shop)


def solve(search: Search) -> None:
    with Crew(search, flatten(search.shop)) as crew:
        _search(crew, search.parameters)


@cache
def _compile() -> None:
    with sample_crew() as crew:
        _search(crew, VnsParameters())


def _search(crew: Crew, parameters: VnsParameters) -> None:
    task, as_in_paper = crew.task, parameters.fitness == "paper"
    # A run keeps the best of its plans by its own objective, so it gets only the paper's last.
    course = Course(crew, streams=not as_in_paper)
    goal = vns.with_paper_objective(course.goal) if as_in_paper else course.goal
    tuning = vns.Tuning(parameters.N or NEVER, parameters.q_max, parameters.dr)
    by_rule = parameters.start == "rule" and not task.initial
    starts = course.starting_genes(STARTING_RULES[: task.workers] if by_rule else ())
    fills_gaps = parameters.fill_gaps and gaps_suit(task.objective)
    walks = [vns.new_walk(crew.flat, fills_gaps, crew.random) for _ in range(task.workers)]
    for number, walk in enumerate(walks if starts else []):
        walk.genes[vns.INCUMBENT] = starts[number % len(starts)]
    steps = [partial(_step, crew.flat, goal, tuning, walk, not starts) for walk in walks]
    for _ in course.rounds(steps, [walk.judge for walk in walks]):
        ended = all(walk.counters[0]["loops"] >= tuning.n for walk in walks)
        if ended or (course.is_optimal() and not as_in_paper):
            break
    crew.report(course.best)


@kernel
def _step(
    flat: FlatShop, goal: Goal, tuning: vns.Tuning, walk: vns.Walk, random: bool, count: int
) -> int:
    done = 0
    if walk.counters[0].evaluations == 0:
        if random:
            randomise(flat, walk.genes[vns.INCUMBENT], walk.stream)
        vns.begin(flat, goal, walk)
        done = 1
    return done + vns.resume(flat, goal, tuning, walk, count - done)
