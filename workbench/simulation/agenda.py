"""The next event: a tournament tree with one leaf for each source of events.

A source has at most one event pending, which may move. Unlike a heap, the tree takes no branch
that a processor could mispredict.
"""

import numpy as np

from workbench.engine.jit import Array, inlined
from workbench.simulation.layout import FAR

_SOURCE_BITS = 15


def new_agenda(ticks: list[int]) -> Array:
    """From the tick of each source's first event."""
    leaves = 1 << (len(ticks) - 1).bit_length()
    keys = [FAR << _SOURCE_BITS] * (2 * leaves)
    for source, tick in enumerate(ticks):
        keys[leaves + source] = (min(tick, FAR) << _SOURCE_BITS) | source
    for node in range(leaves - 1, 0, -1):
        keys[node] = min(keys[2 * node], keys[2 * node + 1])
    return np.array(keys, np.int64)


@inlined
def book(agenda: Array, source: int, tick: int) -> None:
    key, one = (min(tick, FAR) << _SOURCE_BITS) | source, np.uint64(1)
    node = np.uint64((len(agenda) >> 1) + source)
    while node > one:
        agenda[node] = key
        key = min(key, agenda[node ^ one])
        node >>= one
    agenda[1] = key


@inlined
def next_event(agenda: Array) -> tuple[int, int]:
    """Its tick and its source."""
    return agenda[1] >> _SOURCE_BITS, agenda[1] & ((1 << _SOURCE_BITS) - 1)
