"""Deep Q-learning with replay and a target network (Mnih and others 2015), and masks of actions.

Usually the network reads the whole state, and has an output for each action. But a state may also
be several rows of inputs, end to end. The network then values each row in turn, and the actions
are the outputs for the first row, then those for the second, and so on.
"""

from typing import NamedTuple

import numpy as np

from workbench.engine.chance import below, fraction, new_stream
from workbench.engine.jit import Array, inlined, kernel
from workbench.learning.network import Network, backward, copy_of, descend, forward, sizes_of
from workbench.learning.replay import Replay, draw, new_replay


class Training(NamedTuple):
    discount: float
    batch: int
    target_every: int  # steps of learning between copies to the target network
    double: bool  # the network picks the next action and the target values it (van Hasselt 2016)
    clip: float  # a larger error pulls no harder than this one: Huber's loss


class Dqn(NamedTuple):
    network: Network
    target: Network
    replay: Replay
    training: Training
    stream: Array


def new_dqn(
    network: Network,
    random: np.random.Generator,
    *,
    capacity: int = 10_000,
    discount: float = 0.99,
    batch: int = 32,
    target_every: int = 200,
    double: bool = False,
    clip: float = 1.0,
    rows: int = 1,
) -> Dqn:
    """It trains the network that it is given, in place."""
    sizes = sizes_of(network)
    replay = new_replay(capacity, rows * sizes[0], rows * sizes[-1])
    training = Training(float(discount), int(batch), int(target_every), bool(double), float(clip))
    return Dqn(network, copy_of(network), replay, training, new_stream(random))


@inlined
def _forward_row(network: Network, state: Array, row: int) -> None:
    forward(network, state[row * np.int64(network.layers[0].inputs) :])


@kernel
def best_action(network: Network, state: Array, mask: Array) -> tuple[int, float]:
    """The allowed action of the highest value, and that value. (-1, 0) if none is allowed."""
    best, highest, width = -1, 0.0, len(network.outputs)
    action = row = 0
    while action < len(mask):
        valued = False
        for output in range(width):
            if mask[action]:
                if not valued:
                    _forward_row(network, state, row)
                    valued = True
                if best < 0 or network.outputs[output] > highest:
                    best, highest = action, network.outputs[output]
            action += 1
        row += 1
    return best, highest


@kernel
def random_action(mask: Array, stream: Array) -> int:
    """Each allowed action is as likely as any other. -1 if none is allowed."""
    allowed = 0
    for action in range(len(mask)):
        allowed += mask[action]
    left = below(stream, allowed)
    for action in range(len(mask)):
        left -= mask[action]
        if left < 0:
            return action
    return -1


@kernel
def choose(dqn: Dqn, state: Array, mask: Array, epsilon: float) -> int:
    """A random allowed action with the chance `epsilon`, and else the best."""
    if fraction(dqn.stream) < epsilon:
        return random_action(mask, dqn.stream)
    return best_action(dqn.network, state, mask)[0]


@kernel
def learn(dqn: Dqn) -> float:
    """One step on a batch from the replay, once it has been given as many transitions.

    Returns the batch's mean squared error before the step, or 0 if there was no step.
    """
    network, replay, training = dqn.network, dqn.replay, dqn.training
    if replay.added[0] < training.batch:
        return 0.0
    outputs, squares = network.outputs, 0.0
    for _ in range(training.batch):
        drawn = draw(replay, dqn.stream)
        future = _worth(dqn, replay.next_states[drawn], replay.next_masks[drawn])
        row, output = divmod(replay.actions[drawn], len(outputs))
        _forward_row(network, replay.states[drawn], row)
        error = outputs[output] - replay.rewards[drawn] - training.discount * future
        squares += error * error
        for index in range(len(outputs)):
            outputs[index] = 0.0
        outputs[output] = min(max(error, -training.clip), training.clip)
        backward(network)
    descend(network, training.batch)
    if network.optimiser[0].steps % training.target_every == 0:
        for index in range(len(network.weights)):
            dqn.target.weights[index] = network.weights[index]
    return squares / training.batch


@inlined
def _worth(dqn: Dqn, state: Array, mask: Array) -> float:
    action, value = best_action(dqn.network if dqn.training.double else dqn.target, state, mask)
    if action < 0 or not dqn.training.double:
        return value
    row, output = divmod(action, len(dqn.target.outputs))
    _forward_row(dqn.target, state, row)
    return dqn.target.outputs[output]
