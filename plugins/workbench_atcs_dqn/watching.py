"""What is seen of a simulation at each adjustment."""

import copy
import math
from typing import NamedTuple

import numpy as np

from workbench.engine.jit import Array
from workbench.simulation.layout import LATEST
from workbench.simulation.replication import Simulation, Tally
from workbench_atcs_dqn.content import Content, Pair
from workbench_atcs_dqn.design import membership
from workbench_scenarios.rules import Atcs

ATCS = Atcs()

# One step brings too few orders to tell the mix or the load. Earlier steps fade out over so many.
_ORDERS_OF_THE_MIX, _ORDERS_OF_THE_LOAD = 50, 2000


class View(NamedTuple):
    """Arrays are in the policy's order of machines and families. Costs are per order."""

    utilisation: Array
    load: float  # the mean utilisation, over many steps
    queued_work: Array
    mix: Array
    present: int
    overdue: float
    recent_cost: float
    long_run_cost: float


class Watched:
    """A simulation that goes forward a step at a time."""

    def __init__(self, simulation: Simulation, content: Content) -> None:
        self.simulation, self._content = simulation, content
        places = {each.id: at for at, each in enumerate(simulation.scenario.machines)}
        self._machines = np.array([places[name] for name in content.machines])
        self._members = membership(simulation.scenario, content.families)
        self._before, self._ordered = simulation.tally(), np.zeros(len(content.families))
        self._busy = self._open = 0.0

    @property
    def cost(self) -> float:
        """Run up since tick 0, also by the orders that are still there."""
        if self._content.figure == "flow_time":
            return float(self.simulation.floor.moments["presence"][LATEST])
        return self._before.tardiness + self._before.overdue

    def run(self, pair: Pair, ticks: int) -> None:
        self.simulation.use(ATCS, k1=pair.k1, k2=pair.k2)
        self.simulation.advance(self.simulation.now + ticks)
        self._before = self.simulation.tally()

    def step(self, pair: Pair) -> View:
        before = self._before
        self.run(pair, self._content.step)
        now = self._before
        ordered = self._members @ (now.ordered - before.ordered)
        self._ordered = self._ordered * math.exp(-ordered.sum() / _ORDERS_OF_THE_MIX) + ordered
        processed, available = now.processed - before.processed, now.available - before.available
        kept = math.exp(-ordered.sum() / _ORDERS_OF_THE_LOAD)
        self._busy = self._busy * kept + processed.sum()
        self._open = self._open * kept + available.sum()
        return View(
            utilisation=(processed / np.maximum(available, 1))[self._machines],
            load=self._busy / max(self._open, 1),
            queued_work=now.queued_work[self._machines],
            mix=self._ordered / max(self._ordered.sum(), 1e-9),
            present=now.present,
            overdue=now.overdue / max(now.present, 1),
            recent_cost=(self._of_left(now) - self._of_left(before))
            / max(now.left - before.left, 1),
            long_run_cost=self._of_left(now) / max(now.left, 1),
        )

    def twin(self) -> "Watched":
        twin = copy.copy(self)
        twin.simulation = self.simulation.copy()
        return twin

    def _of_left(self, tally: Tally) -> float:
        return getattr(tally, self._content.figure)
