"""Ties a search to an earlier plan: where each operation was, and what moving it costs."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from workbench.engine.annealing.state import ANCHOR
from workbench.engine.arrays import FlatShop, Solution
from workbench.engine.flatten import owners_of_modes
from workbench.engine.jit import Array, Record, inlined
from workbench.model.origin import NO_PRICES, Prices
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop, operations_of


class Anchoring(NamedTuple):
    anchors: Array
    prices: Prices = NO_PRICES
    """Without prices, disturbance only breaks the last ties."""

    @property
    def has_earlier_plan(self) -> bool:
        return bool((self.anchors["start"] >= 0).any())


def unanchored(flat: FlatShop) -> Anchoring:
    anchors = np.zeros(len(flat.operations), ANCHOR)
    anchors["start"], anchors["stays"] = -1, flat.operations["history"]
    return Anchoring(anchors)


def anchored(shop: Shop, flat: FlatShop, before: Schedule, prices: Prices) -> Anchoring:
    """`before` may be a plan of another state of the shop."""
    anchors = unanchored(flat).anchors
    index_of = {machine.id: index for index, machine in enumerate(shop.machines)}
    old = {placement[:2]: placement for placement in before.operations}
    places = [old.get((job.id, operation.id)) for job, operation in operations_of(shop)]
    anchors["start"] = [max(place.start, 0) if place else -1 for place in places]
    machines = np.array([index_of.get(place.machine, -1) if place else -1 for place in places])
    owners = owners_of_modes(flat.operations)
    modes = np.flatnonzero(flat.modes["machine"] == machines[owners])
    anchors["mode"] = -1
    anchors["mode"][owners[modes]] = modes
    return Anchoring(anchors, prices)


def keeping(
    shop: Shop, flat: FlatShop, anchoring: Anchoring, start: Solution, kept: Collection[object]
) -> tuple[FlatShop, Anchoring]:
    """The `kept` operations of that plan are never moved, only pushed later."""
    stays = np.array([(job.id, operation.id) in kept for job, operation in operations_of(shop)])
    operations, anchors = flat.operations.copy(), anchoring.anchors.copy()
    operations["release"][stays] = start.starts[stays]
    anchors["stays"] |= stays
    return flat._replace(operations=operations), anchoring._replace(anchors=anchors)


@inlined
def disturbance_of(settings: Record, anchor: Record, node: Record) -> float:
    if anchor.start < 0 or (node.start == anchor.start and node.mode == anchor.mode):
        return 0.0
    elsewhere = settings.machine_price * (node.mode != anchor.mode)
    return settings.move_price + elsewhere + settings.shift_price * abs(node.start - anchor.start)
