"""Lays operations down in a wished order, around the pins. Edits and reloads both come here."""

import heapq
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from workbench.model.pins import Key
from workbench.model.schedule import Placement, Schedule
from workbench.model.shifting import stations_of
from workbench.model.shop import Job, Mode, Operation, Shop, operations_of
from workbench.model.timeline import Step
from workbench.model.weekly import Span


class Wish(NamedTuple):
    turn: float
    """Of those whose order is ready for them, the least turn is placed first."""
    machine: str | None
    """None leaves it to the machine that ends it soonest."""
    not_before: int
    leads: bool = False
    """Its later steps, as far as it delays them, take their turn when they are ready."""


class Placing:
    """Each operation goes behind the last on its machine, and over pinned work that is in its way.

    `schedule` is valid unless something is `missed` or `stuck`.
    """

    def __init__(self, shop: Shop, wishes: Mapping[Key, Wish]) -> None:
        self._shop, self._wishes = shop, wishes
        self._cramping: set[Key] = set()
        known = -1
        while known < len(self._cramping):
            known = len(self._cramping)
            self._place_all()
        placed = (self.placed[job.id, operation.id] for job, operation in operations_of(shop))
        self.schedule = Schedule(tuple(placed))

    def _place_all(self) -> None:
        self.placed: dict[Key, Placement] = {}
        self.missed: list[Key] = []
        """Pinned starts that cannot be kept in this order."""
        self.stuck: list[Key] = []
        """Operations for which no working time is left."""
        self.hopped: dict[Key, Step] = {}
        """For those that had to go behind pinned work, the first such."""
        self._stations = stations_of(self._shop)
        self._last_on: dict[str, Key] = {}
        self._pins_ahead = self._pins_after_history()
        for job, operation, ready in self._in_turn():
            key, pin = (job.id, operation.id), operation.pinned_start
            if pin is not None and (pin < self._shop.now or self._keep_pin(job, operation, ready)):
                (mode,) = operation.allowed_modes
                span = self._stations[mode.machine].working.earliest(pin, mode.duration)
                self.placed[key] = Placement(*key, mode.machine, *(span or (pin, pin)))
            else:
                self.placed[key] = self._place(job, operation, max(ready, self._shop.now))

    def _pins_after_history(self) -> dict[str, deque[Step]]:
        pinned = [
            (operation.pinned_start, job, operation)
            for job, operation in operations_of(self._shop)
            if operation.pinned_start is not None
        ]
        ahead: dict[str, deque[Step]] = defaultdict(deque)
        for start, job, operation in sorted(pinned, key=lambda entry: entry[0]):
            (mode,) = operation.allowed_modes
            station = self._stations[mode.machine]
            if start < self._shop.now:
                station.recall(job, mode, start)
            elif mode.duration and (span := station.working.earliest(start, mode.duration)):
                ahead[mode.machine].append(Step(job, operation, mode, start, span[1]))
        return ahead

    def _in_turn(self) -> Iterator[tuple[Job, Operation, int]]:
        """Each with the tick at which its order is ready. It must be placed before the next."""
        jobs, heap = self._shop.jobs, list[tuple[float, int, int, int, bool]]()
        parts_left, assemblies = [len(job.after) for job in jobs], defaultdict(list)
        ready = [job.release for job in jobs]
        led_until: dict[int, int] = {}

        def queue_up(number: int, position: int) -> None:
            job, operation = jobs[number], jobs[number].operations[position]
            turn, machine, _, leads = self._wishes[job.id, operation.id]
            is_delayed = led_until.pop(number, turn) > turn
            leads = leads or is_delayed
            # What takes no time goes first in a tie, as one that leads may be waiting for it.
            mode = operation.mode_on(machine) if machine else None
            rank = 0 if mode and not mode.duration else 1 if leads else 2
            turn = ready[number] if is_delayed else turn
            heapq.heappush(heap, (turn, rank, number, position, leads))

        for number, job in enumerate(jobs):
            for part in job.after:
                assemblies[part].append(number)
            if not job.after:
                queue_up(number, 0)
        while heap:
            _, _, number, position, leads = heapq.heappop(heap)
            job, operation = jobs[number], jobs[number].operations[position]
            yield job, operation, ready[number]
            handed_on = self.placed[job.id, operation.id].end + operation.lag
            is_last = position + 1 == len(job.operations)
            for waiting in assemblies[job.id] if is_last else [number]:
                ready[waiting] = max(ready[waiting], handed_on)
                if leads:
                    led_until[waiting] = max(led_until.get(waiting, 0), handed_on)
                parts_left[waiting] -= is_last
                if not parts_left[waiting]:
                    queue_up(waiting, 0 if is_last else position + 1)

    def _keep_pin(self, job: Job, operation: Operation, ready: int) -> bool:
        assert operation.pin and operation.pin.start is not None
        ahead, start = self._pins_ahead[operation.pin.machine], operation.pin.start
        if ready > start:
            self.missed.append((job.id, operation.id))
            if own := next((s for s in ahead if s.job is job and s.operation is operation), None):
                ahead.remove(own)
            return False
        while operation.allowed_modes[0].duration and ahead and ahead[0].start <= start:
            self._take_pinned(ahead.popleft())
        return True

    def _take_pinned(self, step: Step) -> None:
        station = self._stations[step.machine]
        if station.offer(step.job, step.operation, step.mode, step.start) != (step.start, step.end):
            self.missed.append((step.job.id, step.operation.id))
            if step.machine in self._last_on:
                self._cramping.add(self._last_on[step.machine])
        station.take(step.job, (step.start, step.end))
        self._last_on.pop(step.machine, None)

    def _place(self, job: Job, operation: Operation, ready: int) -> Placement:
        key = (job.id, operation.id)
        wish = self._wishes[key]
        ready = max(ready, wish.not_before)
        mode = operation.mode_on(wish.machine) if wish.machine else None
        mode = mode or min(
            operation.allowed_modes, key=lambda mode: self._end_on(job, operation, mode, ready)
        )
        station, ahead = self._stations[mode.machine], self._pins_ahead[mode.machine]
        while span := station.offer(job, operation, mode, ready):
            if not mode.duration:
                return Placement(*key, mode.machine, *span)
            if not ahead or self._fits_before(ahead[0], job, key, span):
                station.take(job, span)
                self._last_on[mode.machine] = key
                return Placement(*key, mode.machine, *span)
            self.hopped.setdefault(key, ahead[0])
            self._take_pinned(ahead.popleft())
        self.stuck.append(key)
        return Placement(*key, mode.machine, ready, ready)

    def _end_on(self, job: Job, operation: Operation, mode: Mode, ready: int) -> float:
        span = self._stations[mode.machine].offer(job, operation, mode, ready)
        return span[1] if span else float("inf")

    def _fits_before(self, pinned: Step, job: Job, key: Key, span: Span) -> bool:
        if span[1] > pinned.start:
            return False
        # Work that is still to come between the two may make the changeover shorter. So one that
        # is on time stays, until a whole pass has shown that it cramps the pinned one.
        if span[0] <= self._wishes[key].turn and key not in self._cramping:
            return True
        station = self._stations[pinned.machine]
        needed = station.machine.changeover(job.family, pinned.job.family)
        return station.working.between(span[1], pinned.start) >= needed
