"""A shop under way, as a plain one of the work that is left, for solvers that know no history."""

from dataclasses import replace

from workbench.model.schedule import Placement, Schedule
from workbench.model.shifting import Station, stations_of
from workbench.model.shop import Job, Machine, MachineState, Shop


class Remainder:
    """History turns into release dates, and into the times at which machines are free."""

    def __init__(self, shop: Shop) -> None:
        stations = stations_of(shop)
        started = sorted(
            (
                (operation.pinned_start, job, operation)
                for job in shop.jobs
                for operation in job.operations
                if operation.pinned_start is not None and operation.pinned_start < shop.now
            ),
            key=lambda entry: entry[0],
        )
        self._history: dict[tuple[str, str], Placement] = {}
        for start, job, operation in started:
            (mode,) = operation.allowed_modes
            span = stations[mode.machine].recall(job, mode, start)
            assert span is not None
            self._history[job.id, operation.id] = Placement(
                job.id, operation.id, mode.machine, *span
            )
        self._jobs = {job.id: job for job in shop.jobs}
        jobs = tuple(filter(None, map(self._rest_of, shop.jobs)))
        machines = tuple(map(_once_free, stations.values()))
        self.shop = replace(shop, machines=machines, jobs=jobs) if jobs else None
        """None if everything has started."""

    def part_of(self, plan: Schedule) -> Schedule:
        return Schedule(tuple(p for p in plan.operations if p[:2] not in self._history))

    def whole(self, part: Schedule) -> Schedule:
        return Schedule((*self._history.values(), *part.operations))

    def _rest_of(self, job: Job) -> Job | None:
        rest = tuple(op for op in job.operations if (job.id, op.id) not in self._history)
        if not rest:
            return None
        over = [(job, op) for op in job.operations[: -len(rest)]]
        parts = [(self._jobs[name], self._jobs[name].operations[-1]) for name in job.after]
        over += [(part, last) for part, last in parts if (part.id, last.id) in self._history]
        ends = (self._history[each.id, op.id].end + op.lag for each, op in over)
        after = tuple(part.id for part, last in parts if (part.id, last.id) not in self._history)
        return replace(job, operations=rest, after=after, release=max([job.release, *ends]))


def _once_free(station: Station) -> Machine:
    machine, free = station.machine, station.free
    for begin, end in sorted(machine.down):
        free = max(free, end) if begin <= free else free
    ahead = tuple((begin, end) for begin, end in machine.down if end > free)
    return replace(machine, down=ahead, state=MachineState(family=station.family, ready=free))
