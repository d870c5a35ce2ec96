"""Hands the front to the run. Every plan is checked there, which on a large shop takes long."""

import numpy as np

from workbench import Search
from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.figures import MAKESPAN
from workbench.engine.decoding.genes import solution_in
from workbench.engine.decoding.island import Island
from workbench.engine.decoding.ranking import VALUE
from workbench.engine.flatten import schedule_of
from workbench.engine.jit import Array
from workbench_nsga2.generations import Sorting

_MOST_PLANS = 100
_MOST_PREVIEWED = 20
_OPERATIONS_IN_A_BATCH = 5000
_SECONDS_AFTER_A_STOP = 0.3
_SHARE_FOR_PREVIEWS = 0.03
_SHARE_FOR_THE_FRONT = 0.25
"""At most this much of a time limit is kept back for checking the final front."""

_Plan = tuple[tuple[float, ...], Array]
"""Its point and its genes."""


class Showing:
    def __init__(
        self, search: Search, flat: FlatShop, islands: list[Island], sortings: list[Sorting]
    ) -> None:
        self._search, self._flat, self._islands, self._sortings = search, flat, islands, sortings
        self._batch = max(_OPERATIONS_IN_A_BATCH // len(flat.operations), 1)
        self._shown: set[tuple[float, ...]] = set()
        self._seconds, self._front_size = 0.0, 0
        self._next_round = 0

    def preview(self, round_number: int) -> None:
        """Shows part of the front. What is shown stays, so with iterations no clock decides it."""
        search = self._search
        if search.iterations is None:
            due = self._seconds <= _SHARE_FOR_PREVIEWS * search.elapsed
        else:
            due = round_number >= self._next_round
        if due and (round_number == 0 or not search.should_stop()):
            self._next_round = 2 * round_number
            self.show(min(max(self._batch, 3), _MOST_PREVIEWED))

    def needs_the_time_left(self) -> bool:
        search = self._search
        if search.iterations is not None or search.time_limit is None:
            return False
        needed = self._front_size * self._seconds / max(len(self._shown), 1)
        return search.time_limit - search.elapsed < min(
            needed, _SHARE_FOR_THE_FRONT * search.time_limit
        )

    def show(self, most: int = _MOST_PLANS) -> None:
        search, front = self._search, self._front()
        plans = [plan for plan in _ends_first(front) if plan[0] not in self._shown][:most]
        self._front_size, last_running = min(len(front), _MOST_PLANS), search.elapsed
        for first in range(0, len(plans), self._batch):
            batch, began = plans[first : first + self._batch], search.elapsed
            expected = len(batch) * self._seconds / max(len(self._shown), 1)
            if not search.should_stop():
                last_running = began
            elif self._shown and began + expected > last_running + _SECONDS_AFTER_A_STOP:
                return
            solutions = (solution_in(genes) for _, genes in batch)
            search.report(*(schedule_of(search.shop, self._flat, each) for each in solutions))
            self._shown.update(point for point, _ in batch)
            self._seconds += search.elapsed - began

    def _front(self) -> list[_Plan]:
        """The valid plans that no other beats, of those that are nearest to the limits."""
        kpis = self._sortings[0].kpis
        axes = slice(VALUE, VALUE + len(kpis))
        points = np.vstack([sorting.points[:, :-1] for sorting in self._sortings])
        points[:, VALUE + np.flatnonzero(kpis == MAKESPAN)] //= 1  # without the strain
        left = np.lexsort(points.T[::-1])
        left = left[(points[left, 0] == 0) & (points[left, 1] == points[left[0], 1])]
        front = []
        while len(left):
            island, row = divmod(left[0], len(self._islands[0].rows))
            front.append((tuple(points[left[0]].tolist()), self._islands[island].genes[row]))
            left = left[(points[left, axes] < points[left[0], axes]).any(axis=1)]
        return front


def _ends_first(front: list[_Plan]) -> list[_Plan]:
    """Then ever finer steps between them, so that any first few span the front."""
    last = len(front) - 1
    places = sorted(
        range(len(front)),
        key=lambda place: (0 < place < last, -(place & -place)),
    )
    return [front[place] for place in places]
