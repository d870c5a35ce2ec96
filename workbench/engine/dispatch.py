"""Builds a plan by a dispatching rule: whenever a machine is free, it takes one from its queue.

An operation joins the queue of the machine that would finish it first, counting the work that
already waits there.
"""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from workbench.engine import heap
from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.jit import Array, Record, helper, kernel
from workbench.engine.working_time import place, tick_after, work_before


class Choice(IntEnum):
    """How a machine picks from its queue."""

    LEAST_KEY = 0
    EARLIEST_ARRIVAL = 1
    LATEST_ARRIVAL = 2
    LEAST_SETUP = 3
    ATCS = 4


class Rule(NamedTuple):
    choice: int
    keys: Array  # for each mode; for ATCS, the due date of its operation
    k1: float = 1.0
    k2: float = 1.0


SKIPPED, RESERVED, OPEN = 0, 1, 2
"""What to do with an operation. A reserved one keeps the place that the solution gives it."""

_MOST_COMPARED = 1000
"""Rules that depend on the moment compare this many of a queue, so that time stays linear."""

_STATION = np.dtype(
    [
        ("work", "i8"),  # working ticks before the end of its last operation
        ("queued_work", "i8"),
        ("setup_row", "u8"),
        ("stretch", "i8"),
        ("queue_from", "i8"),
        ("queue_size", "i8"),
        ("next_slot", "i8"),
        ("slots_to", "i8"),
        ("awake", "?"),  # it has a decision among the events
    ],
    align=True,
)


class _Floor(NamedTuple):
    stations: Array
    queues: Array
    events: Array  # keyed by twice the tick, plus 1 for decisions, which follow arrivals
    slots: Array  # reserved operations, by machine and start
    roles: Array
    ready: Array
    waiting_for: Array


def dispatch(flat: FlatShop, rule: Rule, roles: Array, solution: Solution) -> None:
    """Places the OPEN operations in `solution`, around the RESERVED ones."""
    machine_count, operations = len(flat.machines), flat.operations
    stations = np.zeros(machine_count, _STATION)
    room = np.bincount(flat.modes["machine"], minlength=machine_count)
    stations["queue_from"] = np.cumsum(room) - room
    modes = flat.modes[solution.modes]
    slots = np.flatnonzero((roles == RESERVED) & modes["queues"])
    slots = slots[np.lexsort((solution.starts[slots], modes["machine"][slots]))]
    edges = np.searchsorted(modes["machine"][slots], np.arange(machine_count + 1))
    stations["next_slot"], stations["slots_to"] = edges[:-1], edges[1:]
    floor = _Floor(
        stations=stations,
        queues=np.zeros(len(flat.modes), heap.ENTRY),
        events=np.zeros(len(operations) + machine_count, heap.ENTRY),
        slots=slots,
        roles=roles,
        ready=operations["release"].copy(),
        waiting_for=(operations["after_from"] - operations["before_from"]).astype(np.int64),
    )
    exact = Rule(int(rule.choice), rule.keys.astype(np.int64), float(rule.k1), float(rule.k2))
    _run(flat, exact, floor, solution)


@kernel
def _run(flat: FlatShop, rule: Rule, floor: _Floor, solution: Solution) -> None:
    count, events, pending = len(flat.operations), floor.events, 0
    for index in range(len(flat.machines)):
        machine, station = flat.machines[index], floor.stations[index]
        station.setup_row = machine.setup_row
        station.work, station.stretch = work_before(
            flat.calendars, machine, machine.first_stretch, machine.free
        )
    for op in range(count):
        if floor.waiting_for[op] == 0 and floor.roles[op] != SKIPPED:
            heap.push(events, pending, 2 * floor.ready[op], op)
            pending += 1
    while pending:
        now, item = events[0].key >> 1, events[0].item
        heap.remove(events, pending, 0)
        pending -= 1
        if item < count:
            at = _arrive(flat, rule, floor, solution, item)
            placed = item if at < 0 else -1
        else:
            at = item - count
            floor.stations[at].awake = False
            placed = _decide(flat, rule, floor, solution, at, now)
        if at >= 0 and floor.stations[at].queue_size and not floor.stations[at].awake:
            floor.stations[at].awake = True
            heap.push(events, pending, 2 * _next_start(flat, floor, at, now) + 1, count + at)
            pending += 1
        if placed < 0:
            continue
        operation = flat.operations[placed]
        for link in range(operation.after_from, operation.after_to):
            after = flat.links[link]
            floor.ready[after] = max(floor.ready[after], solution.ends[placed] + operation.lag)
            floor.waiting_for[after] -= 1
            if floor.waiting_for[after] == 0 and floor.roles[after] != SKIPPED:
                heap.push(events, pending, 2 * floor.ready[after], after)
                pending += 1


@helper
def _fit(
    flat: FlatShop, mode: Record, op: int, ready: int, least_work: int
) -> tuple[int, int, int]:
    machine, pausable = flat.machines[mode.machine], flat.operations[op].pausable
    work, stretch = work_before(flat.calendars, machine, machine.first_stretch, ready)
    return place(flat.calendars, machine, stretch, mode, pausable, max(work, least_work))[:3]


