"""Carries a plan and its pins over to a later export of the same shop."""

import math
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from workbench.model.clock import Clock
from workbench.model.feasibility import impossible_pins
from workbench.model.pins import Key, with_pins
from workbench.model.placing import Placing, Wish
from workbench.model.schedule import Schedule
from workbench.model.shop import Operation, Pin, Shop, operations_of
from workbench.model.working_time import working_times

_MOST_NAMED = 8
_LONG_AGO = -(2**60)


class Retiming:
    """From the ticks of one shop to those of another. Without dates, both begin together."""

    def __init__(self, old: Shop, new: Shop) -> None:
        before, after = Clock(old), Clock(new)
        self._old, self._new, self._ahead = 1, 1, 0
        if before.seconds_per_tick and after.seconds_per_tick:
            self._old, self._new = before.seconds_per_tick, after.seconds_per_tick
        if before.start and after.start:
            self._ahead = round((before.start - after.start).total_seconds())

    def tick(self, tick: int) -> int:
        """A part of a tick rounds up, here and in `length`."""
        return -(-(tick * self._old + self._ahead) // self._new)

    def length(self, ticks: int) -> int:
        return -(-ticks * self._old // self._new)

    def schedule(self, plan: Schedule) -> Schedule:
        return Schedule(
            tuple(
                p._replace(start=self.tick(p.start), end=self.tick(p.end)) for p in plan.operations
            )
        )

    def kpis(self, kpis: Mapping[str, float]) -> dict[str, float]:
        lengths = kpis.keys() & {"tardiness", "flow_time", "setup_time"}
        ratio = 1 if self._old == self._new else self._old / self._new
        converted = {**kpis, **{name: kpis[name] * ratio for name in lengths}}
        return converted | {"makespan": self.tick(int(kpis["makespan"]))}


class Carried(NamedTuple):
    shop: Shop
    """The export, with the earlier pins that still fit."""
    schedule: Schedule | None
    """Valid. None if only a search can meet the export's own pins and working time."""
    pins_kept: int
    notices: list[str]


def pinned_at_now(shop: Shop) -> set[Key]:
    """As an export pins the steps that are running: to now, or to when their machine goes on."""
    working, found = working_times(shop), set()
    for job, operation in operations_of(shop):
        if (pin := operation.pin) is None or pin.start is None or pin.start < shop.now:
            continue
        if not working[pin.machine].between(shop.now, pin.start):
            found.add((job.id, operation.id))
    return found


def seen_from(new: Shop, old: Shop, plan: Schedule) -> Schedule:
    """The old shop's plan on the new one's clock.

    An export has only the rest of a running step, so that is cut alike: it has not moved.
    """
    retiming, running = Retiming(old, new), pinned_at_now(new)
    pins = {(job.id, op.id): op.pin for job, op in operations_of(new)}
    placements = []
    for was in retiming.schedule(plan).operations:
        pin = pins[was[:2]] if was[:2] in running and was.start < new.now else None
        if pin and pin.start is not None and pin.machine == was.machine:
            placements.append(was._replace(start=pin.start, end=max(was.end, pin.start)))
        else:
            placements.append(was)
    kpis = retiming.kpis(plan.kpis)
    return Schedule(tuple(placements), kpis=kpis, start=new.start, time_unit=new.time_unit)


def carried_over(old: Shop, before: Schedule, new: Shop) -> Carried:
    """`before` is the old shop's plan on the new one's clock. The export's own pins go first."""
    pins, lost = _pins_to_carry(old, new)
    hurried: set[Key] = set()

    def give_up(reasons: Mapping[Key, str]) -> None:
        for key, reason in reasons.items():
            lost[key] = _lost_text(key, pins.pop(key), reason, new)
        hurried.clear()  # Nothing is brought forward for a pin that is gone.

    while True:
        shop = with_pins(new, pins)
        if impossible := _impossible(shop, pins):
            give_up(impossible)
            continue
        placing = Placing(shop, _wishes(shop, before, hurried, lost))
        failed = [*placing.missed, *placing.stuck]
        if not failed:
            return Carried(shop, placing.schedule, len(pins), _summary(lost))
        if (urgent := _with_all_before(shop, failed)) - hurried:
            hurried |= urgent
        elif missed := [key for key in placing.missed if key in pins]:
            give_up(dict.fromkeys(missed, "the work before it no longer ends in time"))
        elif in_the_way := {(s.job.id, s.operation.id) for s in placing.hopped.values()} & {*pins}:
            give_up(dict.fromkeys(sorted(in_the_way), "work that cannot wait needs the machine"))
        else:
            return Carried(shop, None, len(pins), _summary(lost))


def _pins_to_carry(old: Shop, new: Shop) -> tuple[dict[Key, Pin], dict[Key, str]]:
    """Those worth trying, and a notice for each of the others. History is the export's to tell."""
    retiming, pins, lost = Retiming(old, new), {}, {}
    running = pinned_at_now(new)
    operations = {(job.id, operation.id): operation for job, operation in operations_of(new)}
    for job, was in operations_of(old):
        key, start = (job.id, was.id), was.pinned_start
        if was.pin is None or key not in operations or (start is not None and start < old.now):
            continue
        own, tick = operations[key].pin, None if start is None else retiming.tick(start)
        if key in running or (own and own.start is not None and own.start < new.now):
            continue
        if tick is not None and tick < new.now:
            pinned = f"its pin to {Clock(new).when(tick)}"
            lost[key] = f"Order {job.id}, operation {was.id} loses {pinned}: that has passed."
            continue
        pin = Pin(machine=was.pin.machine, start=tick)
        if reason := _objection(operations[key], pin):
            lost[key] = _lost_text(key, pin, reason, new)
        elif own is None or (own.start is None and tick is not None):
            pins[key] = pin
    return pins, lost


def _objection(operation: Operation, pin: Pin) -> str:
    if operation.mode_on(pin.machine) is None:
        return f"it can no longer run on {pin.machine}"
    own = operation.pin
    if own and (own.machine != pin.machine or len({own.start, pin.start} - {None}) > 1):
        return "the export pins it elsewhere"
    return ""


def _impossible(shop: Shop, carried: Mapping[Key, Pin]) -> dict[Key, str]:
    """Of two pins that clash, the later is named. If that is the export's, the other must go."""
    found = impossible_pins(shop) if carried else {}
    if ours := {key: reason for key, reason in found.items() if key in carried}:
        return ours
    blamed = {}
    for job, operation in operations_of(shop) if found else ():
        if (job.id, operation.id) not in found or not (pin := operation.pin):
            continue
        earlier = [
            (other.start, key)
            for key, other in carried.items()
            if other.start is not None and other.start <= (pin.start or 0)
            if other.machine == pin.machine or key[0] == job.id
        ]
        if earlier:
            blamed[max(earlier)[1]] = f"the export pins order {job.id}, operation {operation.id}"
    return {key: f"{reason} in its way" for key, reason in blamed.items()}


def _wishes(
    shop: Shop, before: Schedule, hurried: set[Key], unpinned: Collection[Key]
) -> dict[Key, Wish]:
    """A new step of a known order follows the one before it. New orders go last."""
    old, wishes = {placement[:2]: placement for placement in before.operations}, {}
    for job in shop.jobs:
        known = (old[key].start for op in job.operations if (key := (job.id, op.id)) in old)
        turn: float = next(known, math.inf)
        for operation in job.operations:
            key, pin = (job.id, operation.id), operation.pinned_start
            was = old.get(key)
            stays = was and any(mode.machine == was.machine for mode in operation.allowed_modes)
            machine = was.machine if was and stays else None
            turn = pin if pin is not None else was.start if was else turn
            if key in hurried and pin is None:
                wishes[key] = Wish(_LONG_AGO + int(min(turn, -_LONG_AGO // 2)), None, 0)
            else:
                # An order that is held up for a reason of its own must not hold up the others.
                leads = key in unpinned or was is None or turn < job.release
                wishes[key] = Wish(max(turn, job.release), machine, was.start if was else 0, leads)
    return wishes


def _with_all_before(shop: Shop, keys: Iterable[Key]) -> set[Key]:
    jobs, found, left = {job.id: job for job in shop.jobs}, set(), list(keys)
    while left:
        if (key := left.pop()) in found:
            continue
        job = jobs[key[0]]
        route = [(job.id, operation.id) for operation in job.operations]
        found.update(route[: route.index(key) + 1])
        left += [(part, jobs[part].operations[-1].id) for part in job.after]
    return found


def _lost_text(key: Key, pin: Pin, reason: str, shop: Shop) -> str:
    time = "" if pin.start is None else f"{Clock(shop).when(pin.start)} on "
    return f"Order {key[0]}, operation {key[1]} loses its pin to {time}{pin.machine}: {reason}."


def _summary(lost: Mapping[Key, str]) -> list[str]:
    notices = list(lost.values())
    if len(notices) > _MOST_NAMED + 1:
        others = list(dict.fromkeys(job for job, _ in list(lost)[_MOST_NAMED:]))
        orders = ", ".join(others[: 3 * _MOST_NAMED]) + ", ..." * (len(others) > 3 * _MOST_NAMED)
        notices[_MOST_NAMED:] = [f"{len(lost) - _MOST_NAMED:,} more lose their pins, in {orders}."]
    return notices
