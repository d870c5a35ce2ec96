"""A scenario and a running replication, as kernels see them."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import Calendars
from workbench.engine.jit import Array

NONE = 2**32 - 1
"""For indexes. They are unsigned, which spares numba its test for negative ones."""
FAR = 2**47
"""Later than any event, and small enough to share 64 bits with the event's source."""

FIXED, UNIFORM, EXPONENTIAL, NORMAL, LOGNORMAL = range(5)
LAW = np.dtype([("kind", "i8"), ("location", "f8"), ("scale", "f8")], align=True)

ARRIVALS, PRODUCTS, ROUTES, TIMES, DUE_DATES, TRIPS, CHOICES, FAILURES = range(8)
"""The random streams. Machine m fails by stream FAILURES + m."""

TASK = np.dtype(  # a step of a product
    [
        ("time", LAW),
        ("lag", "i8"),
        ("modes_from", "u4"),
        ("modes_to", "u4"),
        ("pausable", "?"),
    ],
    align=True,
)

PRODUCT = np.dtype(
    [("weight", "f8"), ("due_in", "i8"), ("first", "i8"), ("count", "i8"), ("shuffled", "?")],
    align=True,
)

TERMS = np.dtype(
    [
        ("due_factor", LAW),
        ("trip", LAW),
        ("interarrival", "f8"),
        ("has_due_factor", "?"),
        ("empty_trip", "i8"),
        ("usual_trip", "i8"),
        ("initial_jobs", "i8"),
        ("initial_products", "i8"),
        ("warm_up", "i8"),  # this and `jobs` include the initial jobs
        ("jobs", "i8"),
        ("width", "i8"),  # the most steps of any product
        ("bin_ticks", "i8"),
    ],
    align=True,
)


class World(NamedTuple):
    """What never changes, and so is shared by replications."""

    terms: Array  # one record
    products: Array
    tasks: Array
    modes: Array  # the engine's MODE, whose duration is here the extra time on that machine
    machines: Array
    setups: Array
    calendars: Calendars
    mixes: Array  # a row of cumulative shares for each period
    mix_ends: Array


GONE, MOVING, QUEUED, HELD = range(4)

ORDER = np.dtype(
    [
        ("number", "i8"),
        ("product", "u4"),
        ("release", "i8"),
        ("due", "i8"),
        ("weight", "f8"),
        ("work", "i8"),
        ("work_left", "i8"),
        ("step", "u4"),  # the order in slot s has the steps from s × width on
        ("last_step", "u4"),
        ("place", "i8"),
        ("behind", "u4"),  # the next in its queue, or the next free slot
        # Of its current step.
        ("ready", "i8"),
        ("duration", "i8"),
        ("mode", "u4"),
    ],
    align=True,
)

STEP = np.dtype(
    [
        ("time", "i8"),
        ("trip", "i8"),  # to the next step
        ("start", "i8"),  # as planned, and later as done
        ("end", "i8"),
        ("task", "u4"),
        ("mode", "u4"),  # likewise; NONE if there is no plan for it
        ("followed_by", "u4"),  # on its machine, in the plan
    ],
    align=True,
)

STATION = np.dtype(
    [
        ("acts_at", "i8"),  # it ends its operation, or wakes up
        ("fails_at", "i8"),
        ("repaired_at", "i8"),
        ("free_since", "i8"),
        ("mtbf", "f8"),
        ("mttr", "f8"),
        ("setup_row", "u8"),
        ("stretch", "i8"),
        # Its queue, in the order of joining.
        ("first", "u4"),
        ("last", "u4"),
        ("queued_work", "i8"),  # with what is on its way
        ("planned", "u4"),  # the step that a plan wants next
        # The order that it holds. The changeover begins at `since`, and the work at `resumes`.
        ("holds", "u4"),
        ("since", "i8"),
        ("setup_left", "i8"),
        ("resumes", "i8"),
        ("duration", "i8"),  # still to do from there
        ("latest_start", "i8"),  # never: with `duration`, it lets a station pass for a mode
        ("restarts", "i8"),
        ("processed", "i8"),
        ("changeovers", "i8"),
        ("begun", "?"),  # a failure has split its operation
        ("always", "?"),  # it has no shifts
        ("awake", "?"),
    ],
    align=True,
)

VEHICLE = np.dtype([("free_at", "i8"), ("machine", "i8")], align=True)

CLOCK = np.dtype(
    [
        ("now", "i8"),
        ("next_arrival", "f8"),
        ("period", "u4"),
        ("arrived", "i8"),
        ("present", "i8"),
        ("most_present", "i8"),
        ("left", "i8"),
        ("operations", "i8"),
        ("free_slot", "u4"),
        ("slots_used", "i8"),
        ("moving", "u4"),
        ("awake", "u4"),
        ("priority", "i8"),  # the address of the rule's function, or 0
        ("disturbed", "?"),  # an order has arrived or a machine has failed at this tick
        # Of the orders that have left: all of them, then those after the warm-up.
        ("all_flow_time", "f8"),
        ("all_tardiness", "f8"),
        ("flow_time", "f8"),
        ("tardiness", "f8"),
        ("late", "i8"),
        # The integral of the orders present, up to `counted_to`.
        ("presence", "f8"),
        ("counted_to", "i8"),
        ("bins", "i8"),
        ("log_from", "i8"),
        ("log_to", "i8"),
        ("logged", "i8"),
    ],
    align=True,
)

WARM, LAST_ARRIVAL, LATEST = range(3)
"""The moments at which stock is taken."""

STOCK = np.dtype(  # of a machine, since tick 0
    [("processed", "i8"), ("changeovers", "i8"), ("available", "i8")], align=True
)
MOMENT = np.dtype([("tick", "i8"), ("presence", "f8")], align=True)

_OF_ORDER = ("number", "product", "release", "due")
ENTRY = np.dtype(  # an operation done or, with the number NONE, a failure
    [(name, "i8") for name in (*_OF_ORDER, "task", "machine", "duration", "start", "end")]
)


class Floor(NamedTuple):
    """All that changes. A copy of these arrays is a twin of the replication."""

    clock: Array  # one record
    agenda: Array
    stations: Array
    awake: Array  # the machines that choose once all events of this tick are over
    orders: Array
    steps: Array
    moving: Array  # a heap of the orders between two machines
    vehicles: Array
    streams: Array
    waiting: Array  # one record, for the rule
    parameters: Array
    ordered: Array  # arrivals of each product
    moments: Array
    stocks: Array
    curve: Array  # `presence` at the end of each bin
    log: Array
