"""Where operations were in the plan that this one came from."""

from typing import NamedTuple

import numpy as np

from workbench.model.schedule import Placement, Schedule
from workbench.ui.gantt.layout import Layout, Spans

GONE = -1
"""In place of the index of an operation that is no longer in the shop."""


class Ghosts(NamedTuple):
    """Only of those that have moved or gone."""

    by_machine: Spans
    by_order: Spans
    placements: dict[int, Placement]
    """By the operation's index."""


def ghosts_of(layout: Layout, before: Schedule) -> Ghosts | None:
    steps = layout.timeline.steps
    indexes = {(step.job.id, step.operation.id): index for index, step in enumerate(steps)}
    machines = {name: row for row, name in enumerate(layout.by_machine.names)}
    orders = {name: row for row, name in enumerate(layout.by_order.names)}
    found, placements = [], {}
    for old in before.operations:
        index = indexes.get(old[:2], GONE)
        if index != GONE:
            step = steps[index]
            if old[2:] == (step.machine, step.start, step.end):
                continue
            placements[index] = old
        rows = machines.get(old.machine, GONE), orders.get(old.job, GONE)
        found.append((*rows, index, old.start, old.end))
    if not found:
        return None
    machine, order, *columns = np.array(found, np.int64).T
    by_machine, by_order = (
        Spans(row, *columns).take(np.lexsort((columns[1], row))) for row in (machine, order)
    )
    return Ghosts(by_machine, by_order, placements)
