"""Times again only what a move touches, and keeps the figures exact while doing so."""

from workbench.engine import heap
from workbench.engine.annealing.anchoring import disturbance_of
from workbench.engine.annealing.guide import guide_value, job_pressure
from workbench.engine.annealing.journal import enqueue, remember
from workbench.engine.annealing.state import (
    COST,
    DISTURBANCE,
    ENERGY,
    FLOW_TIME,
    IDLE_COST,
    IDLE_ENERGY,
    KEYS_PER_TICK,
    LATE_JOBS,
    MAKESPAN,
    NOBODY,
    NOW,
    PRESSURE,
    TARDINESS,
    VIOLATION,
    Chain,
    Goal,
)
from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.jit import Array, Record, helper, inlined
from workbench.engine.working_time import place, price_sum_before, work_before

_HOPE_COME_TRUE = 0.6
"""Other predecessors block much of what an earlier end could gain."""


@inlined
def time_operation(flat: FlatShop, nodes: Array, op: int) -> None:
    """Starts it as early as its job, its place in the queue and its hold allow."""
    operation, node = flat.operations[op], nodes[op]
    mode = flat.modes[node.mode]
    ready, cause = max(operation.release, node.hold), NOBODY
    for link in range(operation.before_from, operation.after_from):
        before = flat.links[link]
        if nodes[before].end + flat.operations[before].lag >= ready:
            ready, cause = nodes[before].end + flat.operations[before].lag, before
    if mode.duration == 0:
        node.start = node.end = node.work = ready
        node.cushioned = False
    else:
        machine = flat.machines[mode.machine]
        free, least_work, stretch = -1, 0, machine.first_stretch
        if mode.queues:
            ahead = nodes[node.before]
            free, least_work, stretch = ahead.end, ahead.work + node.setup, ahead.stretch
        work = -1
        if ready > free:
            work, stretch = work_before(flat.calendars, machine, stretch, ready)
        node.start, node.end, node.work, node.stretch = place(
            flat.calendars, machine, stretch, mode, operation.pausable, max(work, least_work)
        )
        if mode.queues and work < least_work:
            cause = node.before if node.before < len(flat.operations) else NOBODY
            node.cushioned = node.work - mode.duration > least_work
        else:
            node.cushioned = node.start > ready
    node.cause = cause
    node.key = (node.start + node.end) * (KEYS_PER_TICK // 2)


@inlined
def count_job(settings: Record, job: Record, end: int, figures: Array, sign: int) -> None:
    figures[TARDINESS] += sign * job.weight * max(0, end - job.due)
    figures[LATE_JOBS] += sign * (end > job.due)
    figures[FLOW_TIME] += sign * settings.job_share * (end - job.release)
    figures[PRESSURE] += sign * job_pressure(settings, job, end)


@helper
def _price(flat: FlatShop, node: Record) -> float:
    """Returns by how much its cost has risen."""
    mode, old_cost = flat.modes[node.mode], node.cost
    node.cost = 0.0
    if mode.duration:
        machine, stretch = flat.machines[mode.machine], node.stretch
        node.price_from = price_sum_before(flat.calendars, machine, stretch, node.start)
        node.price_to = price_sum_before(flat.calendars, machine, stretch, node.end)
        node.cost = mode.extra_energy / mode.duration * (node.price_to - node.price_from)
    return node.cost - old_cost


@helper
def retime(flat: FlatShop, goal: Goal, chain: Chain, ceiling: float) -> bool:
    """Works through the agenda in the order of keys. False if it gave up on a hopeless move.

    A move is hopeless once the guide is sure to end above the ceiling. The forecast adds to what
    has changed so far the most that operations on the agenda can still gain (`hope`), and what
    delays must still cost: along critical paths (`fear`), or past an operation's slack (`overrun`).
    """
    nodes, marks, counters = chain.nodes, chain.marks, chain.counters[0]
    settings, figures, count = goal.settings[0], chain.figures[NOW], len(flat.operations)
    old_makespan, last_came_forward = figures[MAKESPAN], False
    value, fear, overrun = guide_value(goal, figures), 0.0, 0.0
    while counters.queued:
        forecast = value + _HOPE_COME_TRUE * counters.hope + max(fear, overrun)
        if forecast > ceiling and not (counters.may_gain or last_came_forward):
            return False
        op = chain.agenda[0].item
        heap.remove(chain.agenda, counters.queued, 0)
        counters.queued -= 1
        node, mark, operation = nodes[op], marks[op], flat.operations[op]
        counters.may_gain -= mark.may_gain
        counters.hope -= mark.hope
        fear -= mark.fear
        mark.queued = mark.may_gain = False
        mark.hope = mark.fear = overrun = 0.0

        remember(chain, op)
        old_start, old_end, old_work = node.start, node.end, node.work
        time_operation(flat, nodes, op)
        moved = mark.moved_in == counters.move
        if node.start == old_start and not moved:
            continue
        violation = max(0, node.start - flat.modes[node.mode].latest_start)
        if settings.counts_cost:
            figures[COST] += _price(flat, node)
        if settings.counts_disturbance:
            rise = disturbance_of(settings, chain.anchors[op], node) - node.disturbance
            node.disturbance += rise
            figures[DISTURBANCE] += rise
            value += rise * goal.factors[DISTURBANCE]
        if operation.ends_job:
            count_job(settings, flat.jobs[operation.job], old_end, figures, -1)
            count_job(settings, flat.jobs[operation.job], node.end, figures, 1)
            figures[MAKESPAN] = max(figures[MAKESPAN], node.end)
            last_came_forward |= old_end > node.end and old_end >= old_makespan
        elif not moved:
            # The slack was found before the move, whose gaps may yet take up some of a delay.
            relief = counters.freed if node.key < counters.freed_at else 0
            overrun = (node.work - mark.latest_work - relief) * mark.late_slope
        if operation.ends_job or violation != node.violation:
            figures[VIOLATION] += violation - node.violation
            node.violation, value = violation, guide_value(goal, figures)

        # A night in between stretches a shift on the clock, so take the more hopeful measure.
        clock_shift = node.end - old_end
        work_shift = min(clock_shift, 0) if moved else node.work - old_work
        for link in range(operation.after_from, operation.after_to):
            fear += _pass_on(chain, op, flat.links[link], min(clock_shift, work_shift))
        if node.machine != NOBODY and node.after < count:
            fear += _pass_on(chain, op, node.after, work_shift)

    if last_came_forward:
        figures[MAKESPAN] = 0
        for job in flat.jobs:
            figures[MAKESPAN] = max(figures[MAKESPAN], nodes[job.last].end)
    if settings.counts_energy and (flat.idles_by_span or figures[MAKESPAN] != old_makespan):
        count_idling(flat, nodes, figures, settings.counts_cost)
    return True


@inlined
def _pass_on(chain: Chain, op: int, after: int, shift: int) -> float:
    """Puts a successor on the agenda, notes the hope that this gives, and returns the fear."""
    enqueue(chain, after)
    node, mark = chain.nodes[after], chain.marks[after]
    caused = node.cause == op
    hope = caused * min(shift, 0) * mark.flow
    fear = (caused & (not node.cushioned)) * max(shift, 0) * mark.firm_flow
    mark.hope, mark.fear = mark.hope + hope, mark.fear + fear
    chain.counters[0].hope += hope
    return fear


@helper
def count_idling(flat: FlatShop, nodes: Array, figures: Array, priced: bool) -> None:
    """What the machines would draw if they idled for all the time that they are switched on."""
    energy = cost = 0.0
    for index in range(len(flat.machines)):
        machine, ring = flat.machines[index], len(flat.operations) + index
        if machine.idle_rate == 0:
            continue
        stretch, first, last = machine.first_stretch, nodes[ring].after, nodes[ring].before
        if flat.idles_by_span and machine.history_start == NEVER:
            if first != ring:
                work_from = nodes[first].work - flat.modes[nodes[first].mode].duration
                energy += machine.idle_rate * (nodes[last].work - work_from)
                cost += machine.idle_rate * (nodes[last].price_to - nodes[first].price_from)
            continue
        on, off = 0, int(figures[MAKESPAN])
        if flat.idles_by_span:
            on, off = (
                machine.history_start,
                nodes[last].end if last != ring else machine.history_end,
            )
        for tick, rate in ((off, machine.idle_rate), (on, -machine.idle_rate)):
            energy += rate * work_before(flat.calendars, machine, stretch, tick)[0]
            if priced:
                cost += rate * price_sum_before(flat.calendars, machine, stretch, tick)
    figures[ENERGY] += energy - figures[IDLE_ENERGY]
    figures[COST] += cost - figures[IDLE_COST]
    figures[IDLE_ENERGY], figures[IDLE_COST] = energy, cost
