"""Sorts failures into the rows of a table. It takes one pass over the plan, and no repair."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Literal, NamedTuple

from workbench import Placement, Schedule, Shop
from workbench.model.events import Breakdown

Kind = Literal["rich", "paper"]

_THIRDS = ("Early", "Midway", "Late")
_HITS = ("no work hit", "its work can go elsewhere", "its work must wait")
_PUSHES = ("least pushed", "more pushed", "most pushed")
_BINS = {"rich": len(_PUSHES), "paper": 10}


class Signs(NamedTuple):
    third: int
    """Of the time that the plan has left."""
    hit: int
    """An index into _HITS."""
    push: float
    """How far past the plan's end the machine's work is pushed, as a share of the time left."""
    share: float
    """The paper's SD: the operation hit, over all work left on its machine."""


def signs_of(shop: Shop, plan: Schedule, failure: Breakdown) -> Signs:
    makespan, time, machine = plan.kpis["makespan"], failure.time, failure.machine
    span, mended = max(makespan - shop.now, 1), time + failure.duration
    third = min(int(3 * (time - shop.now) / span), 2)
    queue = [p for p in plan.operations if p.machine == machine and p.end > max(time, p.start)]
    queue.sort(key=lambda placement: placement.start)
    if not queue or queue[0].start >= mended:
        return Signs(third, 0, 0.0, 0.0)
    free = mended
    for placement in queue:
        free = max(free, placement.start) + placement.end - max(placement.start, time)
    lengths = [placement.end - placement.start for placement in queue]
    must_wait = queue[0].start < time or _is_bound(shop, [p for p in queue if p.start < mended])
    return Signs(third, 1 + must_wait, (free - makespan) / span, lengths[0] / sum(lengths))


def _is_bound(shop: Shop, placements: list[Placement]) -> bool:
    """Whether any of them has no other machine."""
    keys, names = {p[:2] for p in placements}, {p.job for p in placements}
    return any(
        (job.id, operation.id) in keys and (operation.pin or len(operation.modes) == 1)
        for job in shop.jobs
        if job.id in names
        for operation in job.operations
    )


def fitted_edges(kind: Kind, seen: Sequence[Signs]) -> list[float]:
    """Bins with equal numbers of failures: equal widths would leave most of them empty."""
    figures = sorted(
        (s.share for s in seen) if kind == "paper" else (s.push for s in seen if s.hit)
    ) or [0.0]
    return [figures[len(figures) * edge // _BINS[kind]] for edge in range(1, _BINS[kind])]


def edge_count(kind: Kind) -> int:
    return _BINS[kind] - 1


def state_of(kind: Kind, edges: Sequence[float], signs: Signs) -> int:
    if kind == "paper":
        return signs.third * _BINS[kind] + bisect_left(edges, signs.share)
    row = signs.hit and 1 + (signs.hit - 1) * len(_PUSHES) + bisect_left(edges, signs.push)
    return signs.third * (1 + 2 * len(_PUSHES)) + row


def state_names(kind: Kind) -> list[str]:
    if kind == "paper":
        return [f"{third}, SD bin {number}" for third in _THIRDS for number in range(_BINS[kind])]
    rows = [_HITS[0], *(f"{hit}, {push}" for hit in _HITS[1:] for push in _PUSHES)]
    return [f"{third}: {row}" for third in _THIRDS for row in rows]
