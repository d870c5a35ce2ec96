"""Guides: stored plans, with what each says about the time that is still to come."""

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.jit import Array, helper, inlined
from workbench.engine.precedence import latest_ends, least_durations
from workbench_dldqn.floor import Floor

# A guide has an entry for each operation, then one for each machine, which heads its queue.
_ENTRY = np.dtype(
    [
        ("length", "f8"),  # with its changeover, and any wait for working time
        ("job_tail", "f8"),  # the longest path from its end to the plan's, by way of its job
        ("tail", "f8"),  # its length, and the longest path after it
        ("end", "f8"),
        ("behind", "i4"),  # the next operation on its machine, or -1
        ("mode", "i4"),
        ("place", "u4"),  # in the sequence
        ("op", "u4"),  # by place in the sequence
    ],
    align=True,
)

_SHARE_OF_FREE_CUTS = 0.1


def blank_guide(flat: FlatShop) -> Array:
    """For the exploration loop. It has no modes or queues: a tail is the work left in the job."""
    count = len(flat.operations)
    guide = np.zeros(count + len(flat.machines), _ENTRY)
    guide["length"][:count] = least_durations(flat)
    guide["job_tail"][:count] = -latest_ends(flat, np.zeros(count, np.int64))
    guide["tail"] = guide["length"] + guide["job_tail"]
    guide["behind"] = guide["mode"] = -1
    return guide


def write_sequence(flat: FlatShop, genes: Array, guide: Array) -> None:
    """Enough of a guide to build the plan again. The genes name parts before their assemblies."""
    count = len(flat.operations)
    guide["op"][np.argsort(genes["job"], kind="stable")] = np.arange(count)
    guide["mode"][:count] = genes["mode"]


@helper
def store(flat: FlatShop, floor: Floor, guide: Array) -> None:
    """Makes a guide of a finished plan."""
    count, genes = len(flat.operations), floor.genes
    for machine in range(len(flat.machines)):
        head = guide[count + machine]
        head.behind, head.end = -1, flat.machines[machine].free
    for place in range(count):
        op = guide[place].op = floor.sequence[place]
        operation, gene, mode = flat.operations[op], genes[op], flat.modes[genes[op].mode]
        ready = float(operation.release)
        for link in range(operation.before_from, operation.after_from):
            before = flat.links[link]
            ready = max(ready, genes[before].end + flat.operations[before].lag)
        if mode.queues:
            head = guide[count + mode.machine]
            ready, head.end = max(ready, head.end), max(head.end, gene.end)
        entry = guide[op]
        entry.length, entry.end = max(gene.end - ready, mode.duration), gene.end
        entry.mode, entry.place, entry.behind = gene.mode, place, -1
    for place in range(count - 1, -1, -1):
        op = floor.sequence[place]
        mode = flat.modes[genes[op].mode]
        if mode.queues:
            head = guide[count + mode.machine]
            guide[op].behind, head.behind = head.behind, op
        _measure_tails(flat, guide, op)


@inlined
def _machine_tail(guide: Array, op: int) -> float:
    return guide[guide[op].behind].tail if guide[op].behind >= 0 else 0.0


@inlined
def _measure_tails(flat: FlatShop, guide: Array, op: int) -> None:
    operation, entry = flat.operations[op], guide[op]
    entry.job_tail = 0.0
    for link in range(operation.after_from, operation.after_to):
        entry.job_tail = max(entry.job_tail, operation.lag + guide[flat.links[link]].tail)
    entry.tail = entry.length + max(entry.job_tail, _machine_tail(guide, op))


@helper
def critical_cut(guide: Array, count: int, makespan: float, stream: Array) -> int:
    """Mostly the place of an operation on a longest path, where another choice could gain."""
    cut, seen = below(stream, count), 0
    if fraction(stream) >= _SHARE_OF_FREE_CUTS:
        for op in range(count):
            if guide[op].behind >= 0 and guide[op].end + _machine_tail(guide, op) >= makespan:
                seen += 1
                if below(stream, seen) == 0:
                    cut = guide[op].place
    return cut


@inlined
def front(floor: Floor, guide: Array, machine: int) -> int:
    """The first operation of the machine's queue that is not yet placed, or -1."""
    head = guide[len(floor.genes) + machine]
    while head.behind >= 0 and floor.is_placed[head.behind]:
        head.behind = guide[head.behind].behind
    return head.behind


@inlined
def withdraw(flat: FlatShop, floor: Floor, guide: Array, op: int, first: int) -> int:
    """Takes an operation that is about to be placed out of its queue, and mends the tails.

    All places before `first` are done with. Returns the latest such place.
    """
    if guide[op].mode < 0:
        return first
    mode = flat.modes[guide[op].mode]
    if not mode.queues or front(floor, guide, mode.machine) == op:
        return first
    while floor.is_placed[guide[first].op]:
        first += 1
    for place in range(np.int64(guide[op].place), first - 1, -1):
        other = guide[place].op
        if other == op or floor.is_placed[other]:
            guide[other].tail = _machine_tail(guide, other)
        else:
            _measure_tails(flat, guide, other)
    return first


@inlined
def outlook(floor: Floor, guide: Array) -> float:
    """The makespan to expect if the rest of the plan follows the guide."""
    longest = float(floor.tally[0].makespan)
    for index in range(floor.tally[0].offers):
        offer = floor.offers[index]
        entry = guide[offer.op]
        if entry.mode < 0:
            longest = max(longest, offer.start + entry.tail)
        elif offer.queues:
            longest = max(longest, offer.ready + entry.tail)
    for machine in range(len(floor.free)):
        op = front(floor, guide, machine)
        if op >= 0:
            longest = max(longest, floor.free[machine] + guide[op].tail)
    return longest
