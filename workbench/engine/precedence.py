"""Walks over the order in which operations wait for each other, machines aside."""

import numpy as np

from workbench.engine.arrays import FlatShop, Solution
from workbench.engine.flatten import least_per_operation
from workbench.engine.jit import Array


def least_durations(flat: FlatShop) -> Array:
    return least_per_operation(flat, flat.modes["duration"])


def latest_ends(flat: FlatShop, deadlines: Array) -> Array:
    """When each operation must end, for it and all that wait for it to end by their deadlines."""
    operations, links = flat.operations, flat.links.tolist()
    latest, durations = deadlines.tolist(), least_durations(flat).tolist()
    lags, before_from, after_from = (
        operations[name].tolist() for name in ("lag", "before_from", "after_from")
    )
    for op in flat.order[::-1].tolist():
        for before in links[before_from[op] : after_from[op]]:
            latest[before] = min(latest[before], latest[op] - durations[op] - lags[before])
    return np.array(latest, np.int64)


def running_order(flat: FlatShop, solution: Solution) -> Array:
    """The operations by start, and each after all that it waits for, even if pins are missed."""
    starts, operations = solution.starts.copy(), flat.operations
    if operations["pinned"].any() and _overtakes(flat, starts):
        for op in flat.order.tolist():
            for before in flat.links[operations[op]["before_from"] : operations[op]["after_from"]]:
                starts[op] = max(starts[op], starts[before])
    return flat.order[np.argsort(starts[flat.order], kind="stable")]


def _overtakes(flat: FlatShop, starts: Array) -> bool:
    """Whether some operation starts before one that it waits for."""
    operations = flat.operations
    owners = np.repeat(np.arange(len(starts)), operations["after_to"] - operations["before_from"])
    is_before = np.arange(len(owners)) < operations["after_from"][owners]
    return bool((is_before & (starts[flat.links] > starts[owners])).any())
