"""Finds out, before any search, why a shop cannot be scheduled. It only says what is certain."""

from collections import defaultdict
from collections.abc import Iterator

from workbench.model.clock import Clock
from workbench.model.errors import InfeasibleError, bulleted
from workbench.model.limits import LONGEST_PLAN, MOST_TICKS
from workbench.model.shop import Job, Machine, Operation, Shop, operations_of
from workbench.model.timeline import Step
from workbench.model.validation import jobs_in_assembly_order
from workbench.model.weekly import Span
from workbench.model.working_time import working_times


def earliest_times(shop: Shop) -> dict[str, list[Span]]:
    """By job id, each operation's earliest start and end if no other order were in its way.

    Raises InfeasibleError, with every reason found.
    """
    walk = _Walk(shop)
    walk.everywhere()
    if walk.reasons:
        raise InfeasibleError(bulleted("This shop cannot be scheduled", walk.reasons))
    return walk.times


def impossible_pins(shop: Shop) -> dict[tuple[str, str], str]:
    """The pinned starts still to come that no plan can keep, each with the reason."""
    pins = (operation.pinned_start for _, operation in operations_of(shop))
    if all(start is None or start < shop.now for start in pins):
        return {}
    walk = _Walk(shop, gives_up_pins=True)
    walk.everywhere()
    return walk.given_up


def deadline_notes(shop: Shop) -> list[str]:
    """A line for each operation that cannot simply wait: it is pinned, or its time runs out."""
    when, working, notes = Clock(shop).when, working_times(shop), []
    for job, operation in operations_of(shop):
        name, modes = f"Order {job.id}, operation {operation.id}", operation.allowed_modes
        machines = " or ".join(mode.machine for mode in modes)
        if operation.pinned_start is not None:
            if operation.pinned_start >= shop.now:
                notes.append(f"{name} is pinned to {when(operation.pinned_start)} on {machines}.")
        elif not any(
            working[mode.machine].earliest(2 * MOST_TICKS, mode.duration, operation.pausable)
            for mode in modes
        ):
            notes.append(f"{name} fits on {machines} only with overtime.")
    return notes


