"""What one annealing chain holds: a timed plan, the means to undo a move, and its best so far."""

from typing import NamedTuple

import numpy as np

from workbench.engine import heap
from workbench.engine.archive import Archive
from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.chance import new_stream
from workbench.engine.jit import Array

# The figures of a plan. The first seven are the KPIs, in the order of KPI_NAMES.
MAKESPAN, TARDINESS, LATE_JOBS, FLOW_TIME, SETUP_TIME, ENERGY, COST = range(7)
VIOLATION = 7  # ticks by which pins and the last working time are missed
PRESSURE = 8  # a slope for KPIs that most moves leave unchanged: see `job_pressure`
IDLE_ENERGY, IDLE_COST = 9, 10  # the parts of ENERGY and COST that come from being switched on
DISTURBANCE = 11  # the price of all that differs from an earlier plan
FIGURES = 12

# Plans compare by violation, excess over the limits, value, tardiness, makespan and disturbance.
PINS, EXCESS, VALUE, FIRST_TIE = range(4)
LAST_TIE = 5
RANKS = 6

NOBODY = 2**32 - 1
KEYS_PER_TICK = 32
MOST_MOVED = 128

NODE = np.dtype(
    [
        ("start", "i8"),
        ("end", "i8"),
        ("work", "i8"),  # its machine's working ticks before its end
        ("key", "i8"),  # its midpoint. Keys never fall along a job or a queue, so no cycle can form
        ("setup", "i8"),
        ("hold", "i8"),  # it waits until this tick by choice
        ("violation", "i8"),
        ("price_from", "f8"),  # its machine's price sums at its start and end
        ("price_to", "f8"),
        ("cost", "f8"),
        ("disturbance", "f8"),
        ("mode", "u4"),
        ("machine", "u4"),  # NOBODY while it is in no queue
        ("before", "u4"),  # queues are rings through a node for the machine, after the operations
        ("after", "u4"),
        ("stretch", "u4"),
        ("cause", "u4"),  # the operation whose end decides its start, or NOBODY
        ("cushioned", "?"),  # it also waits for working time, which absorbs a small delay
    ],
    align=True,
)

MARK = np.dtype(
    [
        ("journalled_in", "i8"),  # the number of the last move that changed it
        ("moved_in", "i8"),
        ("flow", "f8"),  # what a tick earlier may gain, through the orders that it holds up
        ("firm_flow", "f8"),  # what a tick later is sure to cost
        ("latest_start", "i8"),  # after which some order costs more ...
        ("latest_work", "i8"),  # ... the same for its end, in its machine's working ticks
        ("late_slope", "f8"),  # ... and by how much for each tick
        ("hope", "f8"),  # the fall that is foretold while it is on the agenda
        ("fear", "f8"),  # ... and the rise
        ("unvisited", "u4"),
        ("new_mode", "u4"),
        ("queued", "?"),
        ("may_gain", "?"),  # moved, critical and not yet timed: there is no telling what it gains
        ("critical", "?"),
        ("unsaved", "?"),  # changed since the best plan was copied
    ],
    align=True,
)

ANCHOR = np.dtype(
    [
        ("start", "i8"),  # in the earlier plan, or -1
        ("mode", "i8"),  # -1 if that machine is no longer open to it
        ("stays", "?"),  # no move may take it
    ],
    align=True,
)

COUNTERS = np.dtype(
    [
        ("move", "i8"),
        # How many entries of these arrays are in use.
        *((name, "i8") for name in ("moved", "journalled", "queued", "critical", "unsaved")),
        # For the forecast of the move in hand.
        ("may_gain", "i8"),
        ("hope", "f8"),
        ("freed", "i8"),  # the longest gap that it leaves in a queue
        ("freed_at", "i8"),  # the last key behind such a gap
        # Nodes changed by all kept moves, and the counts at which flows and slack are stale.
        ("changes", "i8"),
        ("flows_due", "i8"),
        ("slack_due", "i8"),
    ]
)

SETTINGS = np.dtype(
    [
        ("temperature", "f8"),
        ("patience", "f8"),  # allows for what the forecast cannot see
        ("critical_share", "f8"),
        ("target", "f8"),  # orders that end after this feel pressure
        ("overshoot_slope", "f8"),
        ("lateness_weight", "f8"),
        ("typical_duration", "f8"),
        ("job_share", "f8"),  # of one order in a mean over all
        ("move_price", "f8"),
        ("machine_price", "f8"),
        ("shift_price", "f8"),
        ("limit_count", "i8"),  # the first so many rows are the user's limits
        ("row_count", "i8"),
        ("counts_energy", "?"),
        ("counts_cost", "?"),
        ("waits", "?"),
        ("counts_disturbance", "?"),
        ("lingers", "?"),  # operations wait for their earlier starts, unless a move frees them
    ],
    align=True,
)


class Goal(NamedTuple):
    """The guide: factors · figures, plus penalties[r] × max(0, rows[r] · figures - caps[r])."""

    settings: Array
    factors: Array
    rows: Array
    caps: Array
    penalties: Array
    value_factors: Array  # the user's objective, by which the best plan is chosen
    axes: Array  # the figures of a front, if one is asked for
    move_shares: Array  # cumulative


class Chain(NamedTuple):
    nodes: Array
    marks: Array
    counters: Array
    figures: Array  # rows: now, before the move, and the slope of the guide in each figure
    journal: Array
    journalled: Array
    moved: Array
    agenda: Array  # a heap of the operations to time again, by key
    fingers: Array  # for each mode, a node that was near it in its machine's queue
    anchors: Array
    movable: Array
    critical: Array
    stack: Array
    unsaved: Array
    ranks: Array  # rows: of the best plan, and of this one
    best: Solution
    archive: Archive
    stream: Array


NOW, UNDO, SLOPES = range(3)


def new_chain(
    flat: FlatShop, anchors: Array, generator: np.random.Generator, archive: Archive
) -> Chain:
    count = len(flat.operations)
    size = count + len(flat.machines)
    return Chain(
        nodes=np.zeros(size, NODE),
        marks=np.zeros(size, MARK),
        counters=np.zeros(3, COUNTERS),  # one is used; see `new_stream`
        figures=np.zeros((4, FIGURES)),
        journal=np.zeros(size, NODE),
        journalled=np.zeros(size, np.uint32),
        moved=np.zeros(MOST_MOVED, np.uint32),
        agenda=np.zeros(count, heap.ENTRY),
        fingers=(count + flat.modes["machine"]).astype(np.uint32),
        anchors=anchors,
        # If all stay, any will do: its moves are refused.
        movable=np.flatnonzero(~anchors["stays"] | anchors["stays"].all()).astype(np.uint32),
        critical=np.zeros(count, np.uint32),
        stack=np.zeros(count + 1, np.uint32),
        unsaved=np.zeros(count, np.uint32),
        ranks=np.full((4, RANKS), float(NEVER) ** 2),
        best=Solution.empty(count),
        archive=archive,
        stream=new_stream(generator),
    )
