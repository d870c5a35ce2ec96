"""Round numbers for an axis of values."""

import math


def round_marks(least: float, most: float, count: float, whole: bool = False) -> list[float]:
    """About `count` marks at most, from one at or below `least` to one at or above `most`."""
    wanted = max((most - least) / max(count, 1) or abs(most) / 100 or 1, 1 if whole else 0)
    power = 10.0 ** math.floor(math.log10(wanted))
    step = next(power * digit for digit in (1, 2, 5, 10) if power * digit >= wanted)
    first, last = math.floor(least / step), math.ceil(most / step)
    return [number * step for number in range(first, max(last, first + 1) + 1)]


def mark_text(value: float) -> str:
    return f"{value:,.10g}"
