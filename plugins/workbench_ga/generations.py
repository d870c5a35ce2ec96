"""Selection and survival in one population."""

from typing import NamedTuple

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.island import Breeding, Island, add_child, tournament
from workbench.engine.decoding.ranking import RANKS, RANKS_OF_OBJECTIVE, Goal, compare
from workbench.engine.jit import helper, kernel

_LEAST_PATIENCE = 200
"""A population is founded anew after standing still this long, and longer than it improved."""


class Survival(NamedTuple):
    elitist: bool
    generations: int  # after the first, random one


@kernel
def evolve(
    flat: FlatShop, goal: Goal, breeding: Breeding, survival: Survival, island: Island, births: int
) -> int:
    counters, size = island.counters[0], len(island.rows) // 2
    for done in range(births):
        if counters.generation > survival.generations:
            return done
        mother = island.rows[counters.born]
        if not survival.elitist:
            mother = tournament(island, island.ranks)
        add_child(flat, goal, breeding, island, mother, tournament(island, island.ranks))
        if counters.born == size:
            _replace_parents(island, survival.elitist)
    return births


@helper
def _replace_parents(island: Island, elitist: bool) -> None:
    """An elitist child competes with its mother alone, so that no family takes over early."""
    rows, ranks, size = island.rows, island.ranks, len(island.rows) // 2
    counters = island.counters[0]
    founding = counters.generation == counters.founded_in
    for place in range(size):
        parent, child = rows[place], rows[size + place]
        if founding or compare(ranks[child], ranks[parent], RANKS_OF_OBJECTIVE) < 0:
            counters.improved_in = counters.generation
        if founding or not elitist or compare(ranks[child], ranks[parent], RANKS) <= 0:
            rows[place], rows[size + place] = child, parent
    counters.born = 0
    counters.generation += 1
    patience = max(counters.improved_in - counters.founded_in, _LEAST_PATIENCE)
    if elitist and counters.generation - counters.improved_in > patience:
        counters.founded_in = counters.generation
