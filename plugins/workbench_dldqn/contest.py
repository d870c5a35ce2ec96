"""Our state and actions: the operations that contend for one machine, each described by a row.

The machine is the one that can end an operation soonest, and the contenders are those ready before
then (Giffler and Thompson 1960). Any other choice would only leave a gap.
"""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.jit import Array, Record, inlined
from workbench_dldqn.floor import Floor
from workbench_dldqn.guides import front

MOST_CONTENDERS = 6
INPUTS = 13
REGRET = 1
"""The input that says how much longer a contender's path is than the shortest."""

_ROWS_FOR_OTHER_MACHINES = 2
_LOOK_AHEAD = 3
"""So many operations of the guide's queue are timed again behind a contender."""

_WIDEST_INPUT = 4.0


class Contest(NamedTuple):
    offers: Array  # the contenders' places among the floor's offers, the guide's choice first
    claims: Array
    paths: Array
    blank: Array  # the guide of the exploration loop
    unit: float  # the mean duration


def new_contest(flat: FlatShop, blank: Array) -> Contest:
    unit = max(float(blank["length"][: len(flat.operations)].mean()), 1.0)
    room = MOST_CONTENDERS + 1
    return Contest(np.zeros(room, np.int64), np.zeros(room), np.zeros(room), blank, unit)


@inlined
def gather(flat: FlatShop, floor: Floor, contest: Contest, guide: Array) -> int:
    """Lists the contenders, and returns their number."""
    offers, soonest, end = floor.offers, 0, NEVER
    for index in range(floor.tally[0].offers):
        sooner = (offers[index].end < end) & _is_guided(guide, offers[index])
        soonest, end = (index, offers[index].end) if sooner else (soonest, end)
    contest.offers[0] = soonest
    if end == NEVER or not offers[soonest].queues:
        return 1
    machine, count = offers[soonest].machine, 0
    for index in range(floor.tally[0].offers):
        offer = offers[index]
        if offer.machine == machine and offer.ready < end and offer.queues:
            count = _enter(contest, guide, offer, index, count)
    # The guide's choice may also leave for another machine.
    op = offers[contest.offers[0]].op
    others = int(flat.operations[op].modes_to - flat.operations[op].modes_from - 1)
    if others and guide[op].mode >= 0:
        count = min(count, MOST_CONTENDERS - min(others, _ROWS_FOR_OTHER_MACHINES))
        for index in range(floor.tally[0].offers):
            if offers[index].op == op and offers[index].machine != machine:
                count = _enter(contest, guide, offers[index], index, count)
    return count


@inlined
def _is_guided(guide: Array, offer: Record) -> bool:
    return (guide[offer.op].mode < 0) | (guide[offer.op].mode == offer.mode)


@inlined
def _enter(contest: Contest, guide: Array, offer: Record, index: int, count: int) -> int:
    """In the guide's order, and those that it has elsewhere after them. The last may drop out."""
    if offer.end == NEVER:
        return count
    claim = guide[offer.op].tail if _is_guided(guide, offer) else -1.0 - offer.end
    at = count
    while at and contest.claims[at - 1] < claim:
        contest.offers[at], contest.claims[at] = contest.offers[at - 1], contest.claims[at - 1]
        at -= 1
    contest.offers[at], contest.claims[at] = index, claim
    return min(count + 1, MOST_CONTENDERS)


@inlined
def _longest_path(flat: FlatShop, floor: Floor, blank: Array, guide: Array, offer: Record) -> float:
    """Through the contender, and on by its job or by the guide's queue for the machine."""
    tick, longest = float(offer.end), offer.end + guide[offer.op].job_tail
    op, timed = front(floor, guide, offer.machine), 0
    while op >= 0:
        entry = guide[op]
        if op != offer.op and not floor.is_placed[op]:
            if timed == _LOOK_AHEAD:
                return max(longest, tick + entry.tail)
            job = floor.decoder.jobs[flat.operations[op].job]
            tick = max(tick, job.ready + blank[job.next].tail - blank[op].tail) + entry.length
            longest = max(longest, tick + entry.job_tail)
            timed += 1
        op = entry.behind
    return longest


@inlined
def describe(
    flat: FlatShop,
    floor: Floor,
    contest: Contest,
    guide: Array,
    count: int,
    outlook: float,
    guides_makespan: float,
    state: Array,
) -> None:
    """Writes a row of inputs for each contender. Times are in mean durations."""
    least_path, least_start, least_end = np.inf, NEVER, NEVER
    most_tail = most_work = 0.0
    for row in range(count):
        offer = floor.offers[contest.offers[row]]
        contest.paths[row] = _longest_path(flat, floor, contest.blank, guide, offer)
        least_path = min(least_path, contest.paths[row])
        least_start, least_end = min(least_start, offer.start), min(least_end, offer.end)
        most_tail = max(most_tail, guide[offer.op].job_tail)
        most_work = max(most_work, contest.blank[offer.op].job_tail)
    per_tick = 1 / contest.unit
    for row in range(count):
        offer, inputs = floor.offers[contest.offers[row]], state[row * INPUTS :]
        entry, work = guide[offer.op], contest.blank[offer.op]
        exploits = entry.mode >= 0
        inputs[0] = (contest.paths[row] - outlook) * per_tick
        inputs[REGRET] = (contest.paths[row] - least_path) * per_tick
        inputs[2] = (offer.start - least_start) * per_tick
        inputs[3] = (offer.end - least_end) * per_tick
        inputs[4] = (entry.job_tail - most_tail) * per_tick / 2
        inputs[5] = (work.job_tail - most_work) * per_tick / 2
        inputs[6] = (flat.modes[offer.mode].duration - work.length) * per_tick
        inputs[7] = exploits and row == 0
        inputs[8] = not _is_guided(guide, offer)
        # The rest is the same in each row.
        inputs[9] = (contest.paths[0] - outlook) * per_tick
        inputs[10] = (outlook - guides_makespan) * per_tick if exploits else 0.0
        inputs[11] = floor.tally[0].placed / len(flat.operations)
        inputs[12] = not exploits
        for index in range(INPUTS):
            inputs[index] = min(max(inputs[index], -_WIDEST_INPUT), _WIDEST_INPUT)
