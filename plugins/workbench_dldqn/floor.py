"""A plan that grows by one operation at a time, timed by the decoder's own steps."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.decoding.decoder import (
    Decoder,
    clear_queues,
    deliver_part,
    first_fit,
    new_decoder,
    place_gene,
    place_pins,
)
from workbench.engine.decoding.genes import GENE
from workbench.engine.jit import Array, Record, helper, inlined

_OFFER = np.dtype(
    [
        ("start", "i8"),
        ("end", "i8"),  # NEVER if the machine has no working time left for it
        ("ready", "i8"),
        ("op", "u4"),
        ("mode", "u4"),
        ("machine", "u4"),
        ("queues", "?"),  # False if it is pinned or takes no time: nothing contends with it
    ],
    align=True,
)

_TALLY = np.dtype([("placed", "i8"), ("offers", "i8"), ("makespan", "i8")])


class Floor(NamedTuple):
    decoder: Decoder
    genes: Array
    sequence: Array  # the operations placed so far
    is_placed: Array
    free: Array  # for each machine, the latest end placed on it
    offers: Array  # each way to place an operation whose turn has come
    tally: Array


def new_floor(flat: FlatShop) -> Floor:
    count = len(flat.operations)
    return Floor(
        decoder=new_decoder(flat, fills_gaps=True),
        genes=np.zeros(count, GENE),
        sequence=np.zeros(count, np.uint32),
        is_placed=np.zeros(count, np.bool_),
        free=np.zeros(len(flat.machines), np.int64),
        offers=np.zeros(len(flat.modes), _OFFER),
        tally=np.zeros(1, _TALLY),
    )


@helper
def clear(flat: FlatShop, floor: Floor) -> None:
    clear_queues(flat, floor.decoder)
    place_pins(flat, floor.decoder, floor.genes)
    for op in range(len(flat.operations)):
        floor.is_placed[op] = False
    for machine in range(len(flat.machines)):
        floor.free[machine] = flat.machines[machine].free
    tally = floor.tally[0]
    tally.placed = tally.offers = tally.makespan = 0


@inlined
def place(flat: FlatShop, floor: Floor, op: int, mode: int) -> None:
    """For an operation whose turn has come. It leaves the offers as they are."""
    operation, gene, tally = flat.operations[op], floor.genes[op], floor.tally[0]
    job = floor.decoder.jobs[operation.job]
    if not operation.pinned:
        gene.mode = mode
        place_gene(flat, floor.decoder, gene, op, max(job.ready, operation.release))
    job.next, job.ready = op + 1, gene.end + operation.lag
    if operation.ends_job:
        deliver_part(flat, floor.decoder, operation, job.ready, 0)
    used = flat.modes[gene.mode]
    if used.queues:
        floor.free[used.machine] = max(floor.free[used.machine], gene.end)
    floor.genes[tally.placed].job, floor.sequence[tally.placed] = operation.job, op
    floor.is_placed[op] = True
    tally.placed += 1
    tally.makespan = max(tally.makespan, gene.end)


@inlined
def is_open(flat: FlatShop, floor: Floor, job: int) -> bool:
    """Whether it has an operation whose turn has come."""
    progress = floor.decoder.jobs[job]
    return progress.next <= flat.jobs[job].last and progress.parts_missing == 0


@inlined
def renew_offers(flat: FlatShop, floor: Floor) -> None:
    """Lists them anew if there are none. Otherwise one operation was placed since the last call."""
    offers, tally = floor.offers, floor.tally[0]
    machine, kept = np.int64(-1), 0
    if tally.offers == 0:
        for job in range(len(flat.jobs)):
            if is_open(flat, floor, job):
                _add_offers(flat, floor, floor.decoder.jobs[job].next)
    else:
        op = floor.sequence[tally.placed - 1]
        for index in range(tally.offers - 1, -1, -1):
            if offers[index].op == op:
                tally.offers -= 1
                offers[index] = offers[tally.offers]
        machine, kept = np.int64(flat.modes[floor.genes[op].mode].machine), tally.offers
        for link in range(flat.operations[op].after_from, flat.operations[op].after_to):
            if is_open(flat, floor, flat.operations[flat.links[link]].job):
                _add_offers(flat, floor, flat.links[link])
    for index in range(tally.offers):
        if index >= kept or offers[index].machine == machine:
            _time(flat, floor, offers[index])


@inlined
def _add_offers(flat: FlatShop, floor: Floor, op: int) -> None:
    operation, tally = flat.operations[op], floor.tally[0]
    for mode in range(operation.modes_from, operation.modes_to):
        offer = floor.offers[tally.offers]
        offer.op, offer.mode, offer.machine = op, mode, flat.modes[mode].machine
        tally.offers += 1


@inlined
def _time(flat: FlatShop, floor: Floor, offer: Record) -> None:
    operation, mode = flat.operations[offer.op], flat.modes[offer.mode]
    offer.ready = max(floor.decoder.jobs[operation.job].ready, operation.release)
    offer.start = offer.end = offer.ready
    offer.queues = mode.queues and not operation.pinned
    if operation.pinned:
        offer.start, offer.end = floor.genes[offer.op].start, floor.genes[offer.op].end
    elif mode.queues:
        _, start, end, _ = first_fit(flat, floor.decoder, mode, operation.pausable, offer.ready)
        offer.start, offer.end = start, end if start <= mode.latest_start else NEVER
