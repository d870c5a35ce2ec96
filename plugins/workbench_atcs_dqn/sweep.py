"""Simulates every pair of k1 and k2 in a situation, on the same orders."""

from collections.abc import Callable
from concurrent.futures import Executor
from itertools import product

import numpy as np

from workbench.engine.jit import Array
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario
from workbench_atcs_dqn.content import Content, Situation
from workbench_atcs_dqn.watching import ATCS

_FIRST_REPLICATION = 10**6
"""Far past those of `simulate`, which so never judges a policy on the orders that it learned on."""

_DESCRIBED = ("flow_time", "utilisation", "changeover_share", "work_in_process")


def add_replication(
    content: Content,
    situation: Situation,
    scenario: Scenario,
    seed: int,
    pool: Executor,
    should_stop: Callable[[], bool],
) -> bool:
    """False, with nothing changed, if it was stopped."""
    k1_values, k2_values = content.sweep.k1_values, content.sweep.k2_values
    done = situation.replications
    start = Simulation(scenario, seed, _FIRST_REPLICATION + done, should_stop)

    def run(pair: tuple[float, float]) -> dict[str, float] | None:
        simulation = start.copy()
        simulation.use(ATCS, k1=pair[0], k2=pair[1])
        simulation.advance()
        return None if simulation.stopped else simulation.kpis()

    pairs = list(product(k1_values, k2_values))
    runs = [kpis for kpis in pool.map(run, pairs) if kpis]
    if len(runs) < len(pairs):
        return False
    means = np.reshape([kpis[content.figure] for kpis in runs], (len(k1_values), -1))
    if done:
        means = (done * np.array(situation.means) + means) / (done + 1)
    costs = (_smoothed(means) if content.preset == "strong" else means).ravel()
    # Of equal pairs, as when no order is ever late, the nearest to the rule's usual one.
    best = int(np.lexsort((np.abs(np.log(np.divide(pairs, (2, 1)))).sum(axis=1), costs))[0])
    situation.means, situation.replications = means.tolist(), done + 1
    situation.k1, situation.k2 = pairs[best]
    situation.cost = float(means.flat[best])
    for name in _DESCRIBED:
        setattr(situation, name, (done * getattr(situation, name) + runs[best][name]) / (done + 1))
    return True


def _smoothed(means: Array) -> Array:
    """Near the best pair, neighbours differ by less than their noise: the least is mere luck."""
    padded = np.pad(means, 1, mode="edge")
    rows = (padded[:-2] + 2 * padded[1:-1] + padded[2:]) / 4
    return (rows[:, :-2] + 6 * rows[:, 1:-1] + rows[:, 2:]) / 8
