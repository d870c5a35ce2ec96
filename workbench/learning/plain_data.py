"""Networks and DQNs as plain JSON data, for policy files. Those carry the name of the format."""

from typing import Any

import numpy as np

from workbench.learning.checked import LARGEST, Part, packed
from workbench.learning.dqn import Dqn, Training, new_dqn
from workbench.learning.network import (
    ACTIVATIONS,
    OPTIMISERS,
    Network,
    blank_network,
    matrices_of,
    sizes_of,
)
from workbench.learning.replay import Replay
from workbench.model.errors import InputError

MOST_LAYERS = 32
MOST_UNITS = 10_000
MOST_WEIGHTS = 1_000_000
MOST_REPLAY_NUMBERS = 50_000_000
_MOST_STEPS = 2**62

_TRANSITION = ("states", "actions", "rewards", "next_states", "next_masks")


def network_to_data(network: Network, *, resumable: bool = False) -> dict[str, Any]:
    """`resumable` adds the optimiser's state, with which training goes on as if never stopped."""
    if not (np.abs(network.weights) <= LARGEST).all():
        raise InputError("The training has diverged. Train again with a lower learning rate.")
    names = [ACTIVATIONS[index] for index in network.layers["activation"]]
    layers = [
        {"activation": name, "weights": matrix[:-1].tolist(), "biases": matrix[-1].tolist()}
        for name, matrix in zip(names, matrices_of(network), strict=True)
    ]
    data: dict[str, Any] = {"sizes": sizes_of(network), "layers": layers}
    if resumable:
        rate, steps, adam = network.optimiser[0].tolist()
        means, squares = map(packed, network.moments)
        data["optimiser"] = {"name": OPTIMISERS[adam], "rate": rate, "steps": steps}
        data["optimiser"] |= {"means": means, "squares": squares} if adam else {}
    return data


def network_from_data(
    data: object, place: str = "network", *, inputs: int | None = None, outputs: int | None = None
) -> Network:
    """Raises an InputError that names the place. `inputs` and `outputs` are what the caller needs.

    Without an optimiser in the data, it gets a fresh Adam.
    """
    fields = Part(data, place).fields("sizes", "layers", optional=["optimiser"])
    sizes = _sizes(fields["sizes"], inputs, outputs)
    parts = fields["layers"].items(len(sizes) - 1, len(sizes) - 1)
    layers = [part.fields("activation", "weights", "biases") for part in parts]
    activations = [layer["activation"].choice(ACTIVATIONS) for layer in layers]
    network = blank_network(sizes, activations, "adam", 0.001)
    for layer, matrix in zip(layers, matrices_of(network), strict=True):
        rows = [*layer["weights"].items(len(matrix) - 1, len(matrix) - 1), layer["biases"]]
        matrix[:] = [row.numbers(matrix.shape[1]) for row in rows]
    if "optimiser" in fields:
        _restore_optimiser(network, fields["optimiser"])
    return network


def _sizes(part: Part, inputs: int | None, outputs: int | None) -> list[int]:
    sizes = [size.whole(1, MOST_UNITS) for size in part.items(2, MOST_LAYERS + 1)]
    for noun, found, needed in (("inputs", sizes[0], inputs), ("outputs", sizes[-1], outputs)):
        if needed not in (None, found):
            raise part.error(f"the network has {found} {noun}, and this method needs {needed}.")
    if np.dot(np.add(sizes[:-1], 1), sizes[1:]) > MOST_WEIGHTS:
        raise part.error(f"the network has over {MOST_WEIGHTS:,} weights.", "Train a smaller one.")
    return sizes


def _restore_optimiser(network: Network, part: Part) -> None:
    keys, moments = ("name", "rate", "steps"), ("means", "squares")
    fields = part.fields(*keys, optional=moments)
    adam = fields["name"].choice(OPTIMISERS) == "adam"
    network.optimiser[0] = fields["rate"].number(0), fields["steps"].whole(0, _MOST_STEPS), adam
    if adam:
        part.fields(*keys, *moments)
        fields["means"].unpack(network.moments[0])
        fields["squares"].unpack(network.moments[1], 0, LARGEST**2)


def dqn_to_data(dqn: Dqn) -> dict[str, Any]:
    """All that is needed to go on training as if never stopped. To act, the network is enough."""
    added, arrays = int(dqn.replay.added[0]), dqn.replay._asdict()
    replay = {"capacity": len(dqn.replay.actions), "added": added}
    return {
        "network": network_to_data(dqn.network, resumable=True),
        "target": packed(dqn.target.weights),
        "rows": dqn.replay.next_masks.shape[1] // len(dqn.network.outputs),
        "training": dqn.training._asdict() | {"clip": min(dqn.training.clip, LARGEST)},
        "replay": replay | {name: packed(arrays[name][:added]) for name in _TRANSITION},
        "stream": packed(dqn.stream[:1]),
    }


def dqn_from_data(
    data: object, place: str = "dqn", *, inputs: int | None = None, outputs: int | None = None
) -> Dqn:
    """Raises an InputError that names the place."""
    fields = Part(data, place).fields("network", "target", "rows", "training", "replay", "stream")
    network = network_from_data(*fields["network"], inputs=inputs, outputs=outputs)
    sizes, rows = sizes_of(network), fields["rows"].whole(1, MOST_UNITS)
    training = fields["training"].fields(*Training._fields)
    replay = fields["replay"].fields("capacity", "added", *_TRANSITION)
    most = MOST_REPLAY_NUMBERS // (rows * (2 * sizes[0] + sizes[-1]))
    dqn = new_dqn(
        network,
        np.random.default_rng(0),
        capacity=replay["capacity"].whole(1, most),
        discount=training["discount"].number(0, 1),
        batch=training["batch"].whole(1, 100_000),
        target_every=training["target_every"].whole(1, _MOST_STEPS),
        double=training["double"].flag(),
        clip=training["clip"].number(0),
        rows=rows,
    )
    fields["target"].unpack(dqn.target.weights)
    fields["stream"].unpack(dqn.stream[:1], 0, 2.0**64)
    _restore_replay(dqn.replay, replay)
    return dqn


def _restore_replay(replay: Replay, fields: dict[str, Part]) -> None:
    replay.added[0] = added = fields["added"].whole(0, _MOST_STEPS)
    fields["states"].unpack(replay.states[:added])
    fields["actions"].unpack(replay.actions[:added], 0, replay.next_masks.shape[1] - 1)
    fields["rewards"].unpack(replay.rewards[:added])
    fields["next_states"].unpack(replay.next_states[:added])
    fields["next_masks"].unpack(replay.next_masks[:added].view(np.uint8), 0, 1)
