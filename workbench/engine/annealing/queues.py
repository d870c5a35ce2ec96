"""Each machine's queue: a ring of nodes in the order of their keys."""

from workbench.engine.annealing.journal import enqueue, remember
from workbench.engine.annealing.state import ENERGY, KEYS_PER_TICK, NOBODY, NOW, SETUP_TIME, Chain
from workbench.engine.arrays import FlatShop
from workbench.engine.jit import Array, helper, inlined


@helper
def _walk_to(nodes: Array, ring: int, index: int, key: int) -> int:
    while index != ring and nodes[index].key > key:
        index = nodes[index].before
    while nodes[index].after != ring and nodes[nodes[index].after].key <= key:
        index = nodes[index].after
    return index


@inlined
def node_before(flat: FlatShop, chain: Chain, mode: int, key: int) -> int:
    """The last node up to that key on the mode's machine, or the machine's own node."""
    machine, finger = flat.modes[mode].machine, chain.fingers[mode]
    ring = len(flat.operations) + machine
    if chain.nodes[finger].machine != machine:
        finger = ring
    chain.fingers[mode] = found = _walk_to(chain.nodes, ring, finger, key)
    return found


@inlined
def _join(flat: FlatShop, chain: Chain, before: int, after: int) -> None:
    remember(chain, before)
    remember(chain, after)
    count, left, right = len(flat.operations), chain.nodes[before], chain.nodes[after]
    left.after, right.before = after, before
    machine = flat.machines[left.machine]
    if after >= count:
        setup = machine.finished_setup if before < count else 0
    else:
        row = flat.modes[left.mode].setup_row if before < count else machine.setup_row
        setup = flat.setups[row + flat.modes[right.mode].setup_column]
    chain.figures[NOW, SETUP_TIME] += setup - right.setup
    right.setup = setup


@inlined
def insert_after(flat: FlatShop, chain: Chain, before: int, op: int) -> None:
    after = chain.nodes[before].after
    chain.nodes[op].machine = chain.nodes[before].machine
    _join(flat, chain, before, op)
    _join(flat, chain, op, after)


@inlined
def _take_out(flat: FlatShop, chain: Chain, op: int) -> None:
    counters, node = chain.counters[0], chain.nodes[op]
    following, mark = chain.nodes[node.after], chain.marks[node.after]
    freed = flat.modes[node.mode].duration + node.setup + following.setup
    _join(flat, chain, node.before, node.after)
    chain.fingers[node.mode] = node.before
    chain.figures[NOW, SETUP_TIME] -= node.setup
    node.machine, node.setup = NOBODY, 0
    if node.after < len(flat.operations):
        enqueue(chain, node.after)
        freed -= following.setup
        counters.freed = max(counters.freed, freed)
        counters.freed_at = max(counters.freed_at, following.key)
        if following.cause == op:
            mark.hope -= freed * mark.flow
            counters.hope -= freed * mark.flow


@helper
def relink_moved(flat: FlatShop, chain: Chain) -> None:
    """Takes the moved operations out of their queues, and puts them in by new mode and key."""
    counters, figures = chain.counters[0], chain.figures[NOW]
    for op in chain.moved[: counters.moved]:
        if chain.nodes[op].machine != NOBODY:
            _take_out(flat, chain, op)
    for op in chain.moved[: counters.moved]:
        node, mark = chain.nodes[op], chain.marks[op]
        mode = flat.modes[mark.new_mode]
        figures[ENERGY] += mode.extra_energy - flat.modes[node.mode].extra_energy
        node.mode = mark.new_mode
        enqueue(chain, op)
        if mark.critical and node.key < (2 * node.end - node.start) * KEYS_PER_TICK:
            mark.may_gain = True
            counters.may_gain += 1
        if mode.queues:
            insert_after(flat, chain, node_before(flat, chain, node.mode, node.key), op)
            if node.after < len(flat.operations):
                enqueue(chain, node.after)
