"""Plays an episode, and gives what the agent can learn from it.

A reward is the cost saved against a twin that meets the same orders, in usual costs of a step.
"""

from typing import NamedTuple

import numpy as np

from workbench.engine.jit import Array
from workbench.learning.dqn import best_action
from workbench.learning.network import Network
from workbench.simulation.replication import Simulation
from workbench_atcs_dqn.choices import Choices, usual_cost
from workbench_atcs_dqn.content import Content, Situation
from workbench_atcs_dqn.design import EPISODE_STEPS
from workbench_atcs_dqn.watching import Watched

_FLOW_TIMES_FOLLOWED = 3
"""An adjustment leaves a backlog, whose cost shows only after its step."""


class Transition(NamedTuple):
    state: Array
    action: int
    reward: float
    next_state: Array
    next_allowed: Array


class Episode(NamedTuple):
    transitions: list[Transition]
    rewards: list[float]  # of the actions that were taken
    present: list[int]


def play_stepwise(
    simulation: Simulation, content: Content, situation: Situation, network: Network, epsilon: float
) -> Episode:
    """The paper's episode. The twin keeps the static pair from start to end."""
    choices, episode = Choices(content), Episode([], [], [])
    random = np.random.default_rng([simulation.seed, simulation.replication, 1])
    watched, unit = Watched(simulation, content), _cost_of_a_step(content, situation)
    view = watched.step(situation.pair)
    choice, twin, saved = choices.at(view, situation.pair), watched.twin(), 0.0
    for _ in range(EPISODE_STEPS):
        if random.random() < epsilon:
            action = int(random.choice(np.flatnonzero(choice.allowed)))
        else:
            action = best_action(network, choice.state, choice.allowed)[0]
        episode.present.append(view.present)
        view = watched.step(choice.pairs[action])
        twin.run(situation.pair, content.step)
        if simulation.ended or twin.simulation.ended:
            break
        reward, saved = (twin.cost - watched.cost - saved) / unit, twin.cost - watched.cost
        before, choice = choice, choices.at(view, choice.pairs[action])
        episode.transitions.append(
            Transition(before.state, action, reward, choice.state, choice.allowed)
        )
        episode.rewards.append(reward)
    return episode


def play_branching(
    simulation: Simulation, content: Content, situation: Situation, network: Network
) -> Episode:
    """Tries every action from each state, then the look-up's pair. Goes on with its favourite."""
    choices, episode = Choices(content), Episode([], [], [])
    watched, unit = Watched(simulation, content), _cost_of_a_step(content, situation)
    home = content.sweep.situations[0]
    followed = int(min(_FLOW_TIMES_FOLLOWED * situation.flow_time, 5 * content.step))
    view = watched.step(situation.pair)
    choice = choices.at(view, situation.pair)
    for _ in range(EPISODE_STEPS):
        episode.present.append(view.present)
        # Rewards are noisier in a crowded shop. A unit that depends on the state alone evens that
        # out, and changes no state's best action.
        even_unit = _cost_of_a_step(content, home) * (view.present + 1) / (home.work_in_process + 1)
        before, costs, afters = choice, [], []
        favourite = best_action(network, before.state, before.allowed)[0]
        for action, branch in enumerate([watched.twin() for _ in before.pairs]):
            seen = branch.step(before.pairs[action])
            afters.append(choices.at(seen, before.pairs[action]))
            if action == favourite:
                watched, view, choice = branch.twin(), seen, afters[-1]
            branch.run(before.pairs[0], followed)
            if branch.simulation.ended:
                return episode
            costs.append(branch.cost)
        saved = [costs[0] - cost for cost in costs]
        episode.transitions.extend(
            Transition(before.state, action, saved[action] / even_unit, after.state, after.allowed)
            for action, after in enumerate(afters)
        )
        episode.rewards.append(saved[favourite] / unit)
    return episode


def _cost_of_a_step(content: Content, situation: Situation) -> float:
    return usual_cost(situation) * content.step / situation.interarrival
