"""The genes of a plan: an order of work, a machine for each operation, and any waiting."""

import numpy as np

from workbench.engine import heap
from workbench.engine.arrays import FlatShop, Solution
from workbench.engine.jit import Array, helper
from workbench.engine.precedence import running_order

GENE = np.dtype(
    [
        # By place in the order. The k-th mention of a job stands for its k-th operation.
        ("job", "u4"),
        # By operation.
        ("mode", "u4"),
        ("hold", "i8"),  # it waits until this tick by choice
        # Written by `decode`.
        ("start", "i8"),
        ("end", "i8"),
        ("blocker", "i8"),  # the operation on its machine that it waits for, or -1
    ]
)

SOONEST = 2**32 - 1
"""As a mode: `decode` replaces it by the one that ends the operation first."""


def genes_of(flat: FlatShop, solution: Solution, *, with_waiting: bool = False) -> Array:
    genes = np.zeros(len(flat.operations), GENE)
    genes["job"] = flat.operations["job"][running_order(flat, solution)]
    genes["mode"], genes["start"], genes["end"] = solution
    genes["blocker"] = -1
    if with_waiting:
        genes["hold"] = solution.starts
    return genes


def solution_in(genes: Array) -> Solution:
    """For genes that have been decoded."""
    return Solution(genes["mode"].copy(), genes["start"].copy(), genes["end"].copy())


@helper
def copy_genes(flat: FlatShop, source: Array, target: Array) -> None:
    for index in range(len(flat.operations)):
        target[index] = source[index]


@helper
def order_by_start(flat: FlatShop, genes: Array, agenda: Array) -> None:
    """Rewrites the order of decoded genes, so that near in the order means near in time."""
    count = len(flat.operations)
    for op in range(count):
        heap.push(agenda, op, genes[op].start, op)
    for place in range(count):
        genes[place].job = flat.operations[agenda[0].item].job
        heap.remove(agenda, count - place, 0)
