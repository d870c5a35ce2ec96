"""What a learner plugin implements, and its view of a training."""

from __future__ import annotations

import json
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from workbench.model.parameters import Parameters

if TYPE_CHECKING:
    from workbench.model.events import Event
    from workbench.model.objective import Objective
    from workbench.model.origin import Prices
    from workbench.model.pictures import Picture
    from workbench.model.policy import Policy
    from workbench.model.run import Run
    from workbench.model.schedule import Schedule
    from workbench.model.shop import Shop
    from workbench.plugin.steering import Simulation
    from workbench.simulation.scenario import Scenario

_FIRST_EPISODE = 1_000_000
"""Past every replication of `simulate`, so that a policy is never judged on what it has seen."""


class Training:
    """Handed to `Learner.train`; plugins do not make their own. Safe to call from any thread."""

    def __init__(
        self,
        policy: Policy,
        subject: Run | Scenario,
        parameters: Any,
        workers: int,
        publish: Callable[..., None],
        stop_requested: Callable[[], bool],
    ) -> None:
        self.subject: Any = subject
        """A Run or a Scenario, as the learner's `learns_from` says."""
        self.parameters = parameters
        """An instance of the learner's parameter class."""
        self.resumed = policy if policy.content else None
        """The policy to go on from, or None. It was trained on the same subject."""
        self.seed, self.workers = policy.seed, workers
        self._notices, self._publish, self._stop_requested = policy.notices, publish, stop_requested
        self._lock = threading.Lock()
        self._began = time.perf_counter() - policy.seconds

    def should_stop(self) -> bool:
        """True once the user has asked. Look several times a second, report, and return."""
        return self._stop_requested()

    def simulation(self, episode: int = 0) -> Simulation:
        """A fresh one of the scenario. The same episode has the same orders and failures."""
        from workbench.plugin.steering import Simulation
        from workbench.simulation import replication

        number = _FIRST_EPISODE + episode
        return Simulation(replication.Simulation(self.subject, self.seed, number, self.should_stop))

    def report(
        self,
        content: Mapping[str, Any] | None = None,
        *,
        done: float,
        curves: Mapping[str, Sequence[tuple[float, float]]] | None = None,
        stage: str = "",
    ) -> None:
        """Shows progress. `content` is all that is needed to use the policy and to resume."""
        changes: dict[str, Any] = {"done": min(max(float(done), 0.0), 1.0), "stage": stage}
        if content is not None:
            changes["content"] = _plain(content)
        if curves is not None:
            changes["curves"] = {k: tuple(map(tuple, v)) for k, v in _plain(curves).items()}
        with self._lock:
            self._publish(**changes, seconds=time.perf_counter() - self._began)

    def notify(self, notice: str) -> None:
        with self._lock:
            if notice not in self._notices:
                self._notices += (notice,)
                self._publish(notices=self._notices)


def _plain(data: Mapping[str, Any]) -> Any:
    """A copy that a policy file can hold. numpy's arrays and numbers become Python's."""
    return json.loads(json.dumps(dict(data), allow_nan=False, default=lambda each: each.tolist()))


class Trouble(NamedTuple):
    """A plan, and the events of one moment that are about to break it."""

    shop: Shop
    plan: Schedule
    events: Sequence[Event]
    """With the keys of an events file as attributes."""
    objective: Objective
    prices: Prices
    """Internal."""


class Learner(ABC):
    """A method that trains policies. Keep its module light: import heavy things where needed."""

    name: str
    summary: str = ""
    parameters: type[Parameters] = Parameters

    learns_from: ClassVar[Literal["plan", "scenario"]] = "scenario"
    """One that learns from a plan chooses repairs. The others steer simulations."""

    tunes: ClassVar[str | None] = None
    """The solver whose parameters its policies can set, with `tune`."""

    usual_scenario: ClassVar[str] = ""
    """The scenario that the window offers first."""

    def prepare(self) -> None:  # noqa: B027 - optional
        """Imports and compiles what training needs."""

    @abstractmethod
    def train(self, training: Training) -> None:
        """Calls `training.report` about once a second, until done or `training.should_stop()`."""

    def verify(self, policy: Policy) -> None:  # noqa: B027 - optional
        """Raises ValueError if the content cannot be used. It may come from a damaged file."""

    def choose_repair(self, policy: Policy, trouble: Trouble, notify: Callable[[str], None]) -> str:
        """The name of a repair. `notify` is for doubts, such as a state that it has never met."""
        raise NotImplementedError

    def tune(
        self, policy: Policy, shop: Shop, objective: Objective, notify: Callable[[str], None]
    ) -> dict[str, Any]:
        """Parameters of the solver `tunes`, for the shop as it stands."""
        raise NotImplementedError

    def steer(self, policy: Policy, simulation: Simulation) -> None:
        """Steps through a simulation by this policy. Several threads call it at once."""
        raise NotImplementedError("It has no steer(), so its policies cannot run a simulation.")

    # Internal, for the bundled learners.

    def controller(self, policy: Policy, scenario: Scenario) -> Any:
        """What drives the simulator itself by this policy."""
        from workbench.plugin.steering import Steering

        return Steering(partial(self.steer, policy))

    def pictures(self, policy: Policy) -> Sequence[Picture]:
        """For the Learn tab, also while training. It runs in the window: no numba, and quick."""
        return ()
