"""What differs between two exports of one shop, in a planner's words."""

from collections.abc import Iterator, Sequence

from workbench.model.carrying import Retiming, pinned_at_now
from workbench.model.clock import Clock
from workbench.model.schedule import Schedule
from workbench.model.shop import Job, Machine, Operation, Shop, operations_of

_MOST_NAMED = 5


def differences_between(old: Shop, before: Schedule, new: Shop) -> list[str]:
    """A line for each kind of change. `before` is the old shop's plan on the new one's clock."""
    comparison = _Comparison(old, before, new)
    return [*comparison.of_the_clock(), *comparison.lines()] or ["Nothing has changed."]


def strangeness(old: Shop, plan: Schedule, new: Shop) -> str:
    """Why the new shop hardly looks like another state of the old, whose plan that is; or empty."""
    tick = Retiming(old, new).tick
    open_orders = {placement.job for placement in plan.operations if tick(placement.end) > new.now}
    shared = len({job.id for job in old.jobs} & {job.id for job in new.jobs})
    if not shared or 4 * shared < min(len(open_orders), len(new.jobs)):
        return f"the last plan has {shared:,} of its {len(new.jobs):,} orders"
    machines = {machine.id for machine in old.machines} & {machine.id for machine in new.machines}
    if 2 * len(machines) < max(len(old.machines), len(new.machines)):
        return f"the two have {len(machines):,} machines in common"
    before, after = _eligible_machines(old), _eligible_machines(new)
    steps = before.keys() & after.keys()
    alike = sum(before[key] <= after[key] or after[key] <= before[key] for key in steps)
    if 2 * alike < len(steps):
        return f"{len(steps) - alike:,} of the {len(steps):,} steps in both need other machines"
    return ""


def doubts_about(old: Shop, plan: Schedule, new: Shop) -> list[str]:
    """Warnings, if the new shop hardly looks like a later state of the old, whose plan that is."""
    doubts, when, retiming = [], Clock(new).when, Retiming(old, new)
    if reason := strangeness(old, plan, new):
        doubts.append(f"This hardly looks like the same shop: {reason}.")
    if new.now < (then := retiming.tick(old.now)):
        doubts.append(
            f"This export, of {when(new.now)}, is older than the last plan, of {when(then)}."
        )
    if (Clock(old).start is None) != (Clock(new).start is None):
        doubts.append("Only one of the two has dates, so both are taken to begin together.")
    return doubts


