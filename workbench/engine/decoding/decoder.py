"""Times genes: each operation in turn starts as early as its job and its machine allow.

Pinned operations are in their machines' queues from the outset, and the others fit around them.
"""

from typing import NamedTuple

import numpy as np

from workbench.engine import heap
from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.decoding.genes import SOONEST
from workbench.engine.jit import Array, Record, helper, inlined
from workbench.engine.working_time import place, work_before

_GAPS_TRIED = 32
"""Only so many of a machine's latest gaps are tried, so that time stays linear."""

# A machine's queue is a ring through a slot of its own, which comes after those of the operations.
_SLOT = np.dtype(
    [
        ("work_from", "i8"),  # its machine's working ticks before its start
        ("work_to", "i8"),
        ("setup_row", "u8"),
        ("setup_column", "u4"),
        ("before", "u4"),
        ("after", "u4"),
        ("latest", "u4"),  # of a machine: how far the order has got in its queue
        ("stretch", "u4"),  # of a machine
    ],
    align=True,
)

_PROGRESS = np.dtype(
    [
        ("ready", "i8"),
        ("next", "u4"),
        ("parts_missing", "u4"),
        ("turns_owed", "u4"),  # an assembly takes the turns that it missed once its parts are made
    ],
    align=True,
)


class Decoder(NamedTuple):
    """Scratch space for one thread. It keeps nothing, and so serves any shop that is no larger."""

    slots: Array
    jobs: Array
    turns: Array
    agenda: Array  # a heap
    fills_gaps: bool
    """If not, each machine keeps to the order of the genes, apart from its pinned operations."""


def new_decoder(flat: FlatShop, fills_gaps: bool) -> Decoder:
    count = len(flat.operations)
    return Decoder(
        slots=np.zeros(count + len(flat.machines), _SLOT),
        jobs=np.zeros(len(flat.jobs), _PROGRESS),
        turns=np.zeros(count, np.uint32),
        agenda=np.zeros(count, heap.ENTRY),
        fills_gaps=fills_gaps,
    )


@helper
def decode(flat: FlatShop, decoder: Decoder, genes: Array) -> int:
    """Writes starts and ends into the genes, and returns by how many ticks starts are too late."""
    clear_queues(flat, decoder)
    place_pins(flat, decoder, genes)
    position = owed = missed = 0
    for _ in range(len(flat.operations)):
        if owed:
            owed -= 1
            job = decoder.jobs[decoder.turns[owed]]
        else:
            while decoder.jobs[genes[position].job].parts_missing:
                decoder.jobs[genes[position].job].turns_owed += 1
                position += 1
            job = decoder.jobs[genes[position].job]
            position += 1
        op = job.next
        operation, gene = flat.operations[op], genes[op]
        if operation.pinned:
            missed += max(0, job.ready - gene.start)
            mode = flat.modes[gene.mode]
            if mode.queues and not decoder.fills_gaps:
                _reach(decoder.slots, len(flat.operations) + mode.machine, op)
        else:
            place_gene(flat, decoder, gene, op, max(job.ready, operation.release, gene.hold))
        missed += max(0, gene.start - flat.modes[gene.mode].latest_start)
        job.next, job.ready = op + 1, gene.end + operation.lag
        if operation.ends_job:
            owed = deliver_part(flat, decoder, operation, job.ready, owed)
    return missed


@inlined
def clear_queues(flat: FlatShop, decoder: Decoder) -> None:
    for index in range(len(flat.jobs)):
        job, first = decoder.jobs[index], flat.operations[flat.jobs[index].first]
        job.ready, job.next, job.turns_owed = -NEVER, flat.jobs[index].first, 0
        job.parts_missing = first.after_from - first.before_from
    for index in range(len(flat.machines)):
        machine, at = flat.machines[index], len(flat.operations) + index
        ring = decoder.slots[at]
        ring.work_to, ring.stretch = work_before(
            flat.calendars, machine, machine.first_stretch, machine.free
        )
        ring.work_from, ring.setup_row, ring.setup_column = 2 * NEVER, machine.setup_row, 0
        ring.before = ring.after = ring.latest = at


