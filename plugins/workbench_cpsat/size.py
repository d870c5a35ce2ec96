"""How large a shop's model would be, found without building it and without OR-Tools."""

from bisect import bisect_left
from collections.abc import Mapping
from itertools import islice

from workbench.engine.bounds import lower_bounds
from workbench.model.errors import InfeasibleError
from workbench.model.feasibility import earliest_times
from workbench.model.shop import Machine, Shop, operations_of
from workbench.model.weekly import Span
from workbench.model.working_time import WorkingTime, working_times

MOST_MODES = 5_000
MOST_PAIRS = 50_000
"""Of operations that may follow each other on a machine with changeovers."""
MOST_STRETCHES = 30_000
"""Of working time in which an operation may lie, summed over all modes."""
LONGEST_HORIZON = 10**13
"""In ticks. CP-SAT adds up the ranges of all its variables in 64 bits."""

Earliest = dict[str, list[Span]]
"""What `earliest_times` gives."""


def too_large(shop: Shop) -> str | None:
    """A sentence on what the shop has too much of, if anything."""
    heading = "This shop is too large for cpsat:"
    modes = sum(len(operation.allowed_modes) for _, operation in operations_of(shop))
    if modes > MOST_MODES:
        return (
            f"{heading} it has {modes:,} operations, counting each alternative machine, "
            f"and cpsat takes {MOST_MODES:,}."
        )
    if (pairs := _pairs(shop)) > MOST_PAIRS:
        return (
            f"{heading} it has {pairs:,} pairs of operations that may follow each other on "
            f"machines with changeovers, and cpsat takes {MOST_PAIRS:,}."
        )
    try:
        earliest = earliest_times(shop)
    except InfeasibleError:
        return None  # The run says why, as it does for every solver.
    shortest = int(lower_bounds(shop, earliest)["makespan"])
    if not fits(shop, earliest, {job.id: shortest for job in shop.jobs}):
        return f"{heading} its plan is too long, or spans too many shifts."
    return None


def fits(shop: Shop, earliest: Earliest, deadlines: Mapping[str, int]) -> bool:
    """Whether the time up to each job's deadline can be modelled."""
    horizon = max(deadlines.values())
    if horizon > LONGEST_HORIZON:
        return False
    working, count = working_times(shop), 0
    begins: dict[WorkingTime, list[int]] = {}
    for hours in set(working.values()):
        stretches = islice(hours.stretches(shop.now, horizon), MOST_STRETCHES + 1)
        begins[hours] = [begin for begin, _ in stretches]
        if len(begins[hours]) > MOST_STRETCHES:
            return False
    for job in shop.jobs:
        for operation, (start, _) in zip(job.operations, earliest[job.id], strict=True):
            for mode in operation.allowed_modes if operation.pinned_start is None else ():
                own = begins[working[mode.machine]]
                count += max(0, bisect_left(own, deadlines[job.id]) - bisect_left(own, start))
    return count <= MOST_STRETCHES


def has_changeovers(machine: Machine) -> bool:
    return any(any(row.values()) for row in machine.setups.values())


def _pairs(shop: Shop) -> int:
    queues = {machine.id: 0 for machine in shop.machines if has_changeovers(machine)}
    for _, operation in operations_of(shop):
        if operation.pinned_start is None or operation.pinned_start >= shop.now:
            for mode in operation.allowed_modes:
                if mode.duration and mode.machine in queues:
                    queues[mode.machine] += 1
    return sum(length * (length - 1) for length in queues.values())
