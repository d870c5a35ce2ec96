"""A schedule laid over its shop: what the checker, the KPIs, the views and the reports all read."""

from dataclasses import dataclass

from workbench.model.clock import Clock
from workbench.model.schedule import Schedule
from workbench.model.shop import Job, Machine, Mode, Operation, Shop
from workbench.model.working_time import working_times


@dataclass(slots=True, eq=False, repr=False)
class Step:
    """One placed operation, with what it found on its machine."""

    job: Job
    operation: Operation
    mode: Mode
    start: int
    end: int
    machine_before: "Step | None" = None
    machine_free: int = 0
    """The tick from which its changeover may run."""
    family_before: str | None = None
    changeover: int = 0
    """Working ticks needed between `machine_free` and its start."""
    finished_changeover: int = 0
    """Ticks already spent between the machine's history and the family of its `state`."""

    @property
    def machine(self) -> str:
        return self.mode.machine

    @property
    def name(self) -> str:
        return f"order {self.job.id}, operation {self.operation.id}"


class Timeline:
    """Needs each operation placed once, on a machine that can do it. Other rules may be broken."""

    def __init__(self, shop: Shop, schedule: Schedule) -> None:
        self.shop, self.schedule = shop, schedule
        self.clock = Clock(shop)
        self.working = working_times(shop)
        self.routes: dict[str, list[Step]] = {}
        """By job id, in the job's order."""
        self.queues: dict[str, list[Step]] = {machine.id: [] for machine in shop.machines}
        """By machine id, in time order, without the operations that take no time."""

        placements = {placement[:2]: placement for placement in schedule.operations}
        for job in shop.jobs:
            route = self.routes[job.id] = []
            for operation in job.operations:
                _, _, machine_id, start, end = placements[job.id, operation.id]
                mode = operation.mode_on(machine_id)
                assert mode is not None
                route.append(Step(job, operation, mode, start, end))
                if mode.duration:
                    self.queues[machine_id].append(route[-1])
        for machine in shop.machines:
            self._link(machine)
        self.steps = [step for route in self.routes.values() for step in route]
        """In the shop's order of operations."""
        self.makespan = max(step.end for step in self.steps)

    def completion(self, job: Job) -> int:
        return self.routes[job.id][-1].end

    def tardiness(self, job: Job) -> int:
        """Ticks past its due date, unweighted."""
        return 0 if job.due is None else max(0, self.completion(job) - job.due)

    def changeover_start(self, step: Step) -> int:
        """When its changeover begins, if that runs just before the operation."""
        if not step.changeover:
            return step.start
        working = self.working[step.machine]
        begin = working.tick_after(max(0, working.before(step.start) - step.changeover))
        # Changeovers in history are not checked, so there may have been less room than needed.
        return min(step.start, max(begin or 0, step.machine_free))

    def _link(self, machine: Machine) -> None:
        queue = self.queues[machine.id]
        queue.sort(key=lambda step: (step.start, step.end))
        now, state = self.shop.now, machine.state
        before, free, family, in_history = None, 0, None, True
        for step in queue:
            if in_history and step.start >= now:
                in_history = False
                free = max(free, now, (state and state.ready) or 0)
                if state and state.family is not None:
                    step.finished_changeover = machine.changeover(family, state.family)
                    family = state.family
            step.machine_before, step.machine_free, step.family_before = before, free, family
            step.changeover = machine.changeover(family, step.job.family)
            before, free, family = step, step.end, step.job.family
