"""Setting pins and taking them away."""

from collections.abc import Mapping
from dataclasses import replace

from workbench.model.clock import Clock
from workbench.model.schedule import Schedule
from workbench.model.shop import Pin, Shop, operations_of

Key = tuple[str, str]
"""A job's id and an operation's."""

_MOST_NAMED = 5


def with_pins(shop: Shop, pins: Mapping[Key, Pin | None]) -> Shop:
    if not pins:
        return shop
    touched = {job for job, _ in pins}
    jobs = tuple(
        replace(
            job,
            operations=tuple(
                replace(op, pin=pins[job.id, op.id]) if (job.id, op.id) in pins else op
                for op in job.operations
            ),
        )
        if job.id in touched
        else job
        for job in shop.jobs
    )
    return replace(shop, jobs=jobs)


def missed_pins(shop: Shop, plan: Schedule) -> dict[Key, str]:
    """The pinned starts that the plan does not keep, each with the reason."""
    pinned = {(j.id, op.id): op.pin.start for j, op in operations_of(shop) if op.pin}
    return {
        placement[:2]: "the work before it now ends too late"
        for placement in plan.operations
        if pinned.get(placement[:2]) not in (None, placement.start)
    }


def without_starts(shop: Shop, lost: Mapping[Key, str]) -> tuple[Shop, list[str]]:
    """These stay pinned to their machines only. Also returns notices, which give the reasons."""
    when, pins, notices = Clock(shop).when, {}, []
    for job, operation in operations_of(shop) if lost else ():
        if (job.id, operation.id) in lost and operation.pin and operation.pin.start is not None:
            pins[job.id, operation.id] = Pin(machine=operation.pin.machine)
            notices.append(
                f"Order {job.id}, operation {operation.id} loses its pin to "
                f"{when(operation.pin.start)}: {lost[job.id, operation.id]}."
            )
    if len(notices) > _MOST_NAMED + 1:
        notices[_MOST_NAMED:] = [f"{len(notices) - _MOST_NAMED} more lose their pinned start."]
    return with_pins(shop, pins), notices
