"""The ways to write a `--limit`, besides a plain number."""

import re
from datetime import datetime, timedelta

from workbench.model.checker import check
from workbench.model.clock import Clock
from workbench.model.errors import InputError
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop


def limits_from(typed: dict[str, str], shop: Shop, plan: Schedule | None) -> dict[str, float | str]:
    """What is neither a date nor a percentage stays text, for the objective to read."""
    limits: dict[str, float | str] = {}
    for name, text in typed.items():
        if text.endswith("%"):
            limits[name] = _relative(name, text, shop, plan)
        elif name == "makespan" and re.match(r"\d{4}-\d\d-\d\d", text):
            limits[name] = _deadline(text, Clock(shop))
        else:
            limits[name] = text
    return limits


def _relative(name: str, text: str, shop: Shop, plan: Schedule | None) -> float:
    figures = check(shop, plan).kpis if plan else {}
    if name not in figures or not re.fullmatch(r"[+-]\d+(\.\d+)?%", text):
        cure = "Write a KPI and a sign, like tardiness=+10%, and give a plan with --initial."
        raise InputError(f'"{name}={text}" cannot be used. {cure}', "--limit")
    return figures[name] + abs(figures[name]) * float(text[:-1]) / 100


def _deadline(text: str, clock: Clock) -> int:
    if clock.start is None or clock.seconds_per_tick is None:
        raise InputError("This shop has no dates. Give the makespan in ticks.", "--limit")
    try:
        since_start = datetime.fromisoformat(text) - clock.start
    except (TypeError, ValueError):
        raise InputError(
            f'"{text}" is no date. Write it like 2027-01-08T16:00.', "--limit"
        ) from None
    if len(text) == len("2027-01-08"):
        since_start += timedelta(days=1)  # Like a due date, it means the end of that day.
    return since_start // timedelta(seconds=clock.seconds_per_tick)
