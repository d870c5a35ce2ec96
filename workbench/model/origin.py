"""How a plan came from an earlier one, and how far it disturbs the shop floor."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from workbench.model.clock import Clock
from workbench.model.errors import InputError, suggestion
from workbench.model.limits import MOST_AMOUNT
from workbench.model.schedule import Schedule


class Disturbance(NamedTuple):
    """Among the operations that are in both plans."""

    moved: int = 0
    """Operations with another start or machine."""
    machines_changed: int = 0
    shift: int = 0
    """The ticks by which starts have moved, earlier or later, in all."""


class Prices(NamedTuple):
    """What one of each kind of disturbance adds to the objective's value."""

    moved: float = 0.0
    machines_changed: float = 0.0
    shift: float = 0.0

    def of(self, disturbance: Disturbance) -> float:
        return sum(price * amount for price, amount in zip(self, disturbance, strict=True))


NO_PRICES = Prices()


@dataclass(frozen=True, kw_only=True)
class Origin:
    how: str
    """The repair's name; or "policy", "edit" or "reload"."""
    before: Schedule
    """The earlier plan with its KPIs, on this run's clock."""
    events: tuple[dict[str, Any], ...] = ()
    """As an events file holds them, in time order."""
    changes: tuple[str, ...] = ()
    """What happened, in a planner's words."""
    freeze: int = 0
    prices: Prices = NO_PRICES


def disturbance_between(before: Schedule, after: Schedule) -> Disturbance:
    old = {placement[:2]: placement for placement in before.operations}
    moved = machines_changed = shift = 0
    for new in after.operations:
        if (was := old.get(new[:2])) and (was.start != new.start or was.machine != new.machine):
            moved += 1
            machines_changed += was.machine != new.machine
            shift += abs(new.start - was.start)
    return Disturbance(moved, machines_changed, shift)


def disturbance_text(disturbance: Disturbance, clock: Clock) -> str:
    moved, machines_changed, shift = disturbance
    if not moved:
        return "No operation moved."
    elsewhere = f"{machines_changed:,}" if machines_changed else "none"
    return (
        f"{moved:,} operation{'s' * (moved != 1)} moved, {elsewhere} to another "
        f"machine, by {clock.length(shift)}{'' if clock.seconds_per_tick else ' ticks'} in all."
    )


def prices_from(given: float | str | Mapping[str, float] | None) -> Prices:
    """Reads 30, which is for each operation moved; "moved=30,shift=0.1"; or a mapping."""
    pairs: list[tuple[str, Any]]
    if isinstance(given, Prices):
        pairs = list(given._asdict().items())
    elif isinstance(given, Mapping):
        pairs = list(given.items())
    elif isinstance(given, str) and "=" in given:
        pairs = [term.partition("=")[::2] for term in given.split(",")]
    else:
        pairs = [("moved", given or 0)]
    prices = {}
    for typed, price in pairs:
        name = typed.strip().lower().replace("-", "_")
        if name not in Prices._fields:
            problem = f'"{typed}" is not a kind of disturbance.'
            raise InputError(f"{problem} {suggestion(name, Prices._fields)}", "price")
        if name in prices:
            raise InputError(f"{name} is given twice. Keep one.", "price")
        try:
            prices[name] = float(price)
        except (TypeError, ValueError):
            prices[name] = math.nan
        if not 0 <= prices[name] <= MOST_AMOUNT:
            cure = "Give a number, 0 or more, or write it like moved=30,machines_changed=60."
            raise InputError(f'"{price}" cannot be used. {cure}', "price")
    return Prices(**prices)