@helper
def place_pins(flat: FlatShop, decoder: Decoder, genes: Array) -> None:
    count, slots, agenda, pins = len(flat.operations), decoder.slots, decoder.agenda, 0
    for op in range(count):
        operation, gene = flat.operations[op], genes[op]
        if not operation.pinned:
            continue
        gene.mode, gene.blocker = operation.modes_from, -1
        gene.start = gene.end = operation.release
        mode = flat.modes[gene.mode]
        if mode.duration:
            machine = flat.machines[mode.machine]
            work, stretch = work_before(flat.calendars, machine, machine.first_stretch, gene.start)
            gene.start, gene.end, slots[op].work_to, _ = place(
                flat.calendars, machine, stretch, mode, operation.pausable, work
            )
        if mode.queues:
            heap.push(agenda, pins, gene.start, op)
            pins += 1
    for left in range(pins, 0, -1):
        op = agenda[0].item
        heap.remove(agenda, left, 0)
        mode = flat.modes[genes[op].mode]
        _link(slots, slots[count + mode.machine].before, op, mode, slots[op].work_to)


@inlined
def place_gene(flat: FlatShop, decoder: Decoder, gene: Record, op: int, ready: int) -> None:
    operation = flat.operations[op]
    first, last = gene.mode, gene.mode + 1
    if gene.mode == SOONEST:
        first, last = operation.modes_from, operation.modes_to
    chosen_ahead = chosen_work = 0
    for index in range(first, last):
        mode = flat.modes[index]
        ahead, start, end, work = 0, ready, ready, 0
        if mode.queues:
            ahead, start, end, work = first_fit(flat, decoder, mode, operation.pausable, ready)
        if index == first or (end < gene.end and start <= mode.latest_start):
            gene.mode, gene.start, gene.end = index, start, end
            chosen_ahead, chosen_work = ahead, work
    mode = flat.modes[gene.mode]
    blocked = (gene.start > ready) & (chosen_ahead < len(flat.operations))
    gene.blocker = chosen_ahead if blocked else -1
    if mode.queues:
        _link(decoder.slots, chosen_ahead, op, mode, chosen_work)
        _reach(decoder.slots, len(flat.operations) + mode.machine, op)


@inlined
def first_fit(
    flat: FlatShop, decoder: Decoder, mode: Record, pausable: bool, ready: int
) -> tuple[int, int, int, int]:
    """The slot to follow, the start, the end, and the machine's working ticks before the end."""
    slots, machine = decoder.slots, flat.machines[mode.machine]
    ring = slots[len(flat.operations) + mode.machine]
    least, stretch = work_before(flat.calendars, machine, ring.stretch, ready)
    ahead = ring.latest
    for _ in range(_GAPS_TRIED if decoder.fills_gaps else 0):
        if ahead >= len(flat.operations) or slots[ahead].work_from < least + mode.duration:
            break
        ahead = slots[ahead].before
    while True:
        slot = slots[ahead]
        behind = slots[slot.after]
        work = max(least, slot.work_to + flat.setups[slot.setup_row + mode.setup_column])
        most = behind.work_from - flat.setups[mode.setup_row + behind.setup_column]
        if work + mode.duration <= most:
            start, end, work, ring.stretch = place(
                flat.calendars, machine, stretch, mode, pausable, work
            )
            if work <= most:
                return ahead, start, end, work
        ahead = slot.after


@inlined
def _link(slots: Array, ahead: int, op: int, mode: Record, work_to: int) -> None:
    slot = slots[op]
    slot.work_from, slot.work_to = work_to - mode.duration, work_to
    slot.setup_row, slot.setup_column = mode.setup_row, mode.setup_column
    slot.before, slot.after = ahead, slots[ahead].after
    slots[slot.after].before = slots[ahead].after = op


@inlined
def _reach(slots: Array, ring: int, op: int) -> None:
    if slots[op].work_to > slots[slots[ring].latest].work_to:
        slots[ring].latest = op


@inlined
def deliver_part(flat: FlatShop, decoder: Decoder, last: Record, ready: int, owed: int) -> int:
    """Hands a finished job to its assemblies, and returns how many turns are owed then."""
    for link in range(last.after_from, last.after_to):
        index = flat.operations[flat.links[link]].job
        assembly = decoder.jobs[index]
        assembly.ready = max(assembly.ready, ready)
        assembly.parts_missing -= 1
        if assembly.parts_missing == 0:
            for _ in range(assembly.turns_owed):
                decoder.turns[owed] = index
                owed += 1
    return owed
