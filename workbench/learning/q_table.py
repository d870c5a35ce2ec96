"""A table of action values with visit counts, in plain Python, so that the window can read it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass
class QTable:
    values: list[list[float]]
    """By state, then action."""
    visits: list[list[int]]

    @classmethod
    def empty(cls, states: int, actions: int) -> "QTable":
        return cls([[0.0] * actions for _ in range(states)], [[0] * actions for _ in range(states)])

    @classmethod
    def from_dict(cls, document: Mapping[str, Any], states: int, actions: int) -> "QTable":
        """Raises ValueError unless it has that shape, finite values and counts for visits."""
        values, visits = (_grid(document[key], states, actions) for key in ("values", "visits"))
        if any(type(count) is not int or count < 0 for row in visits for count in row):
            raise ValueError("its visits are not counts")
        return cls(values, visits)

    def to_dict(self) -> dict[str, Any]:
        return {"values": self.values, "visits": self.visits}

    def learn(self, state: int, action: int, target: float, rate: float | None = None) -> None:
        """Moves the value towards the target. Without a rate it becomes the mean of all targets."""
        self.visits[state][action] += 1
        step = 1 / self.visits[state][action] if rate is None else rate
        self.values[state][action] += step * (target - self.values[state][action])

    def overall(self) -> list[float]:
        """Each action's value over all states, weighted by visits."""
        totals = [0.0] * len(self.values[0])
        counts = [0] * len(totals)
        for values, visits in zip(self.values, self.visits, strict=True):
            for action, count in enumerate(visits):
                totals[action] += count * values[action]
                counts[action] += count
        return [total / max(count, 1) for total, count in zip(totals, counts, strict=True)]


def _grid(rows: Sequence[Sequence[Any]], states: int, actions: int) -> list[list[Any]]:
    if len(rows) != states or any(len(row) != actions for row in rows):
        raise ValueError(f"a table does not have {states} rows of {actions} numbers")
    if not all(type(x) in (int, float) and math.isfinite(x) for row in rows for x in row):
        raise ValueError("a table holds something other than finite numbers")
    return [list(row) for row in rows]
