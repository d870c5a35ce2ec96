import numpy as np
import pytest

from workbench.learning.network import (
    backward,
    copy_of,
    descend,
    fit,
    forward,
    matrices_of,
    new_network,
    predict,
)

FORMULAS = {
    "linear": lambda x: x,
    "relu": lambda x: np.maximum(x, 0),
    "sigmoid": lambda x: 1 / (1 + np.exp(-x)),
}
SHAPES = [
    ((5, 13, 3), "sigmoid", "sigmoid"),
    ((4, 8, 6, 5), "relu", "linear"),
    ((3, 2, 7, 1), "linear", "relu"),
    ((2, 4), "relu", "linear"),
]


def shaken(sizes, hidden="relu", output="linear", **options):
    """With biases that are not 0."""
    random = np.random.default_rng(3)
    network = new_network(sizes, random, hidden=hidden, output=output, **options)
    network.weights[:] += random.uniform(0, 0.3, len(network.weights))
    return network, random


@pytest.mark.parametrize(("sizes", "hidden", "output"), SHAPES)
def test_outputs_are_those_of_the_matrix_formula(sizes, hidden, output):
    network, random = shaken(sizes, hidden, output)
    signals = inputs = random.normal(size=(6, sizes[0]))
    for depth, matrix in enumerate(matrices_of(network), 2):
        activation = FORMULAS[output if depth == len(sizes) else hidden]
        signals = activation(signals @ matrix[:-1] + matrix[-1])
    np.testing.assert_allclose(predict(network, inputs), signals)
    np.testing.assert_allclose(predict(network, inputs[0].tolist()), signals[0])


@pytest.mark.parametrize(("sizes", "hidden", "output"), SHAPES)
def test_gradients_match_finite_differences(sizes, hidden, output):
    network, random = shaken(sizes, hidden, output)
    inputs, targets = random.normal(size=(4, sizes[0])), random.normal(size=(4, sizes[-1]))
    for row, target in zip(inputs, targets, strict=True):
        forward(network, row)
        network.outputs[:] -= target
        backward(network)

    def loss(index, change):
        other = copy_of(network)
        other.weights[index] += change
        return ((predict(other, inputs) - targets) ** 2).sum() / 2

    slopes = [(loss(i, 1e-6) - loss(i, -1e-6)) / 2e-6 for i in range(len(network.weights))]
    assert np.count_nonzero(slopes) > len(slopes) / 2
    np.testing.assert_allclose(network.gradient, slopes, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("optimiser", ["descent", "adam"])
def test_steps_follow_the_published_formulas(optimiser):
    network, random = shaken((3, 2), optimiser=optimiser, rate=0.1)
    expected, mean, square = network.weights.copy(), 0, 0
    for step in range(1, 6):
        slope = random.normal(size=len(expected))
        network.gradient[:] = 4 * slope
        descend(network, 4)
        mean, square = 0.9 * mean + 0.1 * slope, 0.999 * square + 0.001 * slope**2
        adam = mean / (1 - 0.9**step) / (np.sqrt(square / (1 - 0.999**step)) + 1e-8)
        expected -= 0.1 * (adam if optimiser == "adam" else slope)
        np.testing.assert_allclose(network.weights, expected)
        assert not network.gradient.any()


@pytest.mark.parametrize("batch", [1, 3, 4])
def test_a_sigmoid_network_learns_exclusive_or(batch):
    network, _ = shaken((2, 5, 1), "sigmoid", "sigmoid", optimiser="descent", rate=0.9)
    inputs, targets = np.array([[0.0, 0], [0, 1], [1, 0], [1, 1]]), np.array([[0.0], [1], [1], [0]])
    error = fit(network, inputs, targets, 20_000, batch)
    np.testing.assert_allclose(predict(network, inputs), targets, atol=0.05)
    assert error == pytest.approx(((predict(network, inputs) - targets) ** 2).mean(), rel=0.02)


def test_wrong_shapes_are_refused():
    with pytest.raises(ValueError, match="takes 3 inputs"):
        predict(shaken((3, 2))[0], [1, 2])
    with pytest.raises(ValueError, match="no empty layer"):
        shaken((3, 0, 2))
