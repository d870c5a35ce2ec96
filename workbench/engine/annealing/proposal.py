"""A move is a list of operations, each with a new mode and a new key."""

from workbench.engine.annealing.journal import remember
from workbench.engine.annealing.state import KEYS_PER_TICK, MOST_MOVED, Chain
from workbench.engine.arrays import FlatShop
from workbench.engine.chance import fraction
from workbench.engine.jit import helper, inlined


@inlined
def is_moved(chain: Chain, op: int) -> bool:
    return chain.marks[op].moved_in == chain.counters[0].move


@inlined
def propose(flat: FlatShop, chain: Chain, op: int, mode: int, key: int) -> bool:
    """False if it cannot be part of this move, or is so already."""
    counters = chain.counters[0]
    if is_moved(chain, op) or counters.moved == MOST_MOVED or chain.anchors[op].stays:
        return False
    remember(chain, op)
    if chain.nodes[op].hold and key < chain.nodes[op].key and fraction(chain.stream) < 0.5:
        chain.nodes[op].hold = 0  # It might undo the move.
    chain.nodes[op].key = key
    chain.marks[op].moved_in, chain.marks[op].new_mode = counters.move, mode
    chain.moved[counters.moved] = op
    counters.moved += 1
    return True


@inlined
def key_gap(flat: FlatShop, chain: Chain, before: int, after: int) -> int:
    """From midpoint to midpoint, if one runs straight after the other."""
    durations = (
        flat.modes[chain.nodes[before].mode].duration + flat.modes[chain.nodes[after].mode].duration
    )
    return 1 + (durations + 2 * flat.operations[before].lag) * (KEYS_PER_TICK // 2)


@helper
def drag_along(flat: FlatShop, chain: Chain) -> bool:
    """Adds the operations that the moved ones would overtake in their orders, assemblies too.

    False if that cannot be done, as the keys would then allow a cycle.
    """
    nodes, entry = chain.nodes, 0
    while entry < chain.counters[0].moved:
        op = chain.moved[entry]
        operation, key = flat.operations[op], nodes[op].key
        entry += 1
        for link in range(operation.before_from, operation.after_to):
            other, follows = flat.links[link], link >= operation.after_from
            if nodes[other].key > key if follows else nodes[other].key < key:
                continue
            gap = key_gap(flat, chain, op, other) if follows else -key_gap(flat, chain, other, op)
            if not propose(flat, chain, other, nodes[other].mode, key + gap):
                return False
    return chain.counters[0].moved > 0
