"""Learns from one failure after another."""

from collections.abc import Callable

import numpy as np

from workbench import Run
from workbench.engine.reference import reference_kpis, scales_from
from workbench.learning.q_table import QTable
from workbench.model.events import Breakdown
from workbench.model.objective import Objective
from workbench.model.origin import Prices
from workbench.model.timeline import Timeline
from workbench_q_reschedule import MoParameters, QParameters
from workbench_q_reschedule.failures import failure_of
from workbench_q_reschedule.knowledge import REPAIRS, RIGHT_SHIFT, Knowledge, Sheet
from workbench_q_reschedule.states import Kind, fitted_edges, signs_of, state_names, state_of
from workbench_q_reschedule.trials import Outcome, Trial

_GREEDY_SHARE = 0.8
_MOST_FAILURES_FOR_EDGES = 2000

Outcomes = Callable[[int], Outcome]
"""Tries the repair with that index."""


class Pupil:
    def __init__(
        self, run: Run, parameters: QParameters, seed: int, knowledge: Knowledge | None = None
    ) -> None:
        assert run.schedule is not None
        self._timeline, self._parameters = Timeline(run.shop, run.schedule), parameters
        self._seed, self._objectives = seed, _objectives_of(run, parameters)
        size = sum(step.start >= run.shop.now for step in self._timeline.steps)
        self.iterations = parameters.iterations or min(max(40 * size, 2000), 30_000)
        self.knowledge = knowledge or self._blank_knowledge()

    def failure(self, episode: int) -> Breakdown:
        return failure_of(self._timeline, self._seed, episode, self._parameters.shares)

    def outcomes(self, episode: int) -> Outcomes:
        """Raises NoShift for a failure that cannot be learned from."""
        trial = Trial(self._timeline, self.failure(episode))
        objective = self._objectives[episode % len(self._objectives)]
        prices = Prices(self.knowledge.search_price)
        return lambda action: trial.outcome(
            REPAIRS[action], objective, prices, self.iterations, episode
        )

    def state(self, episode: int) -> int:
        signs = signs_of(self._timeline.shop, self._timeline.schedule, self.failure(episode))
        return state_of(self.knowledge.state, self.knowledge.edges, signs)

    def cost(self, outcome: Outcome) -> float:
        return outcome.value + self._parameters.price * outcome.moved

    def learn(self, episode: int, outcomes: Outcomes) -> float:
        """Returns what its choice cost before it learned; less the best's, if it tries all."""
        knowledge, state = self.knowledge, self.state(episode)
        sheet = knowledge.sheets[episode % len(knowledge.sheets)]
        weight = sheet.weights.get("makespan", 0)
        if knowledge.as_in_paper:
            random = np.random.default_rng([self._seed, episode, 1])
            # What is untried still has the value 0, which hardly any reward reaches.
            action = int(np.argmax(knowledge.values(sheet, weight, state)))
            if random.random() >= _GREEDY_SHARE:
                action = int(random.integers(len(REPAIRS)))
            outcome = outcomes(action)
            for name, table in sheet.tables.items():
                table.learn(state, action, -self._costs(outcome)[name], rate=1)
            return self.cost(outcome)
        chosen, tried = knowledge.best(sheet, weight, state), [outcomes(a) for a in range(3)]
        shifted = self._costs(tried[RIGHT_SHIFT])
        for action, outcome in enumerate(tried):
            for name, table in sheet.tables.items():
                table.learn(state, action, shifted[name] - self._costs(outcome)[name])
        return self.cost(tried[chosen]) - min(map(self.cost, tried))

    def _costs(self, outcome: Outcome) -> dict[str, float]:
        """For each table."""
        scales = self._objectives[0].scales
        return {
            "objective": self.cost(outcome),
            "makespan": outcome.makespan / scales.get("makespan", 1),
            "energy": outcome.energy / scales.get("energy", 1),
            "price": self._parameters.price * outcome.moved,
        }

    def _blank_knowledge(self) -> Knowledge:
        parameters, timeline, shop = self._parameters, self._timeline, self._timeline.shop
        as_in_paper = parameters.preset == "paper"
        usual: Kind = "paper" if as_in_paper else "rich"
        kind = usual if parameters.state == "preset" else parameters.state
        failures = map(self.failure, range(min(parameters.episodes, _MOST_FAILURES_FOR_EDGES)))
        is_multi = isinstance(parameters, MoParameters)
        names = ("makespan", "energy", "price") if is_multi else ("objective",)
        rows, span = len(state_names(kind)), max(timeline.makespan - shop.now, 1)
        shortest, longest = parameters.shares
        return Knowledge(
            as_in_paper=as_in_paper,
            state=kind,
            edges=fitted_edges(kind, [signs_of(shop, timeline.schedule, f) for f in failures]),
            sheets=[
                Sheet(
                    weights=objective.weights,
                    tables={name: QTable.empty(rows, len(REPAIRS)) for name in names},
                )
                for objective in self._objectives
            ],
            machines=[machine.id for machine in shop.machines],
            orders=[job.id for job in shop.jobs],
            lengths=(max(span * shortest, 1), max(span * longest, 1)),
            search_price=parameters.price if parameters.steered else 0,
        )


def _objectives_of(run: Run, parameters: QParameters) -> list[Objective]:
    """One for each sheet. Limits are left out, since a failure may break any."""
    if not isinstance(parameters, MoParameters):
        weights, scales = run.objective.weights, run.objective.scales
        if len(weights) > 1 and not scales:
            scales = scales_from(reference_kpis(run.shop), weights)
        return [Objective(weights, scales=scales)]
    scales = scales_from(reference_kpis(run.shop), ("makespan", "energy"))
    shares = map(float, parameters.weights.split(","))
    # A weight of 0 stays in the sum, so that all sheets and the price count in one unit.
    return [Objective({"makespan": w, "energy": 1 - w}, scales=scales) for w in shares]
