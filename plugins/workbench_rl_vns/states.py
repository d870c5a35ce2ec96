"""What tells rescheduling points apart."""

from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple


class States(NamedTuple):
    """Bands of the orders present, each split by the mean time of their next operations."""

    orders: tuple[int, ...]  # where each band after the first begins
    times: tuple[int, ...]

    @property
    def width(self) -> int:
        return len(self.times) + 1

    @property
    def size(self) -> int:
        return (len(self.orders) + 1) * self.width

    def state_of(self, orders: int, time: float) -> int:
        return bisect_right(self.orders, orders) * self.width + bisect_right(self.times, time)

    def distance(self, one: int, other: int) -> tuple[int, int]:
        """The orders count first."""
        width = self.width
        return abs(one // width - other // width), abs(one % width - other % width)

    def labels(self) -> list[str]:
        orders = [f"{low}–{high - 1} orders" for low, high in pairwise((2, *self.orders))]
        orders.append(f"{self.orders[-1]}+ orders")
        if not self.times:
            return orders
        times = [f"{low}–{high}" for low, high in pairwise((0, *self.times))]
        return [
            f"{band}, time {time}" for band in orders for time in (*times, f"{self.times[-1]}+")
        ]


STATES = {
    "paper": States((4, 7, 11, 16), (25, 50, 75)),  # its Table 1
    "strong": States((4, 7, 11, 16, 24, 36, 60), ()),
}
