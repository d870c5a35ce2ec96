"""The variable neighbourhood search of Adibi, Zandieh and Amiri (2010), for kernels to call.

Put genes in `walk.genes[INCUMBENT]`, call `begin`, then `resume` as often as suits. The result is
`walk.judge.best`. A walk serves any shop that is no larger than the one it was made for.
"""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction, new_stream
from workbench.engine.decoding.figures import FIGURES, FIRST_START, MAKESPAN, UNWEIGHTED_TARDINESS
from workbench.engine.decoding.genes import GENE, copy_genes
from workbench.engine.decoding.ranking import (
    RANKS,
    RANKS_OF_OBJECTIVE,
    VALUE,
    WORST,
    Goal,
    Judge,
    compare,
    copy_rank,
    evaluate,
    new_judge,
)
from workbench.engine.decoding.variation import change_waiting, reassign, shift, swap
from workbench.engine.jit import Array, helper

INCUMBENT, _CURRENT, _TRIAL = range(3)
_INSERTION, _SWAP = range(2)
_SHAKING = -1

_COUNTERS = np.dtype(
    [
        ("evaluations", "i8"),
        ("loops", "i8"),  # outer loops done
        ("improved_in", "i8"),  # the last of them, from 1, that lowered the value: N_min
        ("k", "i8"),  # the neighbourhood for shaking
        ("u", "i8"),  # the neighbourhood for the local search
        ("q", "i8"),  # steps of the local search done
    ]
)


class Tuning(NamedTuple):
    n: int  # outer loops
    q_max: int  # steps in each local search
    dr: float  # by how much a step may raise the value


class Walk(NamedTuple):
    genes: Array
    ranks: Array
    counters: Array
    judge: Judge
    stream: Array


def new_walk(flat: FlatShop, fills_gaps: bool, generator: np.random.Generator) -> Walk:
    return Walk(
        genes=np.zeros((3, len(flat.operations)), GENE),
        ranks=np.zeros((3, RANKS)),
        counters=np.zeros(3, _COUNTERS),  # one is used; see `new_stream`
        judge=new_judge(flat, fills_gaps),
        stream=new_stream(generator),
    )


def with_paper_objective(goal: Goal) -> Goal:
    """5 × the time from the first start to the last end + 2 × total tardiness, in ticks."""
    factors = np.zeros(FIGURES)
    factors[[MAKESPAN, FIRST_START, UNWEIGHTED_TARDINESS]] = 5, -5, 2
    return goal._replace(factors=factors)


@helper
def begin(flat: FlatShop, goal: Goal, walk: Walk) -> None:
    """Forgets any earlier search, and evaluates the incumbent."""
    counters = walk.counters[0]
    counters.evaluations, counters.loops, counters.improved_in = 1, 0, 0
    counters.k, counters.q = _INSERTION, _SHAKING
    walk.judge.best_rank[0] = WORST
    evaluate(flat, goal, walk.judge, walk.genes[INCUMBENT], walk.ranks[INCUMBENT])


@helper
def resume(flat: FlatShop, goal: Goal, tuning: Tuning, walk: Walk, evaluations: int) -> int:
    """Does up to that many evaluations, and returns how many. Fewer means that it has ended."""
    counters, ranks = walk.counters[0], walk.ranks
    for done in range(evaluations):
        if counters.loops >= tuning.n:
            return done
        shaking = counters.q == _SHAKING
        copy_genes(flat, walk.genes[INCUMBENT if shaking else _CURRENT], walk.genes[_TRIAL])
        _move(flat, goal, walk.genes[_TRIAL], counters.k if shaking else counters.u, walk.stream)
        evaluate(flat, goal, walk.judge, walk.genes[_TRIAL], ranks[_TRIAL])
        counters.evaluations += 1
        counters.q += 1
        if shaking:
            counters.u = _INSERTION
        if shaking or _within_threshold(ranks[_TRIAL], ranks[_CURRENT], tuning.dr):
            _take(flat, walk, _TRIAL, _CURRENT)
        else:
            counters.u = 1 - counters.u
        if counters.q >= tuning.q_max:
            _move_or_not(flat, walk)
    return evaluations


@helper
def _move(flat: FlatShop, goal: Goal, genes: Array, neighbourhood: int, stream: Array) -> None:
    """The paper's shops have no choice of machines and no use for waiting. Ours may."""
    count = len(flat.operations)
    one, other = below(stream, count), below(stream, count)
    flexible = flat.operations[one].modes_to - flat.operations[one].modes_from > 1
    if goal.waits and fraction(stream) < 0.4:
        change_waiting(flat, genes, one, stream)
    elif flexible and fraction(stream) < 0.5:
        reassign(flat, genes, one, stream)
        if neighbourhood == _SWAP and other != one:
            reassign(flat, genes, other, stream)
    elif neighbourhood == _INSERTION:
        shift(genes, one, other)
    else:
        swap(genes, one, other)


@helper
def _within_threshold(trial: Array, current: Array, dr: float) -> bool:
    """Pins and limits come first."""
    outcome = compare(trial, current, VALUE)
    return outcome < 0 or (outcome == 0 and trial[VALUE] - current[VALUE] <= dr)


@helper
def _move_or_not(flat: FlatShop, walk: Walk) -> None:
    counters, found, incumbent = walk.counters[0], walk.ranks[_CURRENT], walk.ranks[INCUMBENT]
    counters.q = _SHAKING
    if compare(found, incumbent, VALUE + 1) < 0:
        counters.improved_in = counters.loops + 1
    if compare(found, incumbent, RANKS_OF_OBJECTIVE) < 0:
        _take(flat, walk, _CURRENT, INCUMBENT)
        counters.k = _INSERTION
    elif counters.k == _INSERTION:
        counters.k = _SWAP
    else:
        counters.k = _INSERTION
        counters.loops += 1


@helper
def _take(flat: FlatShop, walk: Walk, source: int, target: int) -> None:
    copy_genes(flat, walk.genes[source], walk.genes[target])
    copy_rank(walk.ranks[source], walk.ranks[target])
