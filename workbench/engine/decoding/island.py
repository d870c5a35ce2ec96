"""One worker's population. It breeds a generation of children; a solver says who survives."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction, new_stream
from workbench.engine.decoding.genes import GENE, copy_genes, order_by_start
from workbench.engine.decoding.ranking import (
    RANKS,
    WORST,
    Goal,
    Judge,
    compare,
    evaluate,
    new_judge,
)
from workbench.engine.decoding.variation import (
    choose_machines_well,
    cross,
    mutate_plainly,
    mutate_well,
    randomise,
)
from workbench.engine.jit import Array, helper

_MOST_GENES = 1_500_000
"""In one generation of one island, which then takes about 100 MB with its parents."""

MOST_ARRIVALS = 4

_COUNTERS = np.dtype(
    [
        ("born", "i8"),  # in this generation
        ("generation", "i8"),
        ("founded_in", "i8"),  # the latest generation that had no parents
        ("improved_in", "i8"),
        ("arrivals", "i8"),
    ]
)


class Breeding(NamedTuple):
    crossover: float
    mutation: float
    informed: bool  # whether first plans and mutations favour what is likely to be good


class Island(NamedTuple):
    genes: Array  # a row for each parent and each child
    ranks: Array
    rows: Array  # those of the parents, then those of the children
    arrivals: Array  # genes from elsewhere, which are taken as the next children
    scratch: Array
    counters: Array
    judge: Judge
    stream: Array


def new_island(
    flat: FlatShop, size: int, fills_gaps: bool, generator: np.random.Generator
) -> Island:
    """A population that would take too much memory is made smaller."""
    count = len(flat.operations)
    size = min(size, max(_MOST_GENES // count, MOST_ARRIVALS))
    return Island(
        genes=np.zeros((2 * size, count), GENE),
        ranks=np.full((2 * size, RANKS), WORST),
        rows=np.arange(2 * size),
        arrivals=np.zeros((MOST_ARRIVALS, count), GENE),
        scratch=np.zeros((2, count + 1), np.uint32),
        counters=np.zeros(4, _COUNTERS),  # one is used; see `new_stream`
        judge=new_judge(flat, fills_gaps),
        stream=new_stream(generator),
    )


def admit(island: Island, newcomers: list[Array]) -> None:
    """They become the next children, in this order. Any without room are turned away."""
    counters = island.counters[0]
    for genes in reversed(newcomers[: MOST_ARRIVALS - counters["arrivals"]]):
        island.arrivals[counters["arrivals"]] = genes
        counters["arrivals"] += 1


@helper
def tournament(island: Island, standings: Array) -> int:
    """The row of the better of two random parents. `standings` has a sort key for each row."""
    size = len(island.rows) // 2
    one, other = island.rows[below(island.stream, size)], island.rows[below(island.stream, size)]
    return other if compare(standings[other], standings[one], standings.shape[1]) < 0 else one


@helper
def add_child(
    flat: FlatShop, goal: Goal, breeding: Breeding, island: Island, mother: int, father: int
) -> int:
    """Makes and decodes one, and returns its row."""
    counters, stream = island.counters[0], island.stream
    row = island.rows[len(island.rows) // 2 + counters.born]
    child = island.genes[row]
    if counters.arrivals:
        counters.arrivals -= 1
        copy_genes(flat, island.arrivals[counters.arrivals], child)
    elif counters.generation == counters.founded_in:
        randomise(flat, child, stream)
        if breeding.informed:
            choose_machines_well(flat, goal, child, stream)
    else:
        # Now and then is enough: sorting takes as long as decoding.
        if breeding.informed and fraction(stream) < 0.05:
            order_by_start(flat, island.genes[mother], island.judge.decoder.agenda)
        if fraction(stream) < breeding.crossover:
            cross(flat, island.genes[mother], island.genes[father], child, island.scratch, stream)
        else:
            copy_genes(flat, island.genes[mother], child)
        if fraction(stream) < breeding.mutation:
            if breeding.informed:
                mutate_well(flat, goal, child, stream)
            else:
                mutate_plainly(flat, goal, child, stream)
    evaluate(flat, goal, island.judge, child, island.ranks[row])
    counters.born += 1
    return row
