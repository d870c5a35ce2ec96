import json
from copy import deepcopy

import numpy as np
import pytest

from workbench import InputError
from workbench.learning.checked import packed
from workbench.learning.dqn import new_dqn
from workbench.learning.network import new_network, predict
from workbench.learning.plain_data import (
    dqn_from_data,
    dqn_to_data,
    network_from_data,
    network_to_data,
)
from workbench.learning.replay import remember


def dqn_data():
    random = np.random.default_rng(0)
    dqn = new_dqn(new_network((2, 3, 2), random), random, capacity=5)
    remember(dqn.replay, np.ones(2), 1, 0.5, np.ones(2), np.ones(2, bool), False)
    return dqn_to_data(dqn)


def changed(data, path, value):
    data = part = deepcopy(data)
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    return data


def paths_in(data):
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield (key,)
            yield from ((key, *rest) for rest in paths_in(data[key]))


def test_a_network_written_out_in_full_means_what_it_says():
    hidden = {"activation": "relu", "weights": [[1, -1], [2, -2]], "biases": [0.5, 0]}
    output = {"activation": "linear", "weights": [[2], [7]], "biases": [-1]}
    data = {"sizes": [2, 2, 1], "layers": [hidden, output]}
    network = network_from_data(data, inputs=2, outputs=1)
    assert predict(network, [1, 3]).tolist() == [2 * (1 + 6 + 0.5) - 1]
    assert network_to_data(network) == data


@pytest.mark.parametrize("optimiser", ["descent", "adam"])
def test_a_network_comes_back_the_same(optimiser):
    random = np.random.default_rng(0)
    network = new_network((5, 13, 3), random, hidden="sigmoid", optimiser=optimiser, rate=0.9)
    again = network_from_data(json.loads(json.dumps(network_to_data(network, resumable=True))))
    assert all(map(np.array_equal, network, again))


@pytest.mark.parametrize("value", [None, "text", float("nan"), float("inf"), 10**400, [], {}])
def test_nonsense_anywhere_is_refused_with_its_place(value):
    data = dqn_data()
    for path in paths_in(data):
        with pytest.raises(InputError) as refusal:
            dqn_from_data(changed(data, path, value))
        assert all(key in refusal.value.faults[0].place for key in path if isinstance(key, str))


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        (("network", "layers", 1, "weights", 2), [1], "layers no. 2, weights no. 3: .* list of 2"),
        (("network", "layers", 0, "biases", 0), True, "biases no. 1: is not a number"),
        (("network", "layer"), [], 'Did you mean "layers"'),
        (("network", "sizes"), [3, 3, 2], "has 3 inputs, and this method needs 2"),
        (("network", "sizes"), [2, 9000, 9000, 2], "over 1,000,000 weights"),
        (("network", "optimiser"), {"name": "adam", "rate": 1, "steps": 0}, '"means" is missing'),
        (("network", "optimiser", "squares"), packed(-np.ones(17)), "not a number from 0"),
        (("replay", "capacity"), 10**10, "capacity: is not a whole number from 1 to"),
        (("replay", "added"), 2, "states: holds 8 bytes, not 16"),
        (("replay", "actions"), packed(np.array([2], np.int32)), "not a number from 0 to 1"),
        (("replay", "rewards"), packed(np.array([np.nan])), "rewards: holds a value"),
    ],
)
def test_each_fault_is_named(path, value, words):
    with pytest.raises(InputError, match=words):
        dqn_from_data(changed(dqn_data(), path, value), inputs=2)


def test_a_network_that_has_diverged_is_not_written():
    network = new_network((2, 1), np.random.default_rng(0))
    network.weights[0] = np.nan
    with pytest.raises(InputError, match="lower learning rate"):
        network_to_data(network)
