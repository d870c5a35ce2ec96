"""The one gate for schedules. It shares no code with the engine, so a fault there shows here."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from workbench.model.errors import require
from workbench.model.fields import iso_text
from workbench.model.kpis import kpis_of
from workbench.model.schedule import Schedule
from workbench.model.shop import Job, Shop, operations_of
from workbench.model.timeline import Step, Timeline


@dataclass(frozen=True)
class Violation:
    """A broken rule: a short name for programs, and a sentence for planners."""

    rule: str
    message: str
    job: str | None = None
    operation: str | None = None

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Verdict:
    """What `check` found. `kpis` is empty if operations are missing or on the wrong machines."""

    violations: tuple[Violation, ...]
    kpis: dict[str, float]

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid


def check(shop: Shop, schedule: Schedule) -> Verdict:
    """Holds a schedule against every rule of a shop, and works out its KPIs afresh."""
    require(schedule, Schedule, "schedule", "For a run, give run.schedule.")
    if unfit := (*_clock_violations(shop, schedule), *_listing_violations(shop, schedule)):
        return Verdict(unfit, {})
    timeline = Timeline(shop, schedule)
    violations: list[Violation] = []
    for job in shop.jobs:
        violations += _order_violations(timeline, job)
    for queue in timeline.queues.values():
        violations += _machine_violations(timeline, queue)
    kpis = kpis_of(timeline)
    for name, claimed in schedule.kpis.items():
        if name in kpis and not math.isclose(claimed, kpis[name], rel_tol=1e-6, abs_tol=1e-6):
            message = (
                f"The schedule gives its {name} as {claimed:.10g}, but it is {kpis[name]:.10g}."
            )
            violations.append(Violation("kpi", message))
    return Verdict(tuple(violations), kpis)


def _broken(rule: str, job: str, operation: str, what: str) -> Violation:
    return Violation(rule, f"Order {job}, operation {operation} {what}.", job, operation)


def _broken_by(step: Step, rule: str, what: str) -> Violation:
    return _broken(rule, step.job.id, step.operation.id, what)


def _clock_violations(shop: Shop, schedule: Schedule) -> Iterator[Violation]:
    if schedule.start and shop.start and schedule.start != shop.start:
        ours, theirs = iso_text(schedule.start), iso_text(shop.start)
        yield Violation("clock", f"The schedule counts from {ours}, but the shop from {theirs}.")
    if schedule.time_unit and shop.time_unit and schedule.time_unit != shop.time_unit:
        ours, theirs = schedule.time_unit, shop.time_unit
        yield Violation("clock", f"The schedule counts in {ours}s, but the shop in {theirs}s.")


def _listing_violations(shop: Shop, schedule: Schedule) -> Iterator[Violation]:
    wanted = {(job.id, operation.id): operation for job, operation in operations_of(shop)}
    listed = set()
    for placement in schedule.operations:
        key = placement[:2]
        if key not in wanted:
            yield _broken("unknown", *key, "is not in the shop")
        elif key in listed:
            yield _broken("duplicate", *key, "is listed twice")
        elif wanted[key].mode_on(placement.machine) is None:
            able = " or ".join(mode.machine for mode in wanted[key].modes)
            yield _broken("machine", *key, f"is on {placement.machine}, but needs {able}")
        listed.add(key)
    for key in wanted:
        if key not in listed:
            yield _broken("missing", *key, "is missing from the schedule")


def _order_violations(timeline: Timeline, job: Job) -> Iterator[Violation]:
    when, now, route = timeline.clock.when, timeline.shop.now, timeline.routes[job.id]
    if route[0].start < job.release:
        what = f"starts at {when(route[0].start)}, before its release at {when(job.release)}"
        yield _broken_by(route[0], "release", what)
    for part in job.after:
        yield from _waiting_violations(timeline, timeline.routes[part][-1], route[0], "assembly")
    before = None
    for step in route:
        if before and step.start < before.end + before.operation.lag:
            yield from _waiting_violations(timeline, before, step, "sequence")
        before, pin = step, step.operation.pin
        if pin and pin.machine != step.machine:
            yield _broken_by(step, "pin", f"is on {step.machine}, but pinned to {pin.machine}")
        if pin and pin.start is not None:
            if step.start != pin.start:
                what = f"starts at {when(step.start)}, but is pinned to {when(pin.start)}"
                yield _broken_by(step, "pin", what)
        elif step.start < now:
            what = f"starts at {when(step.start)}, in the past: it is now {when(now)}"
            yield _broken_by(step, "past", what)
        if step.mode.duration == 0 and step.end != step.start:
            what = f"takes no time, but runs from {when(step.start)} to {when(step.end)}"
            yield _broken_by(step, "duration", what)


def _waiting_violations(
    timeline: Timeline, before: Step, step: Step, rule: str
) -> Iterator[Violation]:
    when, lag = timeline.clock.when, before.operation.lag
    starts = f"starts at {when(step.start)}"
    if step.start < before.end:
        yield _broken_by(step, rule, f"{starts}, before {before.name} ends at {when(before.end)}")
    elif step.start < before.end + lag:
        wait = f"{timeline.clock.length(lag)} after {before.name}"
        yield _broken_by(
            step, "lag", f"{starts}, but must wait {wait}, until {when(before.end + lag)}"
        )


def _machine_violations(timeline: Timeline, queue: list[Step]) -> Iterator[Violation]:
    when, length = timeline.clock.when, timeline.clock.length
    occupant = None
    for step in queue:
        working, machine = timeline.working[step.machine], step.machine
        if occupant and step.start < occupant.end:
            busy = f"{machine} is busy with {occupant.name} until {when(occupant.end)}"
            yield _broken_by(step, "overlap", f"starts at {when(step.start)}, while {busy}")
        elif step.start >= timeline.shop.now:
            if step.start < step.machine_free:
                free = f"{machine} is free at {when(step.machine_free)}"
                yield _broken_by(step, "state", f"starts at {when(step.start)}, before {free}")
            elif step.changeover and (
                (room := working.between(step.machine_free, step.start)) < step.changeover
            ):
                change = f"{machine} from {step.family_before} to {step.job.family}"
                needed = length(step.changeover)
                what = f"leaves {length(room)} to change {change}, which takes {needed}"
                yield _broken_by(step, "changeover", what)
        if occupant is None or step.end > occupant.end:
            occupant = step
        if not (working.always and 0 <= step.start == step.end - step.mode.duration):
            yield from _working_time_violations(timeline, step)


def _working_time_violations(timeline: Timeline, step: Step) -> Iterator[Violation]:
    when, length = timeline.clock.when, timeline.clock.length
    working, duration = timeline.working[step.machine], step.mode.duration
    worked = working.between(step.start, step.end)
    if worked == duration == step.end - step.start:
        return
    if not working.is_working(step.start):
        what = f"starts at {when(step.start)}, when {step.machine} is not working"
        yield _broken_by(step, "working_time", what)
    elif worked != duration:
        what = (
            f"gets {length(worked)} of working time on {step.machine}, but takes {length(duration)}"
        )
        yield _broken_by(step, "duration", what)
    elif not working.is_working(step.end - 1):
        what = f"ends at {when(step.end)}, after {step.machine} has stopped working"
        yield _broken_by(step, "working_time", what)
    elif not step.operation.pausable:
        _, stops = next(working.stretches(step.start, step.end))
        what = f"must run unbroken, but {step.machine} stops at {when(stops)}"
        yield _broken_by(step, "unbroken", what)
