"""Figures that are fixed before a search. They depend on the shop alone, so runs compare."""

from collections.abc import Iterable

from workbench.engine.flatten import flatten, schedule_of
from workbench.engine.rules import Dispatcher
from workbench.model.fields import SECONDS_PER_DAY, SECONDS_PER_TICK
from workbench.model.kpis import kpis_of
from workbench.model.shop import Shop
from workbench.model.timeline import Timeline


def reference_kpis(shop: Shop) -> dict[str, float]:
    """Those of first come, first served: what a shop gets without planning."""
    flat = flatten(shop)
    return kpis_of(Timeline(shop, schedule_of(shop, flat, Dispatcher(flat).by_rule("fifo"))))


def scales_from(reference: dict[str, float], names: Iterable[str]) -> dict[str, float]:
    """A KPI that is 0 in the reference plan gets a scale that is usual for its kind."""
    instead = dict.fromkeys(("tardiness", "setup_time"), reference["flow_time"])
    return {name: abs(reference[name]) or instead.get(name) or 1 for name in names}


def waiting_limit(shop: Shop, reference: dict[str, float], for_front: bool) -> float:
    """The reference makespan, with room for a front's slow end and for a tariff's cheap hours."""
    day = SECONDS_PER_DAY // SECONDS_PER_TICK[shop.time_unit or "hour"]
    return reference["makespan"] * (1.5 if for_front else 1) + (day if shop.tariff else 0)
