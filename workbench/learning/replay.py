"""A replay buffer: the latest transitions, from which a learner draws at random."""

from typing import NamedTuple

import numpy as np

from workbench.engine.chance import below
from workbench.engine.jit import Array, inlined, kernel


class Replay(NamedTuple):
    """A ring, with a row of each array for each transition."""

    states: Array
    actions: Array
    rewards: Array
    next_states: Array
    next_masks: Array  # the actions allowed next: none where the episode ended
    added: Array  # one number: how many transitions it has ever been given


def new_replay(capacity: int, state_size: int, actions: int) -> Replay:
    return Replay(
        states=np.zeros((capacity, state_size), np.float32),
        actions=np.zeros(capacity, np.int32),
        rewards=np.zeros(capacity),
        next_states=np.zeros((capacity, state_size), np.float32),
        next_masks=np.zeros((capacity, actions), np.bool_),
        added=np.zeros(1, np.int64),
    )


@kernel
def remember(
    replay: Replay,
    state: Array,
    action: int,
    reward: float,
    next_state: Array,
    next_mask: Array,
    done: bool,
) -> None:
    """Copies a transition in, over the oldest. `done`: no reward follows this one."""
    row = replay.added[0] % len(replay.actions)
    replay.added[0] += 1
    replay.actions[row], replay.rewards[row] = action, reward
    states, next_states = replay.states[row], replay.next_states[row]
    for index in range(len(states)):
        states[index], next_states[index] = state[index], next_state[index]
    for index in range(replay.next_masks.shape[1]):
        replay.next_masks[row, index] = next_mask[index] and not done


@inlined
def draw(replay: Replay, stream: Array) -> int:
    """The row of a transition. Each that it holds is as likely as any other."""
    return below(stream, min(replay.added[0], len(replay.actions)))
