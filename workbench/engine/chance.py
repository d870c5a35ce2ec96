"""Random numbers for kernels. The state is the caller's, so threads repeat exactly."""

import numpy as np

from workbench.engine.jit import Array, inlined


def new_stream(generator: np.random.Generator) -> Array:
    # Only the first element is used. The rest keeps two threads' states off one cache line.
    return generator.integers(0, 2**63, 16, dtype=np.uint64)


@inlined
def fraction(stream: Array) -> float:
    """Uniform in [0, 1), by SplitMix64 (Steele, Lea and Flood 2014)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = stream[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(11)) * 2.0**-53


@inlined
def below(stream: Array, count: int) -> int:
    return int(fraction(stream) * count)
