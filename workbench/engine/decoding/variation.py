"""Random genes, crossover and mutation. Any order of the genes is a plan, so none needs repair."""

import math

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.decoding.genes import SOONEST
from workbench.engine.decoding.ranking import Goal
from workbench.engine.jit import Array, helper, inlined
from workbench.engine.working_time import price_window


@helper
def randomise(flat: FlatShop, genes: Array, stream: Array) -> None:
    """Every order and every choice of machines is as likely as any other."""
    for op in range(len(flat.operations)):
        other = below(stream, op + 1)
        genes[op].job = genes[other].job
        genes[other].job = flat.operations[op].job
        genes[op].mode, genes[op].hold = _any_mode(flat, op, stream), 0


@helper
def choose_machines_well(flat: FlatShop, goal: Goal, genes: Array, stream: Array) -> None:
    """Takes quick machines or, where energy counts, a random share of frugal ones."""
    frugal_share = 1.5 * fraction(stream) - 0.25 if goal.counts_energy else 0.0
    soonest_share = fraction(stream)
    for op in range(len(flat.operations)):
        frugal = fraction(stream) < frugal_share
        if not frugal and fraction(stream) < soonest_share:
            genes[op].mode = SOONEST
        else:
            genes[op].mode = _best_mode_of(flat, op, 6, frugal, stream)


@helper
def cross(
    flat: FlatShop, mother: Array, father: Array, child: Array, scratch: Array, stream: Array
) -> None:
    """Half the jobs keep their places in the mother's order, and the rest follow the father's.

    Each operation has its machine and its waiting from either parent.
    """
    count, moves, turns = len(flat.operations), scratch[0], scratch[1]
    for job in range(len(flat.jobs)):
        moves[job] = fraction(stream) < 0.5
    # Counting in place of branching: no processor can foresee these choices.
    taken = 0
    for place in range(count):
        turns[taken] = father[place].job
        taken += moves[father[place].job]
    taken = 0
    for index in range(count):
        own, other, gene = mother[index], father[index], child[index]
        child[index] = own
        job, other_job = own.job, turns[taken]
        gene.job = other_job if moves[job] else job
        taken += moves[job]
        mode, hold = other.mode, other.hold
        gene.mode, gene.hold = (mode, hold) if fraction(stream) < 0.5 else (gene.mode, gene.hold)


@inlined
def swap(genes: Array, one: int, other: int) -> None:
    genes[one].job, genes[other].job = genes[other].job, genes[one].job


@helper
def shift(genes: Array, source: int, target: int) -> None:
    """Takes one turn out of the order and puts it in at another place."""
    job, step = genes[source].job, 1 if target > source else -1
    for place in range(source, target, step):
        genes[place].job = genes[place + step].job
    genes[target].job = job


@helper
def reassign(flat: FlatShop, genes: Array, op: int, stream: Array) -> None:
    """To another machine, if it has one."""
    first, gene = flat.operations[op].modes_from, genes[op]
    count = flat.operations[op].modes_to - first
    if count > 1 and gene.mode != SOONEST:
        mode = first + below(stream, count - 1)
        gene.mode = mode + (mode >= gene.mode)


