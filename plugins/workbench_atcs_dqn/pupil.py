"""The DQN while it learns."""

import math
from typing import Any

import numpy as np

from workbench.learning.dqn import learn, new_dqn
from workbench.learning.network import copy_of, matrices_of, new_network
from workbench.learning.plain_data import dqn_from_data, dqn_to_data, network_to_data
from workbench.learning.replay import remember
from workbench_atcs_dqn.content import ACTIONS, Agent, Content
from workbench_atcs_dqn.episodes import Episode
from workbench_atcs_dqn.steering import network_of

_HIDDEN = {"paper": (64, 64), "strong": (16,)}
_RATES = {"paper": 0.001, "strong": 0.0003}
_LEARNING: dict[str, dict[str, Any]] = {
    "paper": {"discount": 0.99, "batch": 8},
    "strong": {"discount": 0.5, "batch": 32, "double": True, "clip": math.inf},
}
_MOST_TRANSITIONS, _MOST_REPLAYED_INPUTS = 10_000, 300_000


class Pupil:
    def __init__(self, content: Content, seed: int) -> None:
        agent, preset, random = content.agent, content.preset, np.random.default_rng(seed)
        self._averages = preset == "strong"
        self.episodes = agent.episodes if agent else 0
        self._present = [*agent.present] if agent else []
        network = network_of(content)
        if network is None:
            network = new_network((content.inputs, *_HIDDEN[preset], ACTIONS), random)
            # All actions start equal, so an agent that knows nothing changes nothing.
            matrices_of(network)[-1][:] = 0
        self.network = network
        """The one that acts."""
        if agent and agent.learning:
            place = "content, agent, learning"
            self._dqn = dqn_from_data(agent.learning, place, inputs=content.inputs, outputs=ACTIONS)
        else:
            capacity = min(_MOST_TRANSITIONS, max(100, _MOST_REPLAYED_INPUTS // content.inputs))
            self._dqn = new_dqn(copy_of(network), random, capacity=capacity, **_LEARNING[preset])
            self._dqn.network.optimiser["rate"] = _RATES[preset]

    def learn_from(self, episode: Episode) -> float:
        """One batch for each step of the episode. Returns their mean squared error."""
        for transition in episode.transitions:
            remember(self._dqn.replay, *transition, False)
        weights, errors = self._dqn.network.weights, []
        total = np.zeros_like(weights)
        for _ in episode.rewards:
            errors.append(learn(self._dqn))
            total += weights
        self.episodes += 1
        if present := [*self._present, *episode.present]:
            self._present = [min(present), max(present)]
        if not self._averages:
            self.network.weights[:] = weights
        elif errors:
            # Rewards are mostly noise, and the latest weights follow it. Their mean over the
            # training, in which later ones count for more, does not (Polyak and Juditsky 1992).
            share = 2 / (self.episodes + 1)
            self.network.weights[:] += share * (total / len(errors) - self.network.weights)
        return float(np.mean(errors or [0.0]))

    def as_agent(self, resumable: bool) -> Agent:
        return Agent.model_validate(
            {
                "episodes": self.episodes,
                "network": network_to_data(self.network),
                "present": self._present or [0, 0],
                "example": [],
                "learning": dqn_to_data(self._dqn) if resumable else {},
            }
        )
