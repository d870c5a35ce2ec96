"""Simulates every pair of k1 and k2 in a situation, on the same orders."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import product
from statistics import fmean

import numpy as np

from workbench.engine.jit import Array
from workbench.simulation.building import world_of
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario
from workbench_atcs_dqn.content import Content, Pair, Situation, Sweep
from workbench_atcs_dqn.watching import ATCS

_FIRST_REPLICATION = 10**6
"""Far past those of `simulate`, which so never judges a policy on the orders that it learned on."""

_USUAL = Pair(2, 1)
_REACH = 1.2
"""How far, in steps of the grid, the fit around the best pair gives weight."""

_RUNS_DESCRIBED = 4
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
    sweep, done = content.sweep, situation.replications

    def run(pair: Pair, replication: int = done) -> dict[str, float]:
        simulation = Simulation(scenario, seed, _FIRST_REPLICATION + replication, should_stop)
        simulation.use(ATCS, k1=pair.k1, k2=pair.k2)
        simulation.advance()
        return simulation.kpis()

    world_of(scenario)  # Built once here, and not by every thread.
    costs = [kpis[content.figure] for kpis in pool.map(run, _pairs_of(sweep))]
    means = np.reshape(costs, (len(sweep.k1_values), -1))
    if done:
        means = (done * np.array(situation.means) + means) / (done + 1)
    pair = best_pair(content, means)
    runs = list(pool.map(partial(run, pair), range(min(done + 1, _RUNS_DESCRIBED))))
    if should_stop():
        return False
    situation.means, situation.replications = means.tolist(), done + 1
    situation.k1, situation.k2, situation.cost = *pair, float(means[sweep.cell_of(pair)])
    for name in _DESCRIBED:
        setattr(situation, name, fmean(kpis[name] for kpis in runs))
    return True


def best_pair(content: Content, means: Array) -> Pair:
    pairs = _pairs_of(content.sweep)
    if content.preset == "strong" and min(means.shape) >= 3 and np.ptp(means) > 0:
        return _fitted(np.log(pairs), means)
    # Of equal pairs, as when no order is ever late, the nearest to the rule's usual one.
    distances = np.abs(np.log(np.divide(pairs, _USUAL))).sum(axis=1)
    return pairs[np.lexsort((distances, means.ravel()))[0]]


def _pairs_of(sweep: Sweep) -> list[Pair]:
    return [Pair(*each) for each in product(sweep.k1_values, sweep.k2_values)]


def _fitted(logs: Array, means: Array) -> Pair:
    """The least of a quadratic in log k1 and log k2, fitted around the best of the table.

    Neighbours there differ by less than their noise, so which is the very least is mere luck.
    """
    padded = np.pad(means, 1, mode="edge")
    rows = padded[:-2] + 2 * padded[1:-1] + padded[2:]
    smoothed = rows[:, :-2] + 2 * rows[:, 1:-1] + rows[:, 2:]
    cells = np.indices(means.shape).reshape(2, -1).T
    offsets = cells - cells[smoothed.argmin()]
    weights = np.exp(-((offsets / _REACH) ** 2).sum(axis=1) / 4)
    fit = np.linalg.lstsq(_terms(logs) * weights[:, None], means.ravel() * weights, rcond=None)[0]
    around = logs[np.abs(offsets).max(axis=1) <= 1]
    axes = np.linspace(around.min(axis=0), around.max(axis=0), 25).T
    candidates = np.array(list(product(*axes)))
    least = np.exp(candidates[(_terms(candidates) @ fit).argmin()])
    return Pair(*(float(f"{k:.2g}") for k in least))


def _terms(logs: Array) -> Array:
    x, y = logs.T
    return np.column_stack([np.ones_like(x), x, y, x * x, x * y, y * y])
