"""Lists each machine's stretches of working time, up to where they only repeat by the week."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import NEVER, PRICE, Calendars
from workbench.engine.jit import Array
from workbench.model.fields import SECONDS_PER_DAY, SECONDS_PER_TICK, SECONDS_PER_WEEK
from workbench.model.shop import Machine, Shop, Window

_WEEKS_LISTED = 26
"""At least. Later weeks are folded back onto these, which costs a division."""


class Hours(NamedTuple):
    """One machine's stretches, the last of which may be endless."""

    begins: Array
    ends: Array
    regular_from: int
    """From this tick on, each week is like the next."""
    listed_to: int
    week: int

    def end_of(self, start: int, duration: int) -> int:
        """When an operation ends that starts at a working tick."""
        tick, last_week = start, self.listed_to - self.week
        while True:
            folded = max(0, -((last_week - tick) // self.week)) * self.week
            ends = np.maximum(self.ends, tick - folded)
            done = np.cumsum(ends - np.maximum(self.begins, tick - folded))
            if done[-1] >= duration:
                last = np.searchsorted(done, duration)
                return int(folded + ends[last] - (done[last] - duration))
            tick, duration = folded + self.listed_to, duration - int(done[-1])
            weekly = int((self.ends.clip(last_week) - self.begins.clip(last_week)).sum())
            weeks = (duration - 1) // weekly
            tick, duration = tick + weeks * self.week, duration - weeks * weekly

    def latest_start(self, duration: int, pausable: bool) -> int:
        """The last tick at which such an operation can start: NEVER if none is last, -1 if none."""
        lengths = self.ends - self.begins
        goes_on = (self.begins > self.regular_from) | (self.ends == NEVER)
        if (goes_on if pausable else goes_on & (lengths >= duration)).any():
            return NEVER
        room = np.cumsum(lengths[::-1])[::-1] if pausable else lengths
        fitting = np.flatnonzero(room >= duration)
        return int((self.begins + room)[fitting[-1]]) - duration if len(fitting) else -1


def build_calendars(shop: Shop, machines: Array) -> tuple[Calendars, list[Hours]]:
    """Also fills in the calendar fields of `machines`."""
    tariff, week = _tariff_table(shop), _week(shop)
    tables: list[tuple[Array, Array, Array]] = []
    known: dict[object, tuple[Hours, dict[str, float]]] = {}
    all_hours, offset = [], 0
    for index, machine in enumerate(shop.machines):
        key = (machine.calendar, machine.overtime, machine.down)
        if key not in known:
            hours = _hours_of(shop, machine)
            begins, works, price_sums = table = _table_of(hours, tariff)
            fields: dict[str, float] = {
                "first_stretch": offset,
                "last_stretch": offset + len(begins) - 2,
                "fold_tick": NEVER,
                "fold_work": NEVER,
            }
            if works[-1] < NEVER:
                weeks = np.array([hours.listed_to - 2 * week, hours.listed_to - week])
                at = np.searchsorted(begins, weeks, "right") - 1
                into = np.minimum(weeks - begins[at], works[at + 1] - works[at])
                work = works[at] + into
                prices = price_sums[at] + _price_sum(tariff, begins[at], begins[at] + into)
                fields |= {
                    "fold_tick": weeks[1],
                    "fold_work": work[1],
                    "week_ticks": week,
                    "week_work": work[1] - work[0],
                    "week_prices": prices[1] - prices[0],
                }
            known[key] = hours, fields
            tables.append(table)
            offset += len(begins)
        hours, fields = known[key]
        all_hours.append(hours)
        for name, value in fields.items():
            machines[name][index] = value
    begins, works, price_sums = (np.concatenate(column) for column in zip(*tables, strict=True))
    return Calendars(begins, works, price_sums, tariff), all_hours


def _hours_of(shop: Shop, machine: Machine) -> Hours:
    down = np.array(machine.down, np.int64).reshape(-1, 2).clip(0)
    overtime = np.array(machine.overtime, np.int64).reshape(-1, 2).clip(0)
    regular_from = int(max(down.max(initial=0), overtime.max(initial=0)))
    if machine.calendar is None:
        return Hours(*_less(np.array([[0, NEVER]]), down), regular_from, NEVER, _week(shop))
    week = _week(shop)
    shifts = np.array(
        [span for window in shop.calendars[machine.calendar] for span in _ticks(shop, window)],
        np.int64,
    ).reshape(-1, 2)
    listed_to = max(regular_from + 4 * week, _WEEKS_LISTED * week)
    # Only weeks in which the shifts matter are listed: downtime may last for centuries.
    open_spans = zip(*_less(np.array([[0, listed_to]]), np.vstack([down, overtime])), strict=True)
    weeks = np.unique(
        np.concatenate([np.arange(a // week - 1, b // week + 1) for a, b in open_spans])
    )
    listed = (weeks[:, None, None] * week + shifts).reshape(-1, 2).clip(0, listed_to)
    begins, ends = _less(np.vstack([listed, overtime]), down)
    if len(begins) and ends[-1] == listed_to and begins[-1] <= regular_from:
        ends[-1] = NEVER  # The shifts cover the whole week.
    return Hours(begins, ends, regular_from, listed_to, week)


def _less(spans: Array, holes: Array) -> tuple[Array, Array]:
    """The begins and ends of the union of `spans`, without `holes`."""
    ticks = np.unique(np.concatenate([spans.ravel(), holes.ravel()]))

    def covered(pairs: Array) -> Array:
        opened, closed = (np.searchsorted(np.sort(edge), ticks, "right") for edge in pairs.T)
        return opened > closed

    edges = ticks[np.diff(covered(spans) & ~covered(holes), prepend=False)]
    return edges[::2], edges[1::2]


def _table_of(hours: Hours, tariff: Array) -> tuple[Array, Array, Array]:
    """An empty stretch in front and a stop behind spare the kernels any test for the edges."""
    begins, ends = np.append(0, hours.begins), np.append(0, hours.ends)
    if ends[-1] <= hours.regular_from:
        # Its working time runs out. A made-up endless stretch gives every operation a place, and
        # `latest_start` marks those that need it as violations.
        begins, ends = np.append(begins, hours.regular_from + 1), np.append(ends, NEVER)
    works = np.append(0, np.cumsum(ends - begins))
    if ends[-1] == NEVER:
        works[-1] = NEVER
    price_sums = np.append(0, np.cumsum(_price_sum(tariff, begins, ends)))
    return np.append(begins, NEVER), works, price_sums


def _tariff_table(shop: Shop) -> Array:
    week = _week(shop)
    changes = {begin: w.price for w in shop.tariff for begin, end in _ticks(shop, w) if begin < end}
    changes.setdefault(0, changes[max(changes)] if changes else 0.0)
    table = np.array([(*change, 0) for change in [*sorted(changes.items()), (week, 0)]], PRICE)
    table["sum_before"][1:] = np.cumsum(np.diff(table["begin"]) * table["price"][:-1])
    return table


def _price_sum(tariff: Array, begins: Array, ends: Array) -> Array:
    weeks, rest = np.divmod(np.array([begins, ends]), tariff["begin"][-1])
    sums = np.interp(rest, tariff["begin"], tariff["sum_before"])
    return (weeks[1] - weeks[0]) * tariff["sum_before"][-1] + sums[1] - sums[0]


def _week(shop: Shop) -> int:
    return SECONDS_PER_WEEK // SECONDS_PER_TICK[shop.time_unit or "hour"]


def _ticks(shop: Shop, window: Window) -> list[tuple[int, int]]:
    """The window's spans that begin in the week from tick 0."""
    assert shop.start and shop.time_unit
    midnight = shop.start.replace(hour=0, minute=0, second=0)
    since_monday = shop.start.weekday() * SECONDS_PER_DAY + (shop.start - midnight).seconds
    tick, spans = SECONDS_PER_TICK[shop.time_unit], []
    for opens, closes in window.seconds_from_monday():
        begin = (opens - since_monday) % SECONDS_PER_WEEK // tick
        spans.append((begin, begin + (closes - opens) // tick))
    return spans
