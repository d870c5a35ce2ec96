"""Catches the plans that a search passes through and that nothing on the known front beats."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import Solution
from workbench.engine.crew import Crew
from workbench.engine.jit import Array, helper

_MOST_PLANS = 100
_MOST_PLACEMENTS = 150_000
"""In all plans of a front together, as each must be checked and stored."""

_ROUNDING = 1e-9
_EMPTY, _KNOWN, _FOUND = range(3)


class Archive(NamedTuple):
    """One worker's slots for points. Only those that it has found itself hold a plan."""

    candidate: Array  # the point that `claim_slot` looks at
    points: Array
    states: Array
    modes: Array  # a row for each slot, as in a Solution
    starts: Array
    ends: Array


def new_archive(axes: int = 0, slots: int = 0, operations: int = 0) -> Archive:
    """Without arguments, one for a search that wants no front."""
    columns = (np.zeros((slots, operations), column.dtype) for column in Solution.empty(0))
    return Archive(np.zeros(16)[:axes], np.zeros((slots, axes)), np.zeros(slots, np.int8), *columns)


@helper
def claim_slot(candidate: Array, points: Array, states: Array) -> int:
    """Empties the slots that the candidate beats. -1 if it is beaten, or there is no room."""
    free = -1
    for slot in range(len(states)):
        if states[slot] != _EMPTY:
            no_better = no_worse = True
            for axis in range(len(candidate)):
                lead = points[slot, axis] - candidate[axis]
                margin = _ROUNDING * (1 + abs(candidate[axis]))
                no_better &= lead <= margin
                no_worse &= lead >= -margin
            if no_better:
                return -1
            if not no_worse:
                continue
            states[slot] = _EMPTY
        free = slot
    if free >= 0:
        states[free] = _FOUND
        for axis in range(len(candidate)):
            points[free, axis] = candidate[axis]
    return free


class Front:
    """What all workers have found together, in the order of the first axis."""

    def __init__(self, crew: Crew, axes: int) -> None:
        count = len(crew.flat.operations)
        self._crew = crew
        self.size = int(np.clip(_MOST_PLACEMENTS // count, 4, _MOST_PLANS))
        self.archives = [new_archive(axes, 2 * self.size, count) for _ in range(crew.task.workers)]
        self.points = np.zeros((0, axes))
        self.plans: list[Solution] = []
        self._shown: list[Solution] = []
        # A plan that was shown stays on the run's front, so to repeat, the clock must not decide.
        self._counted = crew.task.iterations is not None and crew.task.objective.trade_off
        self._next_showing = 0.1

    def collect(self) -> None:
        """Takes what the workers have caught, and tells them what there now is to beat."""
        points, plans = [self.points], list(self.plans)
        for archive in self.archives:
            found = np.flatnonzero(archive.states == _FOUND)
            points.append(archive.points[found])
            plans += _plans_in(archive, found)
        if len(plans) > len(self.plans):
            merged = np.concatenate(points)
            kept = _thinned(merged, self.size)
            kept = kept[merged[kept, 0].argsort(kind="stable")]
            self.points, self.plans = merged[kept], [plans[index] for index in kept]
        for archive in self.archives:
            archive.points[: len(self.plans)] = self.points
            archive.states[:] = _EMPTY
            archive.states[: len(self.plans)] = _KNOWN
        if self._counted and self._crew.progress >= self._next_showing:
            self._next_showing = self._crew.progress + 0.1
            self._report()

    def show(self) -> None:
        """Reports the plans that are new since the last time."""
        if not self._counted or self._crew.progress >= 1:
            self._report()

    def _report(self) -> None:
        shown = set(map(id, self._shown))
        self._crew.report(*(plan for plan in self.plans if id(plan) not in shown))
        self._shown = self.plans


def _plans_in(archive: Archive, slots: Iterable[int]) -> list[Solution]:
    return [Solution(archive.modes[i], archive.starts[i], archive.ends[i]).copy() for i in slots]


def _thinned(points: Array, size: int) -> Array:
    """The unbeaten points, less those that add least to the hypervolume. The ends always stay."""
    import moocore  # Slow to load, and only fronts need it.

    kept = np.flatnonzero(moocore.is_nondominated(points.round(7)))
    corner = points.max(axis=0) + np.ptp(points, axis=0) + 1
    while len(kept) > size:
        gains = moocore.hv_contributions(points[kept], ref=corner)
        gains[points[kept].argmin(axis=0)] = np.inf
        kept = np.delete(kept, gains.argmin())
    return kept
