"""Runs a simulation by a policy: its agent, its look-up, its static pair, or chance."""

import numpy as np

from workbench.learning.dqn import best_action
from workbench.learning.network import Network, copy_of
from workbench.learning.plain_data import network_from_data
from workbench.model.errors import InputError
from workbench.model.policy import Policy
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario
from workbench_atcs_dqn.choices import Choices
from workbench_atcs_dqn.content import Content, content_of
from workbench_atcs_dqn.design import membership, product_mix
from workbench_atcs_dqn.parameters import AtcsDqnParameters, Chooser
from workbench_atcs_dqn.watching import Watched

_MOST_POINTS = 5000
"""Of each series."""


class Steering:
    def __init__(self, content: Content, chooser: Chooser, scenario: Scenario) -> None:
        self._content, self._choices = content, Choices(content)
        self._chooser = "lookup" if chooser == "agent" and not content.agent else chooser
        self._network = network_of(content) if self._chooser == "agent" else None
        mix = membership(scenario, content.families) @ product_mix(scenario)
        self._static = self._choices.look_up.nearest(mix, "interarrival", scenario.interarrival)

    def drive(self, simulation: Simulation) -> None:
        watched, pair = Watched(simulation, self._content), self._static.pair
        network = copy_of(self._network) if self._network else None
        random = np.random.default_rng([simulation.seed, simulation.replication, 1])
        figure, points = self._content.figure, 0
        while True:
            if records := (points := points + 1) <= _MOST_POINTS:
                simulation.record("k1", pair.k1)
                simulation.record("k2", pair.k2)
            view = watched.step(pair)
            if simulation.ended:
                return
            if records:
                simulation.record(f"recent_{figure}", view.recent_cost)
                simulation.record(f"long_run_{figure}", view.long_run_cost)
            if self._chooser == "lookup":
                pair = self._choices.situation(view).pair
            elif self._chooser != "static":
                state, pairs, allowed = self._choices.at(view, pair)
                if network:
                    pair = pairs[best_action(network, state, allowed)[0]]
                else:
                    pair = pairs[random.choice(np.flatnonzero(allowed))]


def network_of(content: Content) -> Network | None:
    return network_from_data(content.agent.network.model_dump()) if content.agent else None


def steering_for(policy: Policy, scenario: Scenario) -> Steering:
    content, cure = content_of(policy), "Train a policy on this scenario."
    trained = f'The policy was trained on "{policy.trained_on}"'
    if set(content.machines) != {machine.id for machine in scenario.machines}:
        raise InputError(f"{trained}, which has other machines. {cure}", "policy")
    if content.time_unit != scenario.time_unit:
        raise InputError(f"{trained}, which has another time unit. {cure}", "policy")
    if not membership(scenario, content.families).any():
        raise InputError(f"{trained}, which has other families. {cure}", "policy")
    return Steering(content, AtcsDqnParameters(**policy.parameters).policy, scenario)
