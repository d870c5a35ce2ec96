"""Regret of the learned choice of repair, on failures not seen in training.

    python tests/benchmarks/repair_choice.py ../shared/shops/mk??-energy.json

For each shop and weight it makes a plan, tries all three repairs on each failure, and teaches every
kind of policy from those same trials. Regret is what the best of the three would have saved, in
percent of the plan's value. `--keep FOLDER` saves the trials, so that a long run can be split up.
"""

import argparse
import json
import time
from pathlib import Path

import numpy as np

import workbench
from workbench.model.origin import NO_PRICES
from workbench.plugin.learner import Trouble
from workbench.simulation.estimates import estimate
from workbench_q_reschedule import QParameters
from workbench_q_reschedule.choosing import choose
from workbench_q_reschedule.knowledge import REPAIRS
from workbench_q_reschedule.pupil import Pupil
from workbench_q_reschedule.trials import Outcome

POLICIES = {
    "paper preset": {"preset": "paper"},
    "means, paper's state": {"state": "paper"},
    "default": {},
}
FAILURES = {"shortest": 0.25, "longest": 0.5}
"""The paper's."""

PRICE_OF_MOVING_ALL = 0.1
"""As a share of the plan's value."""


def trials_of(pupil, count, file):
    """For each failure: the three outcomes, and the seconds that they took."""
    if file and file.exists():
        return [([Outcome(*o) for o in row], s) for row, s in json.loads(file.read_text())][:count]
    rows = []
    for episode in range(count):
        began, outcomes = time.process_time(), pupil.outcomes(episode)
        rows.append(([outcomes(action) for action in range(3)], time.process_time() - began))
    if file:
        file.write_text(json.dumps(rows))
    return rows


def measure(run, settings, trials, episodes):
    """Each way of choosing with its regret on each test failure, and the seconds of one choice."""
    tests = range(episodes, len(trials))
    regrets = {}
    for name, preset in POLICIES.items():
        pupil = Pupil(run, QParameters(episodes=episodes, **FAILURES, **settings, **preset), seed=0)
        for episode in range(episodes):
            pupil.learn(episode, trials[episode][0].__getitem__)
        costs = np.array([[pupil.cost(o) for o in outcomes] for outcomes, _ in trials[episodes:]])
        losses = (costs - costs.min(axis=1, keepdims=True)) * 100 / run.value
        policy = workbench.Policy(learner="q-reschedule", content=pupil.knowledge.model_dump())
        troubles = [
            Trouble(run.shop, run.schedule, [pupil.failure(e)], run.objective, NO_PRICES)
            for e in tests
        ]
        began = time.process_time()
        chosen = [REPAIRS.index(choose(policy, trouble, len)) for trouble in troubles]
        seconds = (time.process_time() - began) / len(tests)
        regrets[name] = losses[np.arange(len(tests)), chosen]
    regrets |= {name: losses[:, action] for action, name in enumerate(REPAIRS)}
    regrets["random"] = losses.mean(axis=1)
    regrets["best fixed, in hindsight"] = losses[:, losses.mean(axis=0).argmin()]
    return regrets, seconds


def cell(samples):
    mean, half_width = estimate(samples)
    return f"{mean:.3f} ± {half_width:.3f}"


def print_table(title, by_weight):
    columns = {
        f"w = {weight:g}": {name: np.concatenate([c[name] for c in cases]) for name in cases[0]}
        for weight, cases in by_weight.items()
    }
    names = list(next(iter(columns.values())))
    columns["all"] = {name: np.concatenate([c[name] for c in columns.values()]) for name in names}
    print(f"\n| {title} | {' | '.join(columns)} |\n|{' --- |' * (len(columns) + 1)}")
    for name in names:
        print(f"| {name} | {' | '.join(cell(c[name]) for c in columns.values())} |")
    gains = (cell(c["default"] - c["best fixed, in hindsight"]) for c in columns.values())
    print(f"| default less best fixed, paired | {' | '.join(gains)} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shops", nargs="+", type=Path)
    parser.add_argument("--weights", nargs="+", type=float, default=[1, 0.5, 0.2, 0])
    parser.add_argument("--episodes", type=int, default=1000)
    parser.add_argument("--tests", type=int, default=200)
    parser.add_argument("--steered", action="store_true", help="The repairs mind the price.")
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    tables = {}
    for path in options.shops:
        shop = workbench.read_shop(path)
        for weight in options.weights:
            objective = {"makespan": weight, "energy": 1 - weight}
            run = workbench.solve(shop, objective, solver="anneal", iterations=500_000, workers=1)
            price = PRICE_OF_MOVING_ALL * run.value / len(run.schedule.operations)
            regimes = {"no price": {}, "price on the choice": {"price": price, "steered": False}}
            if options.steered:
                regimes = {"price on the repairs too": {"price": price}}
            name = f"{path.stem}-{weight:g}{'-steered' * options.steered}.json"
            trials = trials_of(
                Pupil(run, QParameters(**FAILURES, **next(iter(regimes.values()))), seed=0),
                options.episodes + options.tests,
                options.keep and options.keep / name,
            )
            for title, settings in regimes.items():
                regrets, choosing = measure(run, settings, trials, options.episodes)
                tables.setdefault(title, {}).setdefault(weight, []).append(regrets)
            trying = np.mean([seconds for _, seconds in trials])
            times = f"a choice {choosing * 1e3:.3f} ms, all three repairs {trying * 1e3:.0f} ms"
            print(f"{path.stem}, w = {weight:g}: {times}", flush=True)
    for title, by_weight in tables.items():
        print_table(title, by_weight)


if __name__ == "__main__":
    main()
