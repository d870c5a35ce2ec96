"""The kinds of move. Each starts from one operation, and only proposes."""

import math

from workbench.engine.annealing.proposal import key_gap, propose
from workbench.engine.annealing.queues import node_before
from workbench.engine.annealing.state import KEYS_PER_TICK, MAKESPAN, NOBODY, NOW, Chain, Goal
from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.jit import Array, helper
from workbench.engine.working_time import price_window

STEP, REASSIGN, EXCHANGE, MOVE_RUN, MOVE_ORDER, SWAP_ORDERS, WAIT, RETURN = range(8)
KINDS = 8


@helper
def propose_move(flat: FlatShop, goal: Goal, chain: Chain, kind: int, op: int) -> None:
    if kind == STEP:
        _step(flat, chain, op)
    elif kind in (REASSIGN, EXCHANGE):
        _reassign(flat, goal, chain, op, kind == EXCHANGE)
    elif kind == MOVE_RUN:
        _move_run(flat, chain, op)
    elif kind == MOVE_ORDER:
        _move_order(flat, goal, chain, op)
    elif kind == SWAP_ORDERS:
        _swap_orders(flat, chain, op)
    elif kind == WAIT:
        _wait(flat, goal, chain, op)
    else:
        _return(flat, chain, op)


@helper
def _neighbour(nodes: Array, count: int, op: int, later: bool, stream: Array, go_on: float) -> int:
    """One some places away in its queue, more often a near one. Itself if there is none."""
    while nodes[op].machine != NOBODY:
        other = nodes[op].after if later else nodes[op].before
        if other >= count:
            break
        op = other
        if fraction(stream) >= go_on:
            break
    return op


@helper
def _any_mode(operations: Array, op: int, stream: Array) -> int:
    return operations[op].modes_from + below(
        stream, operations[op].modes_to - operations[op].modes_from
    )


@helper
def _mode_on(operations: Array, modes: Array, op: int, machine: int) -> int:
    for mode in range(operations[op].modes_from, operations[op].modes_to):
        if modes[mode].machine == machine:
            return mode
    return -1


@helper
def _spread(stream: Array, least: float, most: float) -> int:
    """A distance in either direction, with each order of magnitude equally likely."""
    distance = int(least * math.exp(fraction(stream) * math.log(max(most / least, 1.0))))
    return distance if fraction(stream) < 0.5 else -distance


@helper
def _step(flat: FlatShop, chain: Chain, op: int) -> None:
    """Passes some operations in its own queue, or changes places with one."""
    nodes, later = chain.nodes, fraction(chain.stream) < 0.5
    other = _neighbour(nodes, len(flat.operations), op, later, chain.stream, 0.6)
    if other == op:
        return
    key = nodes[op].key
    propose(flat, chain, op, nodes[op].mode, nodes[other].key + (1 if later else -1))
    if fraction(chain.stream) < 0.3:
        propose(flat, chain, other, nodes[other].mode, key)


