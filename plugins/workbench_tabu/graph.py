"""The disjunctive graph of one plan, and the memory of the walk that changes it."""

from typing import NamedTuple

import numpy as np

from workbench.engine.archive import Archive
from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.chance import new_stream
from workbench.engine.flatten import owners_of_modes
from workbench.engine.jit import Array
from workbench.engine.precedence import least_durations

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
        ("iteration", "i8"),
        ("makespan", "i8"),
        ("cost", "f8"),  # of the modes in use
        ("best_makespan", "i8"),
        ("best_cost", "f8"),
        # Settings of the walk.
        ("ticks_per_cost", "f8"),  # the rate at which a move's cost counts against its estimate
        ("tenure", "i8"),
        # For walks that save energy under a cap on the makespan.
        ("cap", "i8"),
        ("temperature", "f8"),
        ("patience", "i8"),  # steps for getting back under the cap
        ("give_up_at", "i8"),
        ("anchor_cost", "f8"),  # infinite until the cap has been met
        ("anchor_makespan", "i8"),
        ("ceiling", "f8"),  # on the cost of the attempt in hand
    ]
)

MOVE = np.dtype([("score", "f8"), ("ties", "i8"), ("op", "i8"), ("mode", "i8"), ("after", "i8")])
FREE, FORBIDDEN = range(2)
NOW, ANCHOR, TRIAL = range(3)

_TENURE = 5
"""The least number of steps for which a move may not be undone. Chance adds to it."""

ARC_SLOTS = 2**14
"""Forbidden orders of two operations are hashed, as a table of all pairs would grow too fast."""


class Routes(NamedTuple):
    """What the walk needs of the shop."""

    operations: Array
    modes: Array
    last_of_jobs: Array
    costs: Array  # for each mode: its duration, or its energy
    cost_per_tick: float  # of makespan
    margins: Array  # for each machine, the least time before its first and after its last operation


class Graph(NamedTuple):
    nodes: Array
    order: Array
    anchor_nodes: Array  # the plan to go back to
    anchor_order: Array
    loads: Array  # of each machine, with its margin: NOW, in the ANCHOR, and on TRIAL
    changes: Array  # scratch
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
    archive: Archive


def routes_of(flat: FlatShop, costs: Array, cost_per_tick: float = 0) -> Routes:
    """An operation that can take no time always should, so it loses its other modes."""
    operations, instant = flat.operations.copy(), np.flatnonzero(flat.modes["duration"] == 0)
    owners = owners_of_modes(operations)[instant]
    operations["modes_from"][owners] = instant
    operations["modes_to"][owners] = operations["modes_from"][owners] + 1
    return Routes(
        operations,
        flat.modes,
        flat.jobs["last"].copy(),
        costs.astype(float),
        float(cost_per_tick),
        _margins(flat),
    )


def _margins(flat: FlatShop) -> Array:
    jobs, owners = flat.jobs[flat.operations["job"]], owners_of_modes(flat.operations)
    done = np.append(0, np.cumsum(least_durations(flat)))
    margins = np.zeros(len(flat.machines), np.int64)
    for lengths in (done[:-1] - done[jobs["first"]], done[jobs["last"] + 1] - done[1:]):
        least = np.full(len(margins), lengths.max())
        np.minimum.at(least, flat.modes["machine"], lengths[owners])
        margins += least
    return margins


def new_graph(
    flat: FlatShop, generator: np.random.Generator, tenure: float, archive: Archive
) -> Graph:
    operations, count = flat.operations, len(flat.operations)
    blank = count + len(flat.machines)
    nodes = np.zeros(blank + 1, NODE)
    nodes["job_before"] = nodes["job_next"] = blank
    nodes["lag_before"][:count] = operations["release"]
    inner = np.flatnonzero(~operations["ends_job"])
    nodes["job_next"][inner], nodes["job_before"][inner + 1] = inner + 1, inner
    nodes["lag_after"][inner] = nodes["lag_before"][inner + 1] = operations["lag"][inner]
    nodes["end"][count:blank] = flat.machines["free"]
    counters = np.zeros(3, COUNTERS)  # One is used; see `new_stream`.
    counters["cap"], counters["tenure"] = NEVER, max(1, round(_TENURE * tenure))
    return Graph(
        nodes=nodes,
        order=np.zeros(count, np.uint32),
        anchor_nodes=np.zeros_like(nodes),
        anchor_order=np.zeros(count, np.uint32),
        loads=np.zeros((3, len(flat.machines)), np.int64),
        changes=np.zeros((8, 2), np.int64),
        counters=counters,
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
        archive=archive,
    )
