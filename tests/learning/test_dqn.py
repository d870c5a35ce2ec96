import json

import numpy as np
import pytest

from workbench.learning.dqn import best_action, choose, learn, new_dqn
from workbench.learning.network import new_network, predict
from workbench.learning.plain_data import dqn_from_data, dqn_to_data
from workbench.learning.replay import new_replay, remember

# A corridor. Each cell offers a step left, a step right, or a way out for a prize. The near prizes
# are small, and the largest is behind a locked door.
PRIZES, LOCKED, DISCOUNT = [0.5, 0.1, 2.0, 0.2, 0.3, 1.0], 2, 0.8
CELLS, LEFT, RIGHT, OUT = len(PRIZES), 0, 1, 2


def mask_in(cell):
    return np.array([cell > 0, cell < CELLS - 1, cell != LOCKED])


def state_in(cell, rows):
    """The cell alone, or a row for each action that names the cell and the action."""
    return np.eye(CELLS)[cell] if rows == 1 else np.eye(3 * CELLS)[3 * cell :][:3].ravel()


def optimal_values():
    values = np.zeros((CELLS, 3))
    for _ in range(100):
        worth = DISCOUNT * values.max(axis=1)
        values = np.column_stack([np.roll(worth, 1), np.roll(worth, -1), PRIZES])
        values[~np.array([mask_in(cell) for cell in range(CELLS)])] = -np.inf
    return values


def agent(rows=1, **options):
    random = np.random.default_rng(0)
    network = new_network((CELLS * rows, 16, 3 // rows), random, rate=0.003)
    options = {"capacity": 500, "batch": 16, "target_every": 50} | options
    return new_dqn(network, random, discount=DISCOUNT, rows=rows, **options)


def walk(dqn, steps, rows=1):
    for step in steps:
        cell = step % CELLS
        action = choose(dqn, state_in(cell, rows), mask_in(cell), 0.6)
        assert mask_in(cell)[action]
        then = cell + (-1, 1, 0)[action]
        reward, done = PRIZES[cell] * (action == OUT), action == OUT
        before, after = state_in(cell, rows), state_in(then, rows)
        remember(dqn.replay, before, action, reward, after, mask_in(then), done)
        learn(dqn)


@pytest.mark.parametrize(("rows", "double"), [(1, False), (1, True), (3, False), (3, True)])
def test_it_finds_the_values_and_the_policy_of_value_iteration(rows, double):
    dqn = agent(rows, double=double)
    walk(dqn, range(1500), rows)
    for cell, expected in enumerate(optimal_values()):
        state, mask = state_in(cell, rows), mask_in(cell)
        values = predict(dqn.network, state.reshape(rows, -1)).ravel()
        np.testing.assert_allclose(values[mask], expected[mask], atol=0.01)
        assert best_action(dqn.network, state, mask) == (expected.argmax(), values[mask].max())
    assert optimal_values().argmax(axis=1).tolist() == [OUT, RIGHT, RIGHT, RIGHT, RIGHT, OUT]


def test_epsilon_is_the_chance_of_any_allowed_action():
    dqn, state, mask = agent(), state_in(0, 1), mask_in(0)
    best = best_action(dqn.network, state, mask)[0]
    counts = np.bincount([choose(dqn, state, mask, 0.4) for _ in range(2000)], minlength=3)
    assert counts[LEFT] == 0 and counts[best] / 2000 == pytest.approx(0.8, abs=0.03)
    assert [choose(dqn, state, np.zeros(3, bool), epsilon) for epsilon in (0.0, 1.0)] == [-1, -1]


def test_the_target_network_follows_only_now_and_then():
    dqn = agent()
    first = dqn.network.weights.copy()
    walk(dqn, range(15))
    assert (dqn.network.weights == first).all()
    walk(dqn, range(49))
    assert (dqn.target.weights == first).all() and (dqn.network.weights != first).any()
    walk(dqn, range(1))
    assert (dqn.target.weights == dqn.network.weights).all()


def test_the_replay_keeps_the_latest():
    replay = new_replay(3, 1, 2)
    for step in range(5):
        state = np.array([float(step)])
        remember(replay, state, step % 2, step / 2, state + 1, np.ones(2, bool), step == 4)
    assert replay.states.ravel().tolist() == [3, 4, 2] == (2 * replay.rewards).tolist()
    assert replay.next_states.ravel().tolist() == [4, 5, 3]
    assert replay.next_masks.any(axis=1).tolist() == [True, False, True]


@pytest.mark.parametrize(("rows", "stop"), [(1, 0), (1, 70), (3, 130)])
def test_training_resumed_from_json_is_as_if_never_stopped(rows, stop):
    whole, first = agent(rows, capacity=100), agent(rows, capacity=100)
    walk(whole, range(200), rows)
    walk(first, range(stop), rows)
    resumed = dqn_from_data(json.loads(json.dumps(dqn_to_data(first), allow_nan=False)))
    walk(resumed, range(stop, 200), rows)
    assert dqn_to_data(resumed) == dqn_to_data(whole) != dqn_to_data(first)