@helper
def change_waiting(flat: FlatShop, genes: Array, op: int, stream: Array) -> None:
    """Ends its waiting, or has it start earlier or later, often right at a change of price."""
    gene, tariff, draw = genes[op], flat.calendars.tariff, fraction(stream)
    if draw < 0.2:
        gene.hold = 0
        return
    makespan = 0
    for job in flat.jobs:
        makespan = max(makespan, genes[job.last].end)
    week = tariff[len(tariff) - 1].begin
    distance = _any_scale(stream, max(makespan, week // 7))
    gene.hold = max(0, gene.start + (distance if fraction(stream) < 0.7 else -distance))
    if len(tariff) > 2 and draw < 0.6:
        weeks, window = price_window(tariff, gene.hold)
        gene.hold = weeks * week + tariff[window + 1].begin
        if draw < 0.3:
            gene.hold -= gene.end - gene.start


@helper
def mutate_plainly(flat: FlatShop, goal: Goal, genes: Array, stream: Array) -> None:
    """Swaps any two turns, and gives any operation another machine."""
    count = len(flat.operations)
    swap(genes, below(stream, count), below(stream, count))
    reassign(flat, genes, below(stream, count), stream)
    if goal.waits:
        change_waiting(flat, genes, below(stream, count), stream)


@helper
def mutate_well(flat: FlatShop, goal: Goal, genes: Array, stream: Array) -> None:
    """One change or a few, often to an operation that holds up the plan."""
    count = len(flat.operations)
    while True:
        op, draw = below(stream, count), fraction(stream)
        if fraction(stream) < (0.4 if goal.counts_energy else 0.7):
            op = _critical_operation(flat, goal, genes, stream)
        fixed = flat.operations[op].modes_to - flat.operations[op].modes_from == 1
        if goal.waits and fraction(stream) < 0.4:
            change_waiting(flat, genes, below(stream, count), stream)
        elif fixed or fraction(stream) < 0.4:
            _shift_operation(flat, genes, op, stream)
        elif draw < 1 / 3:
            genes[op].mode = SOONEST
        elif draw < 2 / 3:
            frugal = goal.counts_energy and fraction(stream) < 0.7
            genes[op].mode = _best_mode_of(flat, op, 2, frugal, stream)
        else:
            reassign(flat, genes, op, stream)
        if fraction(stream) < 0.5:
            return


@helper
def _critical_operation(flat: FlatShop, goal: Goal, genes: Array, stream: Array) -> int:
    """One on the path that leads to the end of the plan, or to the end of a late job."""
    op, worst = 0, -math.inf
    for job in flat.jobs:
        end, draw = genes[job.last].end, fraction(stream)
        urgency = draw + (end if goal.counts_makespan else end > job.due)
        if urgency > worst:
            op, worst = job.last, urgency
    chosen, length = op, 0
    while length < len(flat.operations):
        length += 1
        if fraction(stream) * length < 1:
            chosen = op
        operation = flat.operations[op]
        if genes[op].blocker >= 0:
            op = genes[op].blocker
        elif operation.before_from < operation.after_from:
            parts = operation.after_from - operation.before_from
            op = flat.links[operation.before_from + below(stream, parts)]
        else:
            break
    return chosen


@helper
def _shift_operation(flat: FlatShop, genes: Array, op: int, stream: Array) -> None:
    """Ahead of its blocker, or else some way in either direction: mostly a short one."""
    count, source = len(flat.operations), _place_of(flat, genes, op)
    if genes[op].blocker >= 0 and fraction(stream) < 0.5:
        target = _place_of(flat, genes, genes[op].blocker)
        if fraction(stream) < 0.5:
            source, target = target, source
    else:
        distance = _any_scale(stream, count // 2) + below(stream, len(flat.machines))
        target = source + (distance if fraction(stream) < 0.5 else -distance)
    shift(genes, source, min(max(target, 0), count - 1))


@helper
def _place_of(flat: FlatShop, genes: Array, op: int) -> int:
    job = flat.operations[op].job
    place, turns = -1, op - flat.jobs[job].first + 1
    while turns:
        place += 1
        turns -= genes[place].job == job
    return place


@inlined
def _any_scale(stream: Array, most: int) -> int:
    """From 1 to `most`: as often 1 to 10 as 10 to 100."""
    return int(math.exp(fraction(stream) * math.log(most + 1)))


@inlined
def _any_mode(flat: FlatShop, op: int, stream: Array) -> int:
    operation = flat.operations[op]
    return operation.modes_from + below(stream, operation.modes_to - operation.modes_from)


@helper
def _best_mode_of(flat: FlatShop, op: int, draws: int, frugal: bool, stream: Array) -> int:
    chosen, least = 0, math.inf
    for _ in range(draws):
        index = _any_mode(flat, op, stream)
        need = flat.modes[index].extra_energy if frugal else flat.modes[index].duration
        if need < least:
            chosen, least = index, need
    return chosen