@helper
def _run_alone(flat: FlatShop, solution: Solution, op: int, start: int) -> None:
    mode = flat.modes[solution.modes[op]]
    solution.starts[op] = start
    solution.ends[op] = _fit(flat, mode, op, start, 0)[1] if mode.duration else start


@helper
def _next_start(flat: FlatShop, floor: _Floor, at: int, now: int) -> int:
    machine, station = flat.machines[at], floor.stations[at]
    work, station.stretch = work_before(flat.calendars, machine, station.stretch, now)
    return tick_after(flat.calendars, machine, station.stretch, max(work, station.work))[0]


@helper
def _arrive(flat: FlatShop, rule: Rule, floor: _Floor, solution: Solution, op: int) -> int:
    """Returns the machine whose queue it joins, or -1 if it has its place already."""
    if floor.roles[op] == RESERVED:
        _run_alone(flat, solution, op, solution.starts[op])
        return -1
    operation, ready = flat.operations[op], floor.ready[op]
    chosen, chosen_end = operation.modes_from, 2 * NEVER
    for index in range(operation.modes_from, operation.modes_to):
        mode = flat.modes[index]
        station = floor.stations[mode.machine]
        start = end = ready
        if mode.duration:
            behind = station.work + station.queued_work if mode.queues else 0
            start, end, _ = _fit(flat, mode, op, ready, behind)
        # Working time that runs out is a last resort: the queue may be served in any order.
        if mode.latest_start < NEVER:
            end += NEVER // 2 if start <= mode.latest_start else NEVER
        if end < chosen_end:
            chosen, chosen_end = index, end
    mode = flat.modes[chosen]
    solution.modes[op] = chosen
    if not mode.queues:
        _run_alone(flat, solution, op, ready)
        return -1
    key = rule.keys[chosen]
    if rule.choice == Choice.EARLIEST_ARRIVAL.value:
        key = ready
    elif rule.choice == Choice.LATEST_ARRIVAL.value:
        key = -ready
    station = floor.stations[mode.machine]
    heap.push(floor.queues[station.queue_from :], station.queue_size, key, op)
    station.queue_size += 1
    station.queued_work += mode.duration
    return mode.machine


@helper
def _decide(
    flat: FlatShop, rule: Rule, floor: _Floor, solution: Solution, at: int, now: int
) -> int:
    """Returns the operation that the machine starts, or -1 if a reserved one comes first."""
    station = floor.stations[at]
    queue = floor.queues[station.queue_from :]
    position = 0
    if rule.choice >= Choice.LEAST_SETUP.value:
        position = _best_for_now(flat, rule, station, queue, solution.modes, now)
    op = queue[position].item
    mode = flat.modes[solution.modes[op]]
    setup = flat.setups[station.setup_row + mode.setup_column]
    start, end, work = _fit(flat, mode, op, floor.ready[op], station.work + setup)
    if station.next_slot < station.slots_to:
        slot = floor.slots[station.next_slot]
        reserved = flat.modes[solution.modes[slot]]
        reserved_work = _fit(flat, reserved, slot, solution.starts[slot], 0)[2]
        setup = flat.setups[mode.setup_row + reserved.setup_column]
        if work + setup > reserved_work - reserved.duration:
            station.work, station.setup_row = reserved_work, reserved.setup_row
            station.next_slot += 1
            return -1
    heap.remove(queue, station.queue_size, position)
    station.queue_size -= 1
    station.queued_work -= mode.duration
    station.work, station.setup_row = work, mode.setup_row
    solution.starts[op], solution.ends[op] = start, end
    return op


@helper
def _best_for_now(
    flat: FlatShop, rule: Rule, station: Record, queue: Array, modes: Array, now: int
) -> int:
    count = min(station.queue_size, _MOST_COMPARED)
    mean_duration = mean_setup = 0.0
    for position in range(count):
        mode = flat.modes[modes[queue[position].item]]
        mean_duration += mode.duration / count
        mean_setup += flat.setups[station.setup_row + mode.setup_column] / count
    best, best_index = 0, -math.inf
    for position in range(count):
        op, key = queue[position].item, queue[position].key
        mode = flat.modes[modes[op]]
        setup = flat.setups[station.setup_row + mode.setup_column]
        if rule.choice == Choice.LEAST_SETUP.value:
            index = -float(setup)
        else:
            # The logarithm of the ATCS index, which itself underflows for a small k2.
            slack = 1e6 if key >= NEVER else max(key - now - mode.duration, 0) / mean_duration
            weight = max(flat.jobs[flat.operations[op].job].weight, 1e-9)
            index = math.log(weight / mode.duration) - slack / rule.k1
            if setup:
                index -= setup / (rule.k2 * mean_setup)
        if index > best_index or (index == best_index and key < queue[best].key):
            best, best_index = position, index
    return best
