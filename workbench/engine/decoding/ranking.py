"""Which of two decoded plans is better: `Objective.rank`, for kernels."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.decoder import Decoder, new_decoder
from workbench.engine.decoding.figures import (
    FIGURES,
    MAKESPAN,
    MISSED,
    STRAIN,
    TARDINESS,
    measure,
)
from workbench.engine.decoding.genes import GENE, copy_genes
from workbench.engine.jit import Array, helper, inlined
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective
from workbench.model.shop import Shop

# A rank is: missed ticks, excess over the limits, value, tardiness, makespan, strain.
VALUE = 2
RANKS = 6
RANKS_OF_OBJECTIVE = 5
"""Strain is no part of the objective. It gives a search a slope where all else is level."""

WORST = 1e300


class Goal(NamedTuple):
    factors: Array  # the value is factors · figures
    limits: Array  # for each KPI
    counts_makespan: bool
    counts_energy: bool
    counts_cost: bool
    waits: bool


class Judge(NamedTuple):
    """One worker's decoder, and the best plan that it has seen."""

    decoder: Decoder
    figures: Array  # of the latest plan
    best: Array
    best_rank: Array


def goal_of(shop: Shop, objective: Objective, waits: bool) -> Goal:
    named, factors = objective.named, np.zeros(FIGURES)
    for name, factor in objective.factors.items():
        factors[KPI_NAMES.index(name)] = factor
    return Goal(
        factors=factors,
        limits=np.array([objective.limits.get(name, np.inf) for name in KPI_NAMES], float),
        counts_makespan="makespan" in objective.weights,
        counts_energy=bool(named & {"energy", "cost"}),
        counts_cost="cost" in named and bool(shop.tariff),
        waits=waits,
    )


def new_judge(flat: FlatShop, fills_gaps: bool) -> Judge:
    best = np.zeros(len(flat.operations), GENE)
    return Judge(new_decoder(flat, fills_gaps), np.zeros(FIGURES), best, np.full(RANKS, WORST))


@helper
def evaluate(flat: FlatShop, goal: Goal, judge: Judge, genes: Array, rank: Array) -> None:
    """Decodes the genes, writes their rank, and keeps them if they are the best so far."""
    figures, value, excess = judge.figures, 0.0, 0.0
    measure(flat, judge.decoder, genes, goal.counts_cost, figures)
    for figure in range(FIGURES):
        value += goal.factors[figure] * figures[figure]
    for kpi in range(len(goal.limits)):
        over, unit = figures[kpi] - goal.limits[kpi], max(abs(goal.limits[kpi]), 1.0)
        if over > 1e-9 * unit:
            excess += over / unit
    rank[0], rank[1], rank[VALUE] = figures[MISSED], excess, value
    rank[3], rank[4], rank[5] = figures[TARDINESS], figures[MAKESPAN], figures[STRAIN]
    if compare(rank, judge.best_rank, RANKS_OF_OBJECTIVE) < 0:
        copy_genes(flat, genes, judge.best)
        copy_rank(rank, judge.best_rank)


@inlined
def compare(one: Array, other: Array, levels: int) -> int:
    """By the first so many levels: -1 if `one` is better, 1 if `other` is, else 0."""
    for level in range(levels):
        if differ(one[level], other[level]):
            return -1 if one[level] < other[level] else 1
    return 0


@inlined
def differ(one: float, other: float) -> bool:
    """Sums that are equal but for rounding do not."""
    return abs(one - other) > 1e-13 * abs(one)


@inlined
def copy_rank(source: Array, target: Array) -> None:
    for level in range(RANKS):
        target[level] = source[level]
