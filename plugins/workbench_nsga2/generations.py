"""Survival by front and then by crowding distance, in one population."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.figures import MAKESPAN, STRAIN
from workbench.engine.decoding.island import Breeding, Island, add_child, tournament
from workbench.engine.decoding.ranking import RANKS, VALUE, WORST, Goal, compare, differ
from workbench.engine.jit import Array, helper, kernel
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective

_FRONT, _CROWDING = range(2)


class Sorting(NamedTuple):
    kpis: Array  # the figures that are traded off. None of them, for a single objective
    points: Array  # for each row of the island: its rank, with those figures in front of the value
    standings: Array  # for each row: its front, and its crowding distance negated
    keys: Array  # scratch


def new_sorting(objective: Objective, island: Island) -> Sorting:
    kpis = [KPI_NAMES.index(name) for name in objective.weights if objective.trade_off]
    rows = len(island.rows)
    points = np.full((rows, RANKS + len(kpis)), WORST)
    return Sorting(np.array(kpis, np.int64), points, np.zeros((rows, 2)), np.zeros((rows, 2)))


@kernel
def evolve(
    flat: FlatShop, goal: Goal, breeding: Breeding, island: Island, sorting: Sorting, births: int
) -> int:
    counters, rows, size = island.counters[0], island.rows, len(island.rows) // 2
    for _ in range(births):
        mother = tournament(island, sorting.standings)
        row = add_child(flat, goal, breeding, island, mother, tournament(island, sorting.standings))
        for level in range(RANKS):
            column = level if level < VALUE else level + len(sorting.kpis)
            sorting.points[row, column] = island.ranks[row, level]
        for axis in range(len(sorting.kpis)):
            sorting.points[row, VALUE + axis] = _coordinate(flat, island, sorting.kpis[axis])
        if counters.born == size:
            # Children go in front: they win ties, and the first ones have no parents to meet.
            for place in range(size):
                rows[place], rows[size + place] = rows[size + place], rows[place]
            sort_best_first(rows[: 2 * size if counters.generation else size], sorting)
            counters.born = 0
            counters.generation += 1
    return births


@helper
def _coordinate(flat: FlatShop, island: Island, kpi: int) -> float:
    """Strain adds part of a tick to the makespan, so that steps towards a shorter plan survive."""
    figures = island.judge.figures
    if kpi != MAKESPAN:
        return figures[kpi]
    return figures[kpi] + figures[STRAIN] / (2 * len(flat.machines) * figures[kpi] ** 2 + 1)


@helper
def sort_best_first(rows: Array, sorting: Sorting) -> None:
    _find_fronts(rows, sorting)
    points, standings, keys = sorting.points, sorting.standings, sorting.keys
    for column in range(VALUE, VALUE + len(sorting.kpis)):
        for row in rows:
            keys[row, 0], keys[row, 1] = standings[row, _FRONT], points[row, column]
        _sort(rows, keys)
        first = 0
        for last in range(len(rows)):
            if last == len(rows) - 1 or keys[rows[last + 1], 0] != keys[rows[last], 0]:
                standings[rows[first], _CROWDING] = standings[rows[last], _CROWDING] = -WORST
                extent = max(keys[rows[last], 1] - keys[rows[first], 1], 1e-300)
                for place in range(first + 1, last):
                    gap = keys[rows[place + 1], 1] - keys[rows[place - 1], 1]
                    standings[rows[place], _CROWDING] -= gap / extent
                first = last + 1
    _sort(rows, standings)


@helper
def _find_fronts(rows: Array, sorting: Sorting) -> None:
    """Repeats of a point come after all fronts, or a few points would fill the population."""
    points, standings, axes = sorting.points, sorting.standings, len(sorting.kpis)
    _sort(rows, points)
    for place in range(len(rows)):
        point, front = points[rows[place]], 0.0
        if place and not compare(points[rows[place - 1]], point, VALUE + axes if axes else RANKS):
            front = standings[rows[place - 1], _FRONT] + len(rows)
        else:
            for other in rows[:place]:
                ahead = standings[other, _FRONT]
                if front <= ahead < len(rows) and _dominates(points[other], point, axes):
                    front = ahead + 1
        standings[rows[place], _FRONT], standings[rows[place], _CROWDING] = front, 0


@helper
def _dominates(earlier: Array, later: Array, axes: int) -> bool:
    """For two that differ, in sorted order. Pins and limits come first."""
    for column in range(VALUE + 1, VALUE + axes):
        if earlier[column] > later[column] and differ(earlier[column], later[column]):
            return compare(earlier, later, VALUE) != 0
    return True


@helper
def _sort(rows: Array, keys: Array) -> None:
    """By insertion, which is stable and needs no memory."""
    for place in range(1, len(rows)):
        row, low, high = rows[place], 0, place
        while low < high:
            middle = (low + high) >> 1
            if compare(keys[row], keys[rows[middle]], keys.shape[1]) < 0:
                high = middle
            else:
                low = middle + 1
        for hole in range(place, low, -1):
            rows[hole] = rows[hole - 1]
        rows[low] = row
