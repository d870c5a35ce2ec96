"""Right shift: a plan fitted to a changed shop, on the same machines and in the same order."""

from collections.abc import Iterator

from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Job, Machine, Mode, Operation, Shop
from workbench.model.validation import jobs_in_assembly_order
from workbench.model.weekly import Span
from workbench.model.working_time import WorkingTime, working_times


class Station:
    """A machine that is being given work, first to last."""

    def __init__(self, shop: Shop, machine: Machine, working: WorkingTime) -> None:
        self.machine, self.working, state = machine, working, machine.state
        self.free = max(shop.now, (state and state.ready) or 0)
        self.family = state.family if state else None
        self._family_is_stated = self.family is not None

    def recall(self, job: Job, mode: Mode, start: int) -> Span | None:
        """Takes an operation of its history. They come first, in time order."""
        span = self.working.earliest(start, mode.duration)
        if span and mode.duration:
            self.free = max(self.free, span[1])
            if not self._family_is_stated:
                self.family = job.family
        return span

    def offer(self, job: Job, operation: Operation, mode: Mode, ready: int) -> Span | None:
        """The earliest start and end behind its last work. None if working time runs out."""
        if mode.duration == 0:
            return ready, ready
        free: int | None = self.free
        if changeover := self.machine.changeover(self.family, job.family):
            free = self.working.tick_after(self.working.before(self.free) + changeover)
        if free is None:
            return None
        return self.working.earliest(max(ready, free), mode.duration, operation.pausable)

    def take(self, job: Job, span: Span) -> None:
        if span[0] < span[1]:
            self.free, self.family = span[1], job.family


def stations_of(shop: Shop) -> dict[str, Station]:
    working = working_times(shop)
    return {machine.id: Station(shop, machine, working[machine.id]) for machine in shop.machines}


def right_shifted(shop: Shop, before: Schedule) -> Schedule | None:
    """Nothing starts earlier. New work goes last, on the machine that ends it soonest.

    A pinned start is overrun like any other: see `pins.missed_pins`. Returns None if an operation
    is pushed past the last working time that has room for it.
    """
    stations = stations_of(shop)
    old = {placement[:2]: placement for placement in before.operations}
    placed: dict[tuple[str, str], Placement] = {}
    handed_on: dict[str, int] = {}
    for job, operation in _in_running_order(shop, old):
        was, pin = old.get((job.id, operation.id)), operation.pinned_start
        modes = [m for m in operation.allowed_modes if was is None or m.machine == was.machine]
        if pin is not None and pin < shop.now:
            offers = [(stations[m.machine].recall(job, m, pin), m.machine) for m in modes]
        else:
            if job.id not in handed_on:
                handed_on[job.id] = max([job.release, *(handed_on[part] for part in job.after)])
            ready = max(handed_on[job.id], shop.now, pin or 0, was.start if was else 0)
            offers = [
                (stations[m.machine].offer(job, operation, m, ready), m.machine) for m in modes
            ]
        possible = [(span, machine) for span, machine in offers if span]
        if not possible:
            return None
        span, machine = min(possible, key=lambda offer: offer[0][1])
        if span[0] >= shop.now:
            stations[machine].take(job, span)
        placed[job.id, operation.id] = Placement(job.id, operation.id, machine, *span)
        handed_on[job.id] = span[1] + operation.lag
    return Schedule(tuple(placed[job.id, op.id] for job in shop.jobs for op in job.operations))


def _in_running_order(
    shop: Shop, old: dict[tuple[str, str], Placement]
) -> Iterator[tuple[Job, Operation]]:
    """History, then by the old starts, then what is new. Ties keep the order of the routes."""
    entries = []
    for job in jobs_in_assembly_order(shop):
        for operation in job.operations:
            was, pin = old.get((job.id, operation.id)), operation.pinned_start
            is_history = pin is not None and pin < shop.now
            rank = (0 if is_history else 1, was.start) if was else (2, 0)
            entries.append((rank, job, operation))
    entries.sort(key=lambda entry: entry[0])
    return ((job, operation) for _, job, operation in entries)
