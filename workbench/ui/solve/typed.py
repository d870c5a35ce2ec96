"""Reads the times and limits that a user types."""

import math
import re

from workbench.model.clock import Clock
from workbench.model.errors import InputError
from workbench.model.kpis import KPI_LABELS
from workbench.ui.words import TIME_KPIS

_SECONDS_IN = {"s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60}
_SECONDS_IN |= {"h": 3600, "hour": 3600}
# A comma before three digits may mark thousands or decimals, so it is not taken.
_NUMBER = r"\d{1,15}(?:\.\d+|,\d{1,2}(?!\d))?"


def seconds_from(text: str) -> float:
    if (seconds := _duration(text, bare=1)) is None:
        raise InputError(f'"{text}" is not a time. Write it like 30 s or 2 min.', "Time")
    return seconds


def seconds_text(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds and seconds % 60 == 0 else f"{seconds:g} s"


def ticks_from(text: str, clock: Clock, name: str) -> int:
    """A length of time, rounded up. A bare 45 may be minutes or hours, so it needs its unit."""
    text, example = text.strip(), "2 h, 45 min or 1:30" if clock.seconds_per_tick else "12"
    if re.fullmatch(r"\d{1,15}", text) and not (clock.seconds_per_tick and int(text)):
        return int(text)
    spelt = re.sub(r"^(\d+):([0-5]\d)$", r"\1 h \2 min", text)
    if clock.seconds_per_tick and (seconds := _duration(spelt, bare=0)):
        return math.ceil(round(seconds / clock.seconds_per_tick, 6))
    if _duration(spelt, bare=1) == 0:
        return 0
    problem = f'"{text}" cannot be used' if text else "it is empty"
    raise InputError(f"{problem}. Write it like {example}.", name)


def ticks_text(ticks: int, clock: Clock) -> str:
    """What `ticks_from` reads."""
    return clock.length(ticks).replace(",", "")


def limit_from(kpi: str, text: str, hours_per_tick: float | None) -> float:
    """In the KPI's own unit. Where the shop has a time unit, a bare time is hours."""
    if kpi in TIME_KPIS and hours_per_tick:
        if (seconds := _duration(text, bare=3600)) is not None:
            return round(seconds / 3600 / hours_per_tick, 6)
        example = "40 h or 90 min"
    elif re.fullmatch(f"-?{_NUMBER}" if kpi == "cost" else _NUMBER, text.strip()):
        return float(text.replace(",", "."))
    else:
        example = "1500 or 12.5"
    problem = f'"{text}" cannot be used. Write it like {example}, or leave it empty.'
    raise InputError(problem, f"The limit on {KPI_LABELS[kpi].lower()}")


def limit_text(kpi: str, value: float, clock: Clock) -> str:
    """What `limit_from` reads. Rounded up, so that a plan with that very figure is within it."""
    if kpi in TIME_KPIS and clock.seconds_per_tick:
        step = min(clock.seconds_per_tick, 60) / clock.seconds_per_tick
        return clock.length(math.ceil(round(value / step, 6)) * step).replace(",", "")
    return f"{math.ceil(round(value * 100, 6)) / 100:.2f}".removesuffix(".00")


def _duration(text: str, bare: float) -> float | None:
    """Seconds, from "2 h 30 min" or a bare number."""
    text = text.strip().lower()
    if re.fullmatch(_NUMBER, text):
        return float(text.replace(",", ".")) * bare
    term = rf"({_NUMBER})\s*(second|sec|s|minute|min|m|hour|h)s?(?<!ms)\s*"
    if not re.fullmatch(f"(?:{term})+", text):
        return None
    terms = re.findall(term, text)
    return sum(float(number.replace(",", ".")) * _SECONDS_IN[unit] for number, unit in terms)