class _Walk:
    def __init__(self, shop: Shop, gives_up_pins: bool = False) -> None:
        self._gives_up_pins = gives_up_pins
        self.given_up: dict[tuple[str, str], str] = {}
        self.shop, self.clock, self.working = shop, Clock(shop), working_times(shop)
        self.times: dict[str, list[Span]] = {}
        self.reasons: list[str] = []
        self._handed_on: dict[str, int] = {}
        self._pinned: dict[str, list[Step]] = defaultdict(list)
        self._free = {m.id: max(shop.now, (m.state and m.state.ready) or 0) for m in shop.machines}
        self._total_length = 0

    def everywhere(self) -> None:
        for job in jobs_in_assembly_order(self.shop):
            self._through(job)
        for machine in self.shop.machines:
            self.reasons += self._pin_clashes(machine)

    def _through(self, job: Job) -> None:
        ready = max([job.release, *(self._handed_on[part] for part in job.after)])
        times = self.times[job.id] = []
        for operation in job.operations:
            if operation.pinned_start is None:
                start, end = self._loose(job, operation, max(ready, self.shop.now))
            else:
                start, end = self._at_pin(job, operation, ready, operation.pinned_start)
            times.append((start, end))
            ready = end + operation.lag
        self._handed_on[job.id] = ready

    def _loose(self, job: Job, operation: Operation, ready: int) -> Span:
        spans = []
        for mode in operation.allowed_modes:
            begin = max(ready, self._free[mode.machine]) if mode.duration else ready
            if span := self.working[mode.machine].earliest(
                begin, mode.duration, operation.pausable
            ):
                spans.append(span)
        if spans:
            self._add_length(max(end - start for start, end in spans) + operation.lag)
            return min(start for start, _ in spans), min(end for _, end in spans)
        needs = " or ".join(
            f"{self.clock.length(mode.duration)} on {mode.machine}"
            for mode in operation.allowed_modes
        )
        since = f"from {self.clock.when(ready)} on"
        if operation.pausable:
            self._refuse(
                job,
                operation,
                f"needs {needs}, but {since} there is not that much "
                "working time. Add shifts or overtime.",
            )
        else:
            self._refuse(
                job,
                operation,
                f"must run unbroken for {needs}, but {since} no shift is "
                "that long. Let it pause, lengthen a shift, or add overtime.",
            )
        return ready, ready

    def _at_pin(self, job: Job, operation: Operation, ready: int, start: int) -> Span:
        (mode,), when = operation.allowed_modes, self.clock.when
        working = self.working[mode.machine]
        span = working.earliest(start, mode.duration)
        end = span[1] if span else start
        problem = None
        if start < ready:
            problem = f"its order cannot be ready for it before {when(ready)}"
        elif mode.duration == 0:
            return start, start
        elif not working.is_working(start):
            problem = f"{mode.machine} is not working then"
        elif span is None:
            problem = f"{mode.machine} has too little working time after that"
        elif not operation.pausable and end - start != mode.duration:
            problem = f"it must run unbroken, and {mode.machine} stops before it is done"
        elif self.shop.now <= start < self._free[mode.machine]:
            problem = f"{mode.machine} is not free before {when(self._free[mode.machine])}"
        if problem and self._gives_up_pins and start >= self.shop.now:
            self.given_up[job.id, operation.id] = problem
            return self._loose(job, operation, max(ready, self.shop.now))
        if problem:
            self._refuse(
                job,
                operation,
                f"is pinned to {when(start)}, but {problem}. Move or remove the pin.",
            )
        else:
            self._add_length(end - start + operation.lag)
            self._pinned[mode.machine].append(Step(job, operation, mode, start, end))
        return start, end

    def _pin_clashes(self, machine: Machine) -> Iterator[str]:
        when, length = self.clock.when, self.clock.length
        before, free, family, in_history = None, 0, None, True
        for step in sorted(self._pinned[machine.id], key=lambda step: step.start):
            if in_history and step.start >= self.shop.now:
                in_history, free = False, max(free, self._free[machine.id])
                family = (machine.state and machine.state.family) or family
            pinned = f"The pin of {step.name} to {when(step.start)} on {machine.id}"
            needed = 0 if in_history else machine.changeover(family, step.job.family)
            room = self.working[machine.id].between(free, step.start)
            overlaps = before is not None and step.start < before.end
            cramped = room < needed and not self._has_shortcut(
                machine, family, step.job.family, room
            )
            if self._gives_up_pins and not in_history and (overlaps or cramped):
                self.given_up[step.job.id, step.operation.id] = f"{machine.id} is not ready by then"
                continue
            if before and overlaps:
                yield (
                    f"{pinned} clashes with {before.name}, pinned there from {when(before.start)} "
                    f"to {when(before.end)}. Move or remove one of the pins."
                )
            elif cramped:
                after = f" after {before.name}" if before else ""
                yield (
                    f"{pinned} leaves {length(room)}{after} for a changeover from {family} to "
                    f"{step.job.family}, which takes {length(needed)}. Move or remove the pin."
                )
            if before is None or step.end > before.end:
                before, free, family = step, step.end, step.job.family

    def _has_shortcut(self, machine: Machine, old: str | None, new: str | None, room: int) -> bool:
        """Whether running other families in between might beat the direct changeover."""
        fillers = [
            (job.family, mode.duration)
            for job, operation in operations_of(self.shop)
            if operation.pinned_start is None
            for mode in operation.allowed_modes
            if mode.machine == machine.id and mode.duration
        ]
        if not fillers:
            return False
        into = min(machine.changeover(old, family) + duration for family, duration in fillers)
        return into + min(machine.changeover(family, new) for family, _ in fillers) <= room

    def _add_length(self, ticks: int) -> None:
        self._total_length += ticks
        if self._total_length > LONGEST_PLAN >= self._total_length - ticks:
            self.reasons.append(
                f"Its operations together span more than {LONGEST_PLAN:,} ticks. "
                "Check the durations, or use a coarser time unit."
            )

    def _refuse(self, job: Job, operation: Operation, what: str) -> None:
        self.reasons.append(f"Order {job.id}, operation {operation.id} {what}")