class _Comparison:
    def __init__(self, old: Shop, before: Schedule, new: Shop) -> None:
        self._old, self._new, self._retiming, self._clock = old, new, Retiming(old, new), Clock(new)
        self._ends = {placement.job: placement.end for placement in before.operations}
        self._running = pinned_at_now(new)
        self._found: dict[tuple[str, str], list[str]] = {}

    def of_the_clock(self) -> Iterator[str]:
        old, new, when = self._old, self._new, self._clock.when
        if (then := self._retiming.tick(old.now)) != new.now:
            yield f"It is now {when(new.now)}. The last plan was of {when(then)}."
        if old.time_unit and new.time_unit and old.time_unit != new.time_unit:
            yield f"Time is now counted in {new.time_unit}s, not {old.time_unit}s."
        if old.tariff != new.tariff:
            yield "The tariff has changed."

    def lines(self) -> Iterator[str]:
        jobs = {job.id: job for job in self._old.jobs}
        for job in self._new.jobs:
            if job.id not in jobs:
                self._note("order", "new", job.id)
        staying = {job.id for job in self._new.jobs}
        for name in jobs:
            if name not in staying:
                is_over = self._ends[name] <= self._new.now
                self._note("order", "finished" if is_over else "gone, or finished early", name)
        for job in self._new.jobs:
            if job.id in jobs:
                self._compare_orders(jobs[job.id], job, staying)
        self._compare_machines()
        for (noun, what), names in self._found.items():
            yield f"{len(names):,} {noun}{'s' * (len(names) != 1)} {what}: {_listed(names)}."

    def _note(self, noun: str, what: str, name: str) -> None:
        self._found.setdefault((noun, what), []).append(name)

    def _compare_orders(self, was: Job, job: Job, staying: set[str]) -> None:
        when, tick, now = self._clock.when, self._retiming.tick, self._new.now
        if (due := None if was.due is None else tick(was.due)) != job.due:
            dates = ["none" if date is None else when(date) for date in (job.due, due)]
            self._note("due date", "changed", f"{job.id} ({dates[0]}, was {dates[1]})")
        if max(tick(was.release), now) != max(job.release, now):
            dates = [when(job.release), when(tick(was.release))]
            self._note("release", "changed", f"{job.id} ({dates[0]}, was {dates[1]})")
        if was.weight != job.weight:
            self._note("weight", "changed", f"{job.id} ({job.weight:g}, was {was.weight:g})")
        if was.family != job.family:
            self._note("order", "in another family", job.id)
        if staying.intersection(was.after) != set(job.after):
            self._note("order", "waiting for other parts", job.id)
        steps, left = {op.id: op for op in was.operations}, [op.id for op in job.operations]
        has_begun = False
        for name in steps:
            has_begun = has_begun or name in left
            if name not in left:
                self._note("step", "removed" if has_begun else "finished", f"{job.id}/{name}")
        if [name for name in steps if name in left] != [name for name in left if name in steps]:
            self._note("order", "with steps in another sequence", job.id)
        for operation in job.operations:
            if operation.id in steps:
                self._compare_steps(job, steps[operation.id], operation)
            else:
                self._note("step", "added", f"{job.id}/{operation.id}")

    def _compare_steps(self, job: Job, was: Operation, operation: Operation) -> None:
        name, length, start = f"{job.id}/{was.id}", self._clock.length, operation.pinned_start
        is_running = (job.id, was.id) in self._running
        if start is not None and (is_running or start < self._new.now):
            pinned = was.pinned_start
            if pinned is None or self._retiming.tick(pinned) != start:
                self._note("step", "under way" if is_running else "started", name)
                return  # Its duration is what remains, on the one machine.
        old = {mode.machine: self._retiming.length(mode.duration) for mode in was.modes}
        new = {mode.machine: mode.duration for mode in operation.modes}
        if old.keys() != new.keys():
            self._note("step", "with other machines", f"{name} (now {' or '.join(new)})")
        if machine := next((m for m in new if m in old and old[m] != new[m]), None):
            lengths = f"{length(new[machine])}, was {length(old[machine])}"
            self._note("duration", "changed", f"{name} ({lengths})")
        if self._retiming.length(was.lag) != operation.lag:
            self._note("step", "with another wait after it", name)

    def _compare_machines(self) -> None:
        old = {machine.id: machine for machine in self._old.machines}
        for machine in self._new.machines:
            if (was := old.pop(machine.id, None)) is None:
                self._note("machine", "new", machine.id)
                continue
            shifts = self._old.calendars.get(was.calendar or "")
            if shifts != self._new.calendars.get(machine.calendar or ""):
                self._note("machine", "with other shifts", machine.id)
            for kind, word in (("down", "downtime"), ("overtime", "overtime")):
                earlier = [tuple(map(self._retiming.tick, span)) for span in getattr(was, kind)]
                if self._to_come(earlier) != self._to_come(getattr(machine, kind)):
                    self._note("machine", f"with other {word}", machine.id)
            if _changeovers(was, self._retiming) != _changeovers(machine, None):
                self._note("machine", "with other changeovers", machine.id)
        for name in old:
            self._note("machine", "gone", name)

    def _to_come(self, spans: Sequence[Sequence[int]]) -> set[tuple[int, int]]:
        now = self._new.now
        return {(max(begin, now), end) for begin, end in spans if end > max(begin, now)}


def _eligible_machines(shop: Shop) -> dict[tuple[str, str], set[str]]:
    return {(j.id, op.id): {mode.machine for mode in op.modes} for j, op in operations_of(shop)}


def _changeovers(machine: Machine, retiming: Retiming | None) -> dict[tuple[str, str], int]:
    return {
        (before, after): retiming.length(ticks) if retiming else ticks
        for before, row in machine.setups.items()
        for after, ticks in row.items()
        if ticks
    }


def _listed(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED + 1:
        return ", ".join(names)
    return f"{', '.join(names[:_MOST_NAMED])} and {len(names) - _MOST_NAMED:,} more"
