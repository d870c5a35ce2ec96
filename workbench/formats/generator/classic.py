"""Shops of nothing but routings, as in the research literature."""

import random
from collections.abc import Iterator

from workbench.formats.benchmark.reading import plain_shop
from workbench.model.errors import InputError
from workbench.model.limits import MOST_MACHINES, MOST_OPERATIONS
from workbench.model.shop import Shop

_MODULUS = 2**31 - 1
_MOST_MODES = 4 * MOST_OPERATIONS


def taillard_shop(jobs: int, machines: int, time_seed: int, machine_seed: int) -> Shop:
    """Each job visits each machine once, for 1 to 99 ticks.

    After E. Taillard, "Benchmarks for basic scheduling problems", European Journal of Operational
    Research 64 (1993). His seeds give his instances.
    """
    require_within("orders", jobs, MOST_OPERATIONS)
    require_within("machines", machines, MOST_MACHINES)
    require_within("operations in all", jobs * machines, MOST_OPERATIONS)
    if not (0 < time_seed < _MODULUS and 0 < machine_seed < _MODULUS):
        raise InputError(f"Taillard's seeds run from 1 to {_MODULUS - 1}. Choose two of those.")
    for_times, for_machines = _uniform(time_seed), _uniform(machine_seed)
    routings = []
    for _ in range(jobs):
        route = list(range(machines))
        for place in range(machines):
            other = place + int(next(for_machines) * (machines - place))
            route[place], route[other] = route[other], route[place]
        routings.append([[(machine, 1 + int(next(for_times) * 99))] for machine in route])
    name = f"Taillard {jobs} x {machines}, seeds {time_seed} and {machine_seed}"
    return plain_shop(name, machines, routings)


def flexible_shop(jobs: int, machines: int, operations: int, choices: int, seed: int) -> Shop:
    """Each operation can run on 1 to `choices` machines, which differ in speed by up to a half."""
    require_within("orders", jobs, MOST_OPERATIONS)
    require_within("machines", machines, MOST_MACHINES)
    require_within("operations of an order", operations, MOST_OPERATIONS)
    require_within("operations in all", jobs * operations, MOST_OPERATIONS)
    require_within("choices", choices, min(machines, _MOST_MODES // (jobs * operations)))
    draw = random.Random(seed)

    def modes() -> list[tuple[int, int]]:
        shortest = draw.randint(2, 66)
        eligible = sorted(draw.sample(range(machines), draw.randint(1, choices)))
        return [(machine, draw.randint(shortest, shortest * 3 // 2)) for machine in eligible]

    routings = [[modes() for _ in range(operations)] for _ in range(jobs)]
    return plain_shop(f"Flexible {jobs} x {machines}, seed {seed}", machines, routings)


def require_within(what: str, count: int, most: int) -> None:
    if not 1 <= count <= most:
        raise InputError(f"A shop with {count:,} {what} cannot be made. Choose from 1 to {most:,}.")


def _uniform(seed: int) -> Iterator[float]:
    """Lehmer's generator with the multiplier 16807, as Taillard used it."""
    while True:
        seed = seed * 16807 % _MODULUS
        yield seed / _MODULUS
