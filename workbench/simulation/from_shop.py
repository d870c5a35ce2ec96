"""A planner's own shop as a scenario: its orders are the products, drawn again and again."""

from collections.abc import Iterator
from typing import Any

from workbench.model.errors import InputError
from workbench.model.shop import Operation, Shop, operations_of
from workbench.simulation.scenario import Scenario
from workbench.simulation.settings import with_load

USUAL_LOAD = 0.8
"""Of the bottleneck, with changeovers. Queues form, and every sensible rule keeps up."""


def scenario_of(shop: Shop, name: str) -> Scenario:
    has_due_dates = any(job.due is not None for job in shop.jobs)
    warm_up = max(200, 2 * len(shop.jobs))
    document = {
        "name": name,
        "start": shop.start,
        "time_unit": shop.time_unit,
        "interarrival": 1,
        "jobs": 11 * warm_up,
        "warm_up": warm_up,
        "objective": "tardiness" if has_due_dates else "flow_time",
        "calendars": shop.calendars,
        "machines": [
            {"id": m.id, "group": m.group or None, "calendar": m.calendar, "setups": m.setups}
            for m in shop.machines
        ],
        "products": [
            {
                "id": job.id,
                "family": job.family,
                "weight": job.weight,
                "due_in": None if job.due is None else max(0, job.due - job.release),
                "steps": list(map(_step_of, job.operations)),
            }
            for job in shop.jobs
        ],
    }
    try:
        return with_load(Scenario.from_dict(document), USUAL_LOAD)
    except InputError as error:
        raise InputError(error.faults, f"{name}, as a scenario") from None


def left_out(shop: Shop) -> Iterator[str]:
    """What the shop has and its scenario lacks."""
    operations = [operation for _, operation in operations_of(shop)]
    machines = shop.machines
    if any(job.after for job in shop.jobs):
        yield "assemblies (parts and assemblies arrive as separate orders)"
    if any(operation.pin for operation in operations):
        yield "pins"
    if shop.now or any(machine.state for machine in machines):
        yield "the state of the shop as it is now"
    if any(machine.down or machine.overtime for machine in machines):
        yield "dated downtime and overtime"
    if any(mode.duration == 0 for operation in operations for mode in operation.modes):
        yield "operations of no time (they take one tick)"
    if any(job.due is not None and job.due < job.release for job in shop.jobs):
        yield "due dates before the release (such an order is due on arrival)"
    if shop.tariff or any(machine.power or machine.idle_power for machine in machines):
        yield "energy"


def _step_of(operation: Operation) -> dict[str, Any]:
    least = max(1, min(mode.duration for mode in operation.modes))
    return {
        "machine": [mode.machine for mode in operation.modes],
        "time": least,
        "extra": {m.machine: m.duration - least for m in operation.modes if m.duration > least},
        "lag": operation.lag,
        "pausable": operation.pausable,
    }
