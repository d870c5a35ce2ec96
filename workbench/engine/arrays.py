"""The layout of a shop and of a solution, as kernels see them."""

from typing import NamedTuple

import numpy as np

from workbench.engine.jit import Array

NEVER = 2**61
"""Later than any tick of a plan, and still safe to add a tick to."""

# Indexes are unsigned, which spares numba its test for negative ones.

OPERATION = np.dtype(
    [
        ("release", "i8"),  # its earliest start: the job's release, now, or its pin
        ("lag", "i8"),
        ("job", "u4"),
        ("modes_from", "u4"),
        ("modes_to", "u4"),
        ("before_from", "u4"),  # links[before_from:after_from] must end before it starts
        ("after_from", "u4"),  # links[after_from:after_to] wait for it
        ("after_to", "u4"),
        ("ends_job", "?"),
        ("pausable", "?"),
        ("pinned", "?"),  # its start is pinned
        ("history", "?"),  # ... to a time before now
    ],
    align=True,
)

MODE = np.dtype(
    [
        ("duration", "i8"),
        ("latest_start", "i8"),  # its pin, or the last start for which there is working time
        ("extra_energy", "f8"),  # kWh above what the machine would draw if it idled instead
        ("setup_row", "u8"),  # a changeover is setups[before.setup_row + after.setup_column]
        ("setup_column", "u4"),
        ("machine", "u4"),
        ("queues", "?"),  # False if it takes no time or is history: it is in no machine's queue
    ],
    align=True,
)

JOB = np.dtype(
    [("release", "i8"), ("due", "i8"), ("weight", "f8"), ("first", "u4"), ("last", "u4")],
    align=True,
)

MACHINE = np.dtype(
    [
        # Its part of the calendar tables. From fold_tick on, they repeat by the week.
        ("first_stretch", "u4"),
        ("last_stretch", "u4"),
        ("fold_tick", "i8"),
        ("fold_work", "i8"),
        ("week_ticks", "i8"),
        ("week_work", "i8"),
        ("week_prices", "f8"),
        # What its history and its state leave to the first operation at or after now.
        ("free", "i8"),
        ("setup_row", "u8"),
        ("finished_setup", "i8"),  # counts as changeover time if there is such an operation
        ("history_setup", "i8"),
        ("history_start", "i8"),  # NEVER without history
        ("history_end", "i8"),
        ("idle_rate", "f8"),  # kWh per working tick
        ("centre", "u4"),  # equal for machines that can stand in for each other
    ],
    align=True,
)

PRICE = np.dtype([("begin", "i8"), ("price", "f8"), ("sum_before", "f8")], align=True)


class Calendars(NamedTuple):
    """Stretches of working time. One is works[i + 1] - works[i] ticks long."""

    begins: Array
    works: Array  # working ticks before the stretch
    price_sums: Array  # the sum of the price over those ticks
    tariff: Array  # PRICE: one week from tick 0, then an entry that begins at the week's end


class FlatShop(NamedTuple):
    operations: Array
    modes: Array
    jobs: Array
    machines: Array
    links: Array
    order: Array  # the operations, each after all that it waits for
    setups: Array
    calendars: Calendars
    idles_by_span: bool


class Solution(NamedTuple):
    """For each operation, in the shop's order."""

    modes: Array
    starts: Array
    ends: Array

    @classmethod
    def empty(cls, size: int) -> "Solution":
        return cls(np.zeros(size, np.uint32), np.zeros(size, np.int64), np.zeros(size, np.int64))

    def copy(self) -> "Solution":
        return Solution(self.modes.copy(), self.starts.copy(), self.ends.copy())
