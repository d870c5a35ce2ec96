"""The disjunctive graph of one plan, and the memory of the walk that changes it."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop, Solution
from workbench.engine.chance import new_stream
from workbench.engine.flatten import owners_of_modes
from workbench.engine.jit import Array

NODE = np.dtype(
    [
        ("end", "i8"),  # its head plus its duration
        ("rest", "i8"),  # its duration plus its tail
        ("duration", "i8"),
        ("lag_before", "i8"),  # for the first of a job, its release
        ("lag_after", "i8"),
        ("job_before", "u4"),
        ("job_next", "u4"),
        ("before", "u4"),
        ("next", "u4"),
        ("place", "u4"),  # in the topological order
        ("mode", "u4"),
    ]
)
"""The operations; then a node for each machine, which closes its queue into a ring and ends when
the machine is free; and last a blank, which stands for no neighbour."""

COUNTERS = np.dtype(
    [
        (name, "i8")
        for name in ("iteration", "makespan", "work", "best_makespan", "best_work", "tenure", "spread")
    ]
)

MOVE = np.dtype(
    [("score", "f8"), ("ties", "i8"), ("op", "i8"), ("mode", "i8"), ("after", "i8")]
)
FREE, FORBIDDEN = 0, 1

ARC_SLOTS = 2**14
"""Forbidden orders of two operations are hashed, as a table of all pairs would grow too fast."""


class Routes(NamedTuple):
    """What the walk needs of the shop."""

    operations: Array
    modes: Array
    last_of_jobs: Array


class Graph(NamedTuple):
    nodes: Array
    order: Array
    counters: Array
    path: Array
    heads: Array  # scratch
    carried: Array  # scratch
    is_carried: Array
    fingers: Array  # for each mode, a node that was near it in its machine's queue
    moves: Array  # the best FREE move, and a FORBIDDEN one at random
    arc_forbidden_until: Array
    mode_forbidden_until: Array
    best: Solution
    stream: Array
    tune: Array


def routes_of(flat: FlatShop) -> Routes:
    """An operation that can take no time always should, so it loses its other modes."""
    operations, instant = flat.operations.copy(), np.flatnonzero(flat.modes["duration"] == 0)
    owners = owners_of_modes(operations)[instant]
    operations["modes_from"][owners] = instant
    operations["modes_to"][owners] = operations["modes_from"][owners] + 1
    return Routes(operations, flat.modes, flat.jobs["last"].copy())


def new_graph(flat: FlatShop, generator: np.random.Generator) -> Graph:
    operations, count = flat.operations, len(flat.operations)
    blank = count + len(flat.machines)
    nodes = np.zeros(blank + 1, NODE)
    nodes["job_before"] = nodes["job_next"] = blank
    nodes["lag_before"][:count] = operations["release"]
    inner = np.flatnonzero(~operations["ends_job"])
    nodes["job_next"][inner], nodes["job_before"][inner + 1] = inner + 1, inner
    nodes["lag_after"][inner] = nodes["lag_before"][inner + 1] = operations["lag"][inner]
    nodes["end"][count:blank] = flat.machines["free"]
    return Graph(
        nodes=nodes,
        order=np.zeros(count, np.uint32),
        counters=np.zeros(3, COUNTERS),  # one is used; see `new_stream`
        path=np.zeros(count, np.uint32),
        heads=np.zeros(count, np.int64),
        carried=np.zeros(count, np.uint32),
        is_carried=np.zeros(len(nodes), np.bool_),
        fingers=(count + flat.modes["machine"]).astype(np.uint32),
        moves=np.zeros(4, MOVE),
        arc_forbidden_until=np.zeros(ARC_SLOTS, np.int64),
        mode_forbidden_until=np.zeros(len(flat.modes), np.int64),
        best=Solution.empty(count),
        stream=new_stream(generator),
        tune=np.zeros(16),
    )
