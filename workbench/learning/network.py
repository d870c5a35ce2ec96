"""A small dense network. Its kernels may be called from Python and from other kernels.

A network holds its own scratch space, so each thread needs its own.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from workbench.engine.jit import Array, Record, helper, inlined, kernel

ACTIVATIONS = ("linear", "relu", "sigmoid")
_RELU, _SIGMOID = 1, 2
OPTIMISERS = ("descent", "adam")

# Adam's constants, from Kingma and Ba (2015).
_MEAN_DECAY, _SQUARE_DECAY, _LEAST_ROOT = 0.9, 0.999, 1e-8

_NEGLIGIBLE = 1e-200
"""The moments of an unused weight would decay into subnormal numbers, which are slow."""

_LAYER = np.dtype(
    [
        ("inputs", "u8"),
        ("units", "u8"),
        ("weights_from", "u8"),  # a row of `units` weights for each input, then one of biases
        ("inputs_from", "u8"),  # in `signals` and `errors`, where its units follow its inputs
        ("activation", "u8"),
    ]
)

_OPTIMISER = np.dtype([("rate", "f8"), ("steps", "i8"), ("adam", "?")], align=True)


class Network(NamedTuple):
    layers: Array
    weights: Array
    outputs: Array  # of the latest `forward`
    signals: Array  # its inputs, and the values of all units
    errors: Array
    gradient: Array  # summed by `backward`, cleared by `descend`
    moments: Array  # Adam's running means of the gradient and of its square
    optimiser: Array


def new_network(
    sizes: Sequence[int],
    random: np.random.Generator,
    *,
    hidden: str = "relu",
    output: str = "linear",
    optimiser: str = "adam",
    rate: float = 0.001,
) -> Network:
    """`sizes` counts the inputs, the units of each hidden layer, and the outputs."""
    activations = [hidden] * (len(sizes) - 2) + [output]
    network = blank_network(sizes, activations, optimiser, rate)
    for matrix, activation in zip(matrices_of(network), activations, strict=True):
        # He's range for ReLU and Glorot's for the others keep signals the same size in each layer.
        inputs, units = matrix[:-1].shape
        reach = math.sqrt(6 / (inputs if activation == "relu" else inputs + units))
        matrix[:-1] = random.uniform(-reach, reach, (inputs, units))
    return network


def blank_network(
    sizes: Sequence[int], activations: Sequence[str], optimiser: str, rate: float
) -> Network:
    """One whose weights are all 0."""
    if len(sizes) < 2 or min(sizes) < 1:
        raise ValueError(f"A network needs inputs, outputs and no empty layer, not {sizes}.")
    layers, weights, signals = [], 0, 0
    for (inputs, units), activation in zip(pairwise(sizes), activations, strict=True):
        layers.append((inputs, units, weights, signals, ACTIVATIONS.index(activation)))
        weights, signals = weights + (inputs + 1) * units, signals + inputs
    return Network(
        layers=np.array(layers, _LAYER),
        weights=np.zeros(weights),
        outputs=np.zeros(sizes[-1]),
        signals=np.zeros(sum(sizes)),
        errors=np.zeros(sum(sizes)),
        gradient=np.zeros(weights),
        moments=np.zeros((2, weights)),
        optimiser=np.array([(rate, 0, OPTIMISERS.index(optimiser))], _OPTIMISER),
    )


def copy_of(network: Network) -> Network:
    return Network(*(array.copy() for array in network))


def sizes_of(network: Network) -> list[int]:
    return [int(network.layers["inputs"][0]), *network.layers["units"].tolist()]


def matrices_of(network: Network) -> list[Array]:
    """Views of each layer's weights: a row for each input, and the biases as the last row."""
    parts = np.split(network.weights, network.layers["weights_from"][1:].tolist())
    units = sizes_of(network)[1:]
    return [part.reshape(-1, count) for part, count in zip(parts, units, strict=True)]


def predict(network: Network, inputs: ArrayLike) -> Array:
    """For Python: the outputs for one row of inputs, or for each row of a table."""
    rows, sizes = np.array(inputs, float, order="C"), sizes_of(network)
    if rows.shape[-1:] != (sizes[0],):
        raise ValueError(f"The network takes {sizes[0]} inputs, not the shape {rows.shape}.")
    outputs = np.zeros((*rows.shape[:-1], sizes[-1]))
    for index in np.ndindex(rows.shape[:-1]):
        forward(network, rows[index])
        outputs[index] = network.outputs
    return outputs


@kernel
def forward(network: Network, inputs: Array) -> None:
    """Leaves the result in `network.outputs`."""
    signals, outputs = network.signals, network.outputs
    for index in range(network.layers[0].inputs):
        signals[index] = inputs[index]
    _propagate(network.layers, network.weights, signals)
    first = len(signals) - len(outputs)
    for index in range(len(outputs)):
        outputs[index] = signals[first + index]


