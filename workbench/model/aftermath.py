"""The shop that the events of one moment leave: history pinned, and machines' states set."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from pydantic import ValidationError

from workbench.model.errors import Fault, InputError, suggestion
from workbench.model.events import (
    Breakdown,
    Cancel,
    DueChange,
    Event,
    NewJob,
    Overrun,
    Repaired,
)
from workbench.model.limits import MOST_TICKS
from workbench.model.shop import Job, Machine, MachineState, Mode, Operation, Pin, Shop
from workbench.model.timeline import Step, Timeline
from workbench.model.working_time import WorkingTime


def shop_after(timeline: Timeline, events: Sequence[Event]) -> tuple[Shop, list[str]]:
    """For a valid plan, and events that all have one time. Also returns notices."""
    moment = _Moment(timeline, events[0].time)
    try:
        for event in events:
            moment.apply(event)
        return moment.shop({}), moment.notices
    except ValidationError:
        problem = f"a time or duration would pass the limit of {MOST_TICKS:,} ticks."
        place = f"events at {timeline.clock.when(events[0].time)}"
        raise InputError([Fault(place, problem, "Give a shorter one.")]) from None


def frozen_shop(timeline: Timeline, until: int) -> Shop:
    """A shop whose plans all agree with this one up to that tick, and suit its shop too."""
    moment, committed = _Moment(timeline, until), {}
    for machine in timeline.shop.machines:
        step = _next_step(timeline.queues[machine.id], until)
        # Its changeover has begun, so it comes next. It needs none from a family with no row.
        if step and timeline.changeover_start(step) < until:
            moment.started[step.job.id, step.operation.id] = step
            blank = max(machine.setups, key=len) + "+"
            committed[machine.id] = MachineState(family=blank, ready=step.start)
    return moment.shop(committed)


def _next_step(queue: list[Step], now: int) -> Step | None:
    return next((step for step in queue if step.start >= now), None)


class _Moment:
    def __init__(self, timeline: Timeline, now: int) -> None:
        self._timeline, self._now, self._when = timeline, now, timeline.clock.when
        self._machines = {machine.id: machine for machine in timeline.shop.machines}
        self._working = dict(timeline.working)
        self._jobs = {job.id: job for job in timeline.shop.jobs}
        self.started = {(s.job.id, s.operation.id): s for s in timeline.steps if s.start < now}
        self.notices: list[str] = []

    def apply(self, event: Event) -> None:
        self._place = f"{event.type} at {self._when(event.time)}"
        match event:
            case Breakdown():
                self._break_down(event)
            case Repaired():
                self._end_downtime(self._machines[event.machine])
            case NewJob():
                self._add(event.job)
            case Overrun():
                self._overrun(event)
            case DueChange():
                self._jobs[event.job] = replace(self._job(event.job), due=event.due)
            case Cancel():
                self._cancel(self._job(event.job))

    def shop(self, states: Mapping[str, MachineState]) -> Shop:
        """`states` are taken in place of those that the plan leaves."""
        machines = (
            replace(machine, state=states.get(name) or self._state_of(machine))
            for name, machine in self._machines.items()
        )
        jobs = tuple(map(self._with_history, self._jobs.values()))
        return replace(self._timeline.shop, now=self._now, machines=tuple(machines), jobs=jobs)

    def _break_down(self, event: Breakdown) -> None:
        machine, now, lost = self._machines[event.machine], self._now, []
        for step in self._timeline.queues[machine.id]:
            key = (step.job.id, step.operation.id)
            if key not in self.started or (step.end <= now and step.mode.duration):
                continue
            until = min(self._end_of(step), now + event.duration)
            starts_again = event.restart or not step.operation.pausable
            if starts_again and self._working[machine.id].between(now, until) > 0:
                del self.started[key]
                self._change_operation(*key, pin=_machine_pin(step.operation))
                lost.append((step.start, now))
                self.notices.append(f"The work on {step.name} is lost, and starts again.")
        if event.duration:
            self._change_machine(machine, down=(*machine.down, *lost, (now, now + event.duration)))

    def _end_downtime(self, machine: Machine) -> None:
        if not any(begin <= self._now < end for begin, end in machine.down):
            self.notices.append(f"{machine.id} is not down at {self._when(self._now)} anyway.")
        cut = ((b, self._now if b <= self._now < e else e) for b, e in machine.down)
        self._change_machine(machine, down=tuple((b, e) for b, e in cut if b < e))

    def _add(self, job: Job) -> None:
        if job.id in self._jobs:
            raise self._refusal(f'there is an order "{job.id}" already.', "Give it its own id.")
        for operation in job.operations:
            if operation.pinned_start is not None and operation.pinned_start < self._now:
                problem = f"operation {operation.id} is pinned to the past."
                raise self._refusal(problem, "Move or remove the pin.")
        for part in job.after:
            self._job(part)
        self._jobs[job.id] = replace(job, release=max(job.release, self._now))

    def _overrun(self, event: Overrun) -> None:
        operation = self._operation(event.job, event.operation)
        step = self.started.get((event.job, event.operation))
        if step and (end := self._end_of(step)) <= self._now:
            problem = f"{step.name} has been over since {self._when(end)}."
            raise self._refusal(problem, "Report the overrun at a time before that.")
        modes = tuple(_longer(mode, event.extra) for mode in operation.modes)
        self._change_operation(event.job, event.operation, modes=modes)
        if step and not operation.pausable:
            self._keep_running(self._machines[step.machine], end, end + event.extra)

    def _keep_running(self, machine: Machine, begin: int, end: int) -> None:
        """For an operation that cannot pause."""
        if self._working[machine.id].between(begin, end) == end - begin:
            return
        until = f"until {self._when(end)}, to finish an operation that cannot pause."
        down = tuple((end, end + e - b) if begin <= b < end else (b, e) for b, e in machine.down)
        if down != machine.down:
            self.notices.append(f"The downtime of {machine.id} waits {until}")
            machine = self._change_machine(machine, down=down)
        working = self._working[machine.id]
        if working.between(begin, end) < end - begin:
            stops = next(working.stretches(begin - 1, end))[1]
            self.notices.append(f"{machine.id} works overtime {until}")
            self._change_machine(machine, overtime=(*machine.overtime, (stops, end)))

    def _cancel(self, job: Job) -> None:
        for other in self._jobs.values():
            if job.id in other.after and (other.id, other.operations[0].id) not in self.started:
                problem = f"order {other.id} waits for order {job.id}."
                raise self._refusal(problem, f"Cancel {other.id} first.")
        kept = tuple(op for op in job.operations if (job.id, op.id) in self.started)
        if kept:
            self._jobs[job.id] = replace(job, operations=kept, due=None)
        elif len(self._jobs) == 1:
            raise self._refusal("nothing would be left to plan.", "Add another order first.")
        else:
            del self._jobs[job.id]

    def _state_of(self, machine: Machine) -> MachineState:
        timeline, now = self._timeline, self._now
        queue, old = timeline.queues[machine.id], machine.state or MachineState()
        past = [step for step in queue if step.start < now]
        family = last_family = past[-1].job.family if past else None
        ready, changing_until = None, None
        if not past or past[-1].start < timeline.shop.now:  # Its old state still holds.
            family, ready = old.family or family, old.ready
            if past and ready == past[-1].end:
                ready = None  # It was that operation's end, which events may have changed.
            elif ready is not None and ready > now:
                left = timeline.working[machine.id].between(now, ready)
                changing_until = ready if left <= machine.changeover(last_family, family) else None
        if (step := _next_step(queue, now)) and timeline.changeover_start(step) < now:
            family, changing_until = step.job.family, step.start
            # The model charges a changeover within the family on top of the state.
            again = machine.changeover(family, family)
        else:
            again = 0
        if changing_until is not None:
            left = timeline.working[machine.id].between(now, changing_until) - again
            span = self._working[machine.id].earliest(now, max(left, 0))
            ready = span[1] if span else changing_until
        kept = [step for step in past if (step.job.id, step.operation.id) in self.started]
        if kept and family == kept[-1].job.family and machine.changeover(family, family):
            family = None  # Naming it would count one more changeover.
        busy_until = self._end_of(kept[-1]) if kept else now
        return MachineState(family=family, ready=max(now, busy_until, ready or 0))

    def _with_history(self, job: Job) -> Job:
        operations = tuple(
            replace(operation, pin=Pin(machine=step.machine, start=step.start))
            if (step := self.started.get((job.id, operation.id))) and operation.pinned_start is None
            else operation
            for operation in job.operations
        )
        changed = any(new is not old for new, old in zip(operations, job.operations, strict=True))
        return replace(job, operations=operations) if changed else job

    def _end_of(self, step: Step) -> int:
        """Of one that has started, with the events so far."""
        mode = self._operation(step.job.id, step.operation.id).mode_on(step.machine)
        assert mode is not None
        span = self._working[step.machine].earliest(step.start, mode.duration)
        return span[1] if span else max(step.end, self._now + 1)

    def _job(self, name: str) -> Job:
        if name not in self._jobs:
            raise self._refusal(f'there is no order "{name}".', suggestion(name, self._jobs))
        return self._jobs[name]

    def _operation(self, job: str, name: str) -> Operation:
        for operation in self._job(job).operations:
            if operation.id == name:
                return operation
        raise self._refusal(f'order {job} has no operation "{name}" now.', "Remove the event.")

    def _change_operation(self, job_id: str, name: str, **changes: object) -> None:
        job = self._jobs[job_id]
        changed = replace(self._operation(job_id, name), **changes)  # type: ignore[arg-type]
        operations = tuple(changed if op.id == name else op for op in job.operations)
        self._jobs[job_id] = replace(job, operations=operations)

    def _change_machine(self, machine: Machine, **changes: object) -> Machine:
        machine = self._machines[machine.id] = replace(machine, **changes)  # type: ignore[arg-type]
        self._working[machine.id] = WorkingTime(self._timeline.shop, machine)
        return machine

    def _refusal(self, problem: str, cure: str) -> InputError:
        return InputError([Fault(self._place, problem, cure)])


def _machine_pin(operation: Operation) -> Pin | None:
    """A pin with a start may be mere history, so only a pin to a machine is the planner's."""
    return operation.pin if operation.pinned_start is None else None


def _longer(mode: Mode, extra: int) -> Mode:
    energy = mode.energy
    if energy is not None and mode.duration:
        energy *= (mode.duration + extra) / mode.duration
    return replace(mode, duration=mode.duration + extra, energy=energy)
