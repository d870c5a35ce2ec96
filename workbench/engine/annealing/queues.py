"""Each machine's queue: a ring of nodes in the order of their keys."""

from workbench.engine.annealing.journal import enqueue, remember
from workbench.engine.annealing.state import ENERGY, NOBODY, NOW, SETUP_TIME, Chain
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
    machine = flat.modes[mode].machine
    ring, finger = len(flat.operations) + machine, chain.fingers[mode]
    found = _walk_to(chain.nodes, ring, finger if chain.nodes[finger].machine == machine else ring, key)
    chain.fingers[mode] = found
    return found


@helper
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
def _disturb(chain: Chain, op: int) -> None:
    """Its place has changed. If it holds up an order, nothing is known before it is timed."""
    mark = chain.marks[op]
    enqueue(chain, op)
    if mark.critical and not mark.relinked:
        mark.relinked = True
        chain.counters[0].relinked += 1


@inlined
def insert_after(flat: FlatShop, chain: Chain, before: int, op: int) -> None:
    after = chain.nodes[before].after
    chain.nodes[op].machine = chain.nodes[before].machine
    _join(flat, chain, before, op)
    _join(flat, chain, op, after)


@inlined
def relink_moved(flat: FlatShop, chain: Chain) -> None:
    """Takes the moved operations out of their queues, and puts them in by new mode and key."""
    nodes, figures, count = chain.nodes, chain.figures[NOW], len(flat.operations)
    moved = chain.moved[: chain.counters[0].moved]
    for op in moved:
        node = nodes[op]
        if node.machine != NOBODY:
            _join(flat, chain, node.before, node.after)
            chain.fingers[node.mode] = node.before
            figures[SETUP_TIME] -= node.setup
            node.machine, node.setup = NOBODY, 0
            if node.after < count:
                _disturb(chain, node.after)
    for op in moved:
        node, mode = nodes[op], chain.marks[op].new_mode
        figures[ENERGY] += flat.modes[mode].extra_energy - flat.modes[node.mode].extra_energy
        node.mode = mode
        _disturb(chain, op)
        if flat.modes[mode].queues:
            insert_after(flat, chain, node_before(flat, chain, mode, node.key), op)
            if node.after < count:
                _disturb(chain, node.after)