@helper
def _propagate(layers: Array, weights: Array, signals: Array) -> None:
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)  # which keep indexes unsigned
    for layer in layers:
        units_from = layer.inputs_from + layer.inputs
        biases_from = layer.weights_from + layer.inputs * layer.units
        # Four sums at a time stay in registers, and do not wait for each other.
        blocked = layer.units & ~three
        for block in range(layer.units >> two):
            first = block << two
            at = biases_from + first
            a, b, c, d = weights[at], weights[at + one], weights[at + two], weights[at + three]
            at = layer.weights_from + first
            for source in range(layer.inputs_from, units_from):
                signal = signals[source]
                a, b = a + signal * weights[at], b + signal * weights[at + one]
                c, d = c + signal * weights[at + two], d + signal * weights[at + three]
                at += layer.units
            at = units_from + first
            signals[at], signals[at + one], signals[at + two], signals[at + three] = a, b, c, d
        for unit in range(blocked, layer.units):
            total, at = weights[biases_from + unit], layer.weights_from + unit
            for source in range(layer.inputs_from, units_from):
                total += signals[source] * weights[at]
                at += layer.units
            signals[units_from + unit] = total
        for unit in range(units_from, units_from + layer.units):
            signals[unit] = _activated(layer, signals[unit])


@inlined
def _activated(layer: Record, total: float) -> float:
    if layer.activation == _SIGMOID:
        return 1 / (1 + math.exp(-total))
    return max(total, 0.0) if layer.activation == _RELU else total


@inlined
def _slope(layer: Record, signal: float) -> float:
    if layer.activation == _SIGMOID:
        return signal * (1 - signal)
    return 0.0 if layer.activation == _RELU and signal <= 0 else 1.0


@kernel
def backward(network: Network) -> None:
    """Adds the latest `forward` to the gradient.

    First overwrite each of `network.outputs` with the derivative of the loss by that output.
    """
    signals, errors, gradient = network.signals, network.errors, network.gradient
    first = len(errors) - len(network.outputs)
    for index in range(len(network.outputs)):
        errors[first + index] = network.outputs[index]
    for depth in range(len(network.layers) - 1, -1, -1):
        layer = network.layers[depth]
        units_from = layer.inputs_from + layer.inputs
        biases_from = layer.weights_from + layer.inputs * layer.units
        for unit in range(layer.units):
            errors[units_from + unit] *= _slope(layer, signals[units_from + unit])
            gradient[biases_from + unit] += errors[units_from + unit]
        for source in range(layer.inputs):
            row = layer.weights_from + source * layer.units
            signal, error = signals[layer.inputs_from + source], 0.0
            for unit in range(layer.units):
                gradient[row + unit] += signal * errors[units_from + unit]
            if depth:
                for unit in range(layer.units):
                    error += network.weights[row + unit] * errors[units_from + unit]
            errors[layer.inputs_from + source] = error


@kernel
def descend(network: Network, samples: int) -> None:
    """One step of the optimiser along the mean gradient of so many samples."""
    weights, gradient, optimiser = network.weights, network.gradient, network.optimiser[0]
    optimiser.steps += 1
    rate, share = optimiser.rate, 1 / samples
    if optimiser.adam:
        means, squares = network.moments[0], network.moments[1]
        rate /= 1 - _MEAN_DECAY ** float(optimiser.steps)
        unbiased = 1 / (1 - _SQUARE_DECAY ** float(optimiser.steps))
        for index in range(len(weights)):
            slope = gradient[index] * share
            mean = _MEAN_DECAY * means[index] + (1 - _MEAN_DECAY) * slope
            square = _SQUARE_DECAY * squares[index] + (1 - _SQUARE_DECAY) * slope * slope
            means[index] = mean if abs(mean) > _NEGLIGIBLE else 0.0
            squares[index] = square if square > _NEGLIGIBLE else 0.0
            weights[index] -= rate * mean / (math.sqrt(square * unbiased) + _LEAST_ROOT)
    else:
        for index in range(len(weights)):
            weights[index] -= rate * share * gradient[index]
    for index in range(len(gradient)):
        gradient[index] = 0.0


@kernel
def fit(network: Network, inputs: Array, targets: Array, passes: int, batch: int) -> float:
    """Passes over a table in order, with a step after each `batch` rows and after the last row.

    A row's loss is half the sum of its squared errors. Returns the mean squared error of an output
    during the last pass.
    """
    outputs, squares = network.outputs, 0.0
    for _ in range(passes):
        squares = 0.0
        for row in range(len(inputs)):
            forward(network, inputs[row])
            for index in range(len(outputs)):
                outputs[index] -= targets[row, index]
                squares += outputs[index] ** 2
            backward(network)
            if row % batch == batch - 1 or row == len(inputs) - 1:
                descend(network, row % batch + 1)
    return squares / targets.size
