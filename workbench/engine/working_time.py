"""Kernels that turn clock ticks into a machine's working ticks, and back.

Each takes a `stretch` of the machine as a hint of where to look, and returns the one that it found.
Along a machine's queue the next answer is nearly always in the same stretch or the one after.
"""

from workbench.engine.arrays import Calendars
from workbench.engine.jit import Array, Record, helper, inlined


@helper
def _bisect(values: Array, low: int, high: int, value: int) -> int:
    while low < high:
        middle = (low + high + 1) >> 1
        if values[middle] <= value:
            low = middle
        else:
            high = middle - 1
    return low


@inlined
def _last_at_most(values: Array, machine: Record, stretch: int, value: int) -> int:
    if values[stretch] <= value:
        if value < values[stretch + 1]:
            return stretch
        if value < values[stretch + 2]:
            return stretch + 1
    return _bisect(values, machine.first_stretch, machine.last_stretch, value)


@inlined
def work_before(calendars: Calendars, machine: Record, stretch: int, tick: int) -> tuple[int, int]:
    """The number of working ticks in [0, tick)."""
    folded = 0
    if tick >= machine.fold_tick:
        weeks = (tick - machine.fold_tick) // machine.week_ticks + 1
        tick -= weeks * machine.week_ticks
        folded = weeks * machine.week_work
    stretch = _last_at_most(calendars.begins, machine, stretch, tick)
    work = calendars.works[stretch] + tick - calendars.begins[stretch]
    return folded + min(work, calendars.works[stretch + 1]), stretch


@inlined
def tick_after(
    calendars: Calendars, machine: Record, stretch: int, work: int
) -> tuple[int, int, int]:
    """The working tick that has `work` before it, and the working ticks left in its stretch."""
    folded = 0
    if work >= machine.fold_work:
        weeks = (work - machine.fold_work) // machine.week_work + 1
        work -= weeks * machine.week_work
        folded = weeks * machine.week_ticks
    stretch = _last_at_most(calendars.works, machine, stretch, work)
    tick = folded + calendars.begins[stretch] + work - calendars.works[stretch]
    return tick, calendars.works[stretch + 1] - work, stretch


@inlined
def place(
    calendars: Calendars, machine: Record, stretch: int, mode: Record, pausable: bool, work: int
) -> tuple[int, int, int, int]:
    """Start, end and working ticks before the end, for a start after at least `work` of them."""
    while True:
        start, room, stretch = tick_after(calendars, machine, stretch, work)
        if room >= mode.duration:
            return start, start + mode.duration, work + mode.duration, stretch
        if pausable or start > mode.latest_start:
            break
        work += room
    last, _, stretch = tick_after(calendars, machine, stretch, work + mode.duration - 1)
    return start, last + 1, work + mode.duration, stretch


@inlined
def price_window(tariff: Array, tick: int) -> tuple[int, int]:
    """The week that the tick is in, and its entry of the tariff."""
    last = len(tariff) - 1
    weeks, rest = divmod(tick, tariff[last].begin)
    low, high = 0, last - 1
    while low < high:
        middle = (low + high + 1) >> 1
        if tariff[middle].begin <= rest:
            low = middle
        else:
            high = middle - 1
    return weeks, low


@helper
def _clock_price_sum(tariff: Array, tick: int) -> float:
    weeks, index = price_window(tariff, tick)
    week, window = tariff[len(tariff) - 1], tariff[index]
    into = tick - weeks * week.begin - window.begin
    return weeks * week.sum_before + window.sum_before + into * window.price


@helper
def price_sum_before(calendars: Calendars, machine: Record, stretch: int, tick: int) -> float:
    """The sum of the price over the working ticks in [0, tick)."""
    folded = 0.0
    if tick >= machine.fold_tick:
        weeks = (tick - machine.fold_tick) // machine.week_ticks + 1
        tick -= weeks * machine.week_ticks
        folded = weeks * machine.week_prices
    stretch = _last_at_most(calendars.begins, machine, stretch, tick)
    begin = calendars.begins[stretch]
    worked = min(tick - begin, calendars.works[stretch + 1] - calendars.works[stretch])
    tariff = calendars.tariff
    inside = _clock_price_sum(tariff, begin + worked) - _clock_price_sum(tariff, begin)
    return folded + calendars.price_sums[stretch] + inside
