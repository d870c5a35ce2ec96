"""A binary min-heap of (key, item) records in an array. The caller keeps its size."""

import numpy as np

from workbench.engine.jit import Array, inlined

ENTRY = np.dtype([("key", "i8"), ("item", "u4")], align=True)


@inlined
def push(heap: Array, size: int, key: int, item: int) -> None:
    """Adds an entry to a heap that holds `size`."""
    hole = size
    while hole > 0:
        parent = (hole - 1) >> 1
        if heap[parent].key <= key:
            break
        heap[hole] = heap[parent]
        hole = parent
    heap[hole].key = key
    heap[hole].item = item


@inlined
def remove(heap: Array, size: int, position: int) -> None:
    """Takes an entry out of a heap that holds `size`. The least is at position 0."""
    last, hole = size - 1, position
    # Sinking the hole to a leaf needs no unpredictable branch; the last entry then rises from it.
    while 2 * hole + 2 < last:
        child = 2 * hole + 1
        child += heap[child + 1].key < heap[child].key
        heap[hole] = heap[child]
        hole = child
    if 2 * hole + 1 < last:
        heap[hole] = heap[2 * hole + 1]
        hole = 2 * hole + 1
    if hole < last:
        push(heap, hole, heap[last].key, heap[last].item)
