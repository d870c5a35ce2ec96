"""A shop's rules as a CP-SAT model, whose solutions are the valid plans within a horizon."""

from collections.abc import Callable
from itertools import pairwise, permutations
from typing import NamedTuple

from ortools.sat.python.cp_model import ArcT, CpModel, IntVar

from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Job, Machine, Mode, Operation, Shop
from workbench.model.weekly import Span
from workbench.model.working_time import working_times
from workbench_cpsat.shifts import tick_within
from workbench_cpsat.size import Earliest, has_changeovers


class Task(NamedTuple):
    """An operation's variables."""

    start: IntVar
    end: IntVar
    chosen: dict[str, IntVar]
    """By machine id."""


class Visit(NamedTuple):
    """A mode that takes time on its machine."""

    job: Job
    place: int
    """Of the operation in its job."""
    mode: Mode
    chosen: IntVar
    work: IntVar
    """The machine's working ticks before the start. It means nothing unless chosen."""


class Outset(NamedTuple):
    """What a machine's history leaves to the plan."""

    free: int
    family: str | None
    changeovers: int
    finished_changeover: int
    """To the family of its `state`. It counts only if more work follows."""


class ShopModel:
    def __init__(
        self, shop: Shop, earliest: Earliest, deadlines: dict[str, int], pause: Callable[[], None]
    ) -> None:
        """`pause` is called often, and may raise to give up."""
        self.shop, self.deadlines, self._earliest, self._pause = shop, deadlines, earliest, pause
        self.cp = CpModel()
        self.working = working_times(shop)
        self.horizon = max(deadlines.values())
        self.tasks: dict[str, list[Task]] = {}
        self.visits: dict[str, list[Visit]] = {machine.id: [] for machine in shop.machines}
        self.outsets = _outsets(shop, earliest)
        self.changeovers: dict[str, list[tuple[int, IntVar]]] = {m.id: [] for m in shop.machines}
        """By machine id: ticks, and whether the plan spends them."""
        self._always = self.cp.new_constant(1)
        for job in shop.jobs:
            self.tasks[job.id] = [self._task(job, place) for place in range(len(job.operations))]
        self._keep_routes()
        for machine in shop.machines:
            self._keep_queue(machine)

    def completion(self, job: Job) -> IntVar:
        return self.tasks[job.id][-1].end

    def schedule_of(self, values: list[int]) -> Schedule:
        """Given the value of every variable."""
        placements = []
        for job in self.shop.jobs:
            for operation, (start, end, chosen) in zip(
                job.operations, self.tasks[job.id], strict=True
            ):
                machine = next(name for name, literal in chosen.items() if values[literal.index])
                span = values[start.index], values[end.index]
                placements.append(Placement(job.id, operation.id, machine, *span))
        return Schedule(tuple(placements))

    def values_of(self, schedule: Schedule) -> dict[int, int]:
        """By index, the variables that fix a plan."""
        placed, values = {placement[:2]: placement for placement in schedule.operations}, {}
        for job in self.shop.jobs:
            for operation, task in zip(job.operations, self.tasks[job.id], strict=True):
                placement = placed[job.id, operation.id]
                values[task.start.index] = placement.start
                for machine, literal in task.chosen.items():
                    values[literal.index] = int(machine == placement.machine)
        return values

    def _task(self, job: Job, place: int) -> Task:
        self._pause()
        cp, operation = self.cp, job.operations[place]
        first_start, first_end = self._earliest[job.id][place]
        if operation.pinned_start is None:
            last_start = last_end = self.deadlines[job.id]
        else:
            last_start, last_end = first_start, first_end
        start = cp.new_int_var(first_start, last_start, "")
        task = Task(start, cp.new_int_var(first_end, last_end, ""), {})
        modes = operation.allowed_modes
        for mode in modes:
            chosen = self._always if len(modes) == 1 else cp.new_bool_var("")
            task.chosen[mode.machine] = chosen
            work = self._timing(task, operation, mode, (first_start, last_end))
            if mode.duration and work is not None:
                self.visits[mode.machine].append(Visit(job, place, mode, chosen, work))
        cp.add_exactly_one(task.chosen.values())
        # Redundant, but it holds before a machine is chosen.
        cp.add(task.end >= start + min(mode.duration for mode in modes))
        cp.add(task.end >= start + sum(mode.duration * task.chosen[mode.machine] for mode in modes))
        return task

    def _timing(self, task: Task, operation: Operation, mode: Mode, window: Span) -> IntVar | None:
        """Ties start and end to the mode. Gives its `Visit.work`, or None if it has no room."""
        cp, working = self.cp, self.working[mode.machine]
        chosen, duration = task.chosen[mode.machine], mode.duration
        begin, end = window
        if duration and not _is_history(self.shop, operation):
            begin = max(begin, self.outsets[mode.machine].free)
        soonest = working.earliest(begin, duration, operation.pausable)
        if soonest is None or soonest[1] > end:
            cp.add(chosen == 0)
            return None
        if working.always or not duration:
            cp.add(task.start >= begin).only_enforce_if(chosen)
            cp.add(task.end == task.start + duration).only_enforce_if(chosen)
            return task.start
        stretches = list(working.stretches(soonest[0], end))
        if operation.pausable:
            start, work = tick_within(cp, working, stretches)
            last_tick, last_work = tick_within(cp, working, stretches)
            cp.add(last_work == work + duration - 1)
            cp.add(task.end == last_tick + 1).only_enforce_if(chosen)
        else:
            starts = [(a, b - duration + 1) for a, b in stretches if b - a >= duration]
            start, work = tick_within(cp, working, starts)
            cp.add(task.end == start + duration).only_enforce_if(chosen)
        cp.add(task.start == start).only_enforce_if(chosen)
        cp.add(start == soonest[0]).only_enforce_if(~chosen)
        return work

    def _keep_routes(self) -> None:
        lags = {job.id: job.operations[-1].lag for job in self.shop.jobs}
        for job in self.shop.jobs:
            tasks = self.tasks[job.id]
            for part in job.after:
                self.cp.add(tasks[0].start >= self.tasks[part][-1].end + lags[part])
            for operation, (task, following) in zip(job.operations, pairwise(tasks), strict=False):
                self.cp.add(following.start >= task.end + operation.lag)

    def _keep_queue(self, machine: Machine) -> None:
        queue = [
            visit
            for visit in self.visits[machine.id]
            if not _is_history(self.shop, visit.job.operations[visit.place])
        ]
        self.cp.add_no_overlap(
            self.cp.new_optional_fixed_size_interval_var(v.work, v.mode.duration, v.chosen, "")
            for v in queue
        )
        if queue and has_changeovers(machine):
            self._keep_changeovers(machine, queue)

    def _keep_changeovers(self, machine: Machine, queue: list[Visit]) -> None:
        """A round trip through the queue from node 0. Only neighbours need a changeover."""
        cp, outset, spent = self.cp, self.outsets[machine.id], self.changeovers[machine.id]
        free, unused = self.working[machine.id].before(outset.free), cp.new_bool_var("")
        arcs: list[ArcT] = [(0, 0, unused)]
        for node, visit in enumerate(queue, 1):
            first, ticks = cp.new_bool_var(""), machine.changeover(outset.family, visit.job.family)
            arcs += [(0, node, first), (node, 0, cp.new_bool_var("")), (node, node, ~visit.chosen)]
            cp.add_implication(visit.chosen, ~unused)
            cp.add(visit.work >= free + ticks).only_enforce_if(first)
            spent.append((outset.finished_changeover + ticks, first))
        for (node, visit), (next_node, following) in permutations(enumerate(queue, 1), 2):
            self._pause()
            if visit.job is following.job and visit.place > following.place:
                continue
            arcs.append((node, next_node, follows := cp.new_bool_var("")))
            ticks = machine.changeover(visit.job.family, following.job.family)
            cp.add(following.work >= visit.work + visit.mode.duration + ticks).only_enforce_if(
                follows
            )
            spent.append((ticks, follows))
        cp.add_circuit(arcs)


def _is_history(shop: Shop, operation: Operation) -> bool:
    return operation.pinned_start is not None and operation.pinned_start < shop.now


def _outsets(shop: Shop, earliest: Earliest) -> dict[str, Outset]:
    past: dict[str, list[tuple[Span, str | None]]] = {machine.id: [] for machine in shop.machines}
    for job in shop.jobs:
        for operation, span in zip(job.operations, earliest[job.id], strict=True):
            if _is_history(shop, operation) and (mode := operation.allowed_modes[0]).duration:
                past[mode.machine].append((span, job.family))
    outsets = {}
    for machine in shop.machines:
        state, family, changeovers, finished = machine.state, None, 0, 0
        free = max(shop.now, (state and state.ready) or 0)
        for (_, end), next_family in sorted(past[machine.id]):
            changeovers += machine.changeover(family, next_family)
            free, family = max(free, end), next_family
        if state and state.family is not None:
            finished, family = machine.changeover(family, state.family), state.family
        outsets[machine.id] = Outset(free, family, changeovers, finished)
    return outsets
