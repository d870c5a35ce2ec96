"""A shop of two operations. Searching it makes numba compile or load every kernel on the way."""

from dataclasses import dataclass, field

from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten
from workbench.model.objective import Objective
from workbench.model.schedule import Schedule
from workbench.model.shop import Job, Machine, Mode, Operation, Shop


def sample_shop() -> Shop:
    operation = Operation(id="1", modes=(Mode(machine="M", duration=1),))
    jobs = tuple(Job(id=name, operations=(operation,)) for name in "AB")
    return Shop(machines=(Machine(id="M"),), jobs=jobs)


@dataclass
class QuietTask:
    """A search by iterations that nobody watches."""

    shop: Shop = field(default_factory=sample_shop)
    objective: Objective = field(default_factory=lambda: Objective({"makespan": 1}))
    initial: Schedule | None = None
    seed: int = 0
    workers: int = 1
    time_limit: float | None = None
    iterations: int | None = 2
    bound: float | None = None
    elapsed: float = 0.0
    is_watched: bool = False

    def should_stop(self) -> bool:
        return False

    def report(self, *schedules: Schedule) -> None:
        pass


def sample_crew(iterations: int = 2) -> Crew:
    task = QuietTask(iterations=iterations)
    return Crew(task, flatten(task.shop))