@helper
def _reassign(flat: FlatShop, goal: Goal, chain: Chain, op: int, exchange: bool) -> None:
    """Goes to another machine, near its present time or anywhere that its order leaves room."""
    nodes, operation, stream = chain.nodes, flat.operations[op], chain.stream
    node, choices = nodes[op], operation.modes_to - operation.modes_from
    old_key, old_machine, mode = node.key, flat.modes[node.mode].machine, node.mode
    if choices > 1:
        mode = operation.modes_from + below(stream, choices - 1)
        mode += mode >= node.mode
    reach = int(goal.settings[0].typical_duration * KEYS_PER_TICK)
    low, high = old_key - reach, old_key + reach
    if fraction(stream) < 0.3:
        low = operation.release * KEYS_PER_TICK
        if operation.before_from < operation.after_from:
            low = nodes[flat.links[operation.after_from - 1]].key + 1
        if operation.after_from < operation.after_to:
            high = nodes[flat.links[operation.after_from]].key
    key = low + below(stream, high - low)
    if exchange and flat.modes[mode].queues:
        other = node_before(flat, chain, mode, key + reach // 2)
        if other < len(flat.operations) and other != op:
            key, back = nodes[other].key, _mode_on(flat.operations, flat.modes, other, old_machine)
            if back < 0:
                back = _any_mode(flat.operations, other, stream)
            propose(flat, chain, other, back, old_key)
    propose(flat, chain, op, mode, key)


@helper
def _move_run(flat: FlatShop, chain: Chain, op: int) -> None:
    """Moves neighbours that need no changeover between them, along their queue or to another."""
    nodes, count, stream = chain.nodes, len(flat.operations), chain.stream
    if nodes[op].machine == NOBODY:
        return
    first = last = op
    length = 1
    while nodes[first].setup == 0 and nodes[first].before < count and fraction(stream) < 0.85:
        first, length = nodes[first].before, length + 1
    while (
        nodes[last].after < count
        and nodes[nodes[last].after].setup == 0
        and fraction(stream) < 0.85
    ):
        last, length = nodes[last].after, length + 1
    later, machine = fraction(stream) < 0.5, nodes[op].machine
    passed = _neighbour(nodes, count, last if later else first, later, stream, 0.7)
    if fraction(stream) < 0.3:
        machine = flat.modes[_any_mode(flat.operations, op, stream)].machine
        key = nodes[first].key
    else:
        key = nodes[passed].key + (1 if later else -length)
    for place in range(length):
        mode = _mode_on(flat.operations, flat.modes, first, machine)
        if mode >= 0:
            propose(flat, chain, first, mode, key + place)
        first = nodes[first].after


@helper
def _move_order(flat: FlatShop, goal: Goal, chain: Chain, op: int) -> None:
    """Moves a whole order, or the part up to or from this operation, to another time."""
    nodes, stream, settings = chain.nodes, chain.stream, goal.settings[0]
    job = flat.jobs[flat.operations[op].job]
    ticks = _spread(stream, settings.typical_duration, chain.figures[NOW, MAKESPAN] / 2)
    first, last = job.first, job.last
    if fraction(stream) < 0.5:
        first, last = (op, last) if fraction(stream) < 0.5 else (first, op)
    key, tight = 0, fraction(stream) < 0.5
    for step in range(first, last + 1):
        node = nodes[step]
        if step == first or not tight:
            key = max(key + 1, node.key + ticks * KEYS_PER_TICK)
        else:
            key += key_gap(flat, chain, step - 1, step)
        key = max(
            key, (flat.operations[step].release + (node.end - node.start) // 2) * KEYS_PER_TICK
        )
        mode = _any_mode(flat.operations, step, stream) if fraction(stream) < 0.3 else node.mode
        if propose(flat, chain, step, mode, key) and (settings.waits or ticks < 0):
            node.hold = node.start + ticks if ticks > 0 else 0


@helper
def _swap_orders(flat: FlatShop, chain: Chain, op: int) -> None:
    """Two orders take each other's places, wherever they visit the same kind of machine."""
    nodes, stream, count = chain.nodes, chain.stream, len(flat.operations)
    other = op
    if fraction(stream) < 0.5:
        other = node_before(flat, chain, _any_mode(flat.operations, op, stream), nodes[op].key)
    if other >= count:
        return
    other = _neighbour(nodes, count, other, fraction(stream) < 0.5, stream, 0.8)
    ours, theirs = flat.jobs[flat.operations[op].job], flat.jobs[flat.operations[other].job]
    if ours.first == theirs.first:
        return
    first, last, other_first, other_last = ours.first, ours.last, theirs.first, theirs.last
    part = fraction(stream)
    if part < 0.25:
        first, other_first = op, other
    elif part < 0.5:
        last, other_last = op, other
    for step in range(first, last + 1):
        machine = flat.modes[nodes[step].mode].machine
        for twin in range(other_first, other_last + 1):
            twin_machine = flat.modes[nodes[twin].mode].machine
            if flat.machines[machine].centre == flat.machines[twin_machine].centre:
                mode = _mode_on(flat.operations, flat.modes, step, twin_machine)
                twin_mode = _mode_on(flat.operations, flat.modes, twin, machine)
                if mode < 0 or twin_mode < 0:
                    mode, twin_mode = nodes[step].mode, nodes[twin].mode
                key = nodes[step].key
                propose(flat, chain, step, mode, nodes[twin].key)
                propose(flat, chain, twin, twin_mode, key)
                other_first = twin + 1
                break


@helper
def _wait(flat: FlatShop, goal: Goal, chain: Chain, op: int) -> None:
    """Changes how long an operation waits by choice."""
    nodes, stream, count = chain.nodes, chain.stream, len(flat.operations)
    if flat.idles_by_span and nodes[op].machine != NOBODY and fraction(stream) < 0.3:
        op = nodes[count + nodes[op].machine].after  # It switches the machine on.
    node, how = nodes[op], fraction(stream)
    if not propose(flat, chain, op, node.mode, node.key):
        return
    if how < 0.15:
        node.hold = 0
    elif how < 0.4 and node.machine != NOBODY:
        # Closes the next gap in its queue.
        gap, last = 0, node
        while gap == 0 and last.after < count:
            following = nodes[last.after]
            gap = following.work - flat.modes[following.mode].duration - following.setup - last.work
            last = following
        node.hold = node.start + gap
    elif how < 0.7 and goal.settings[0].counts_cost:
        # Starts or ends where the price changes.
        tariff = flat.calendars.tariff
        windows = len(tariff) - 1
        weeks, window = price_window(tariff, node.start)
        weeks, window = divmod(weeks * windows + window + below(stream, 6) - 1, windows)
        node.hold = weeks * tariff[windows].begin + tariff[window].begin
        if fraction(stream) < 0.5:
            node.hold -= flat.modes[node.mode].duration
    else:
        node.hold = node.start + _spread(stream, 1.0, chain.figures[NOW, MAKESPAN])


@helper
def _return(flat: FlatShop, chain: Chain, op: int) -> None:
    """Some steps of an order go back to their earlier places, or stop lingering there."""
    job, stream = flat.jobs[flat.operations[op].job], chain.stream
    is_home = chain.nodes[op].disturbance == 0
    first = job.first if fraction(stream) < 0.25 else op
    last = job.last if fraction(stream) < 0.5 else op
    for step in range(first, last + 1):
        node, anchor = chain.nodes[step], chain.anchors[step]
        if is_home:
            if node.hold and propose(flat, chain, step, node.mode, node.key):
                node.hold = 0
        elif anchor.mode >= 0:
            key = (2 * anchor.start + flat.modes[anchor.mode].duration) * (KEYS_PER_TICK // 2)
            if propose(flat, chain, step, anchor.mode, key):
                node.hold = anchor.start
