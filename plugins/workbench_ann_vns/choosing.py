"""From the state of a shop, through the network, to the parameters of a search."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from workbench import Shop
from workbench.engine.decoding import vns
from workbench.engine.flatten import flatten
from workbench.engine.jit import Array
from workbench.learning.network import Network, new_network, predict
from workbench.model.objective import Objective
from workbench.simulation import tuned_search
from workbench.simulation.replanning import Replanner
from workbench.simulation.replication import Simulation
from workbench.simulation.tuned_search import RANDOM_PLANS, Situation, random_value
from workbench_ann_vns.content import INPUTS, OUTPUTS, Content, Inputs

_INPUT_NAMES = (
    *tuned_search.FIGURE_NAMES,
    "the variance of those times",
    "the value of a random plan",
    "the mean time to a due date, in ticks,",
)


def inputs_of(situation: Situation, misc: float) -> Inputs:
    return situation.orders, situation.mean_time, situation.variance, misc, situation.due_in


def fresh_network(content: Content, seed: int) -> Network:
    sizes, random = (INPUTS, content.hidden, OUTPUTS), np.random.default_rng(seed)
    rate = content.learning_rate
    return new_network(
        sizes, random, hidden="sigmoid", output="sigmoid", optimiser="descent", rate=rate
    )


class Scale:
    """Maps each column's range to 0 to 1, and clamps what lies outside."""

    def __init__(self, columns: Array) -> None:
        self.least, self.most = columns.min(0), columns.max(0)
        self.table = self.down(columns)

    def down(self, values: Array) -> Array:
        spans = np.where(self.most > self.least, self.most - self.least, np.inf)
        return ((values - self.least) / spans).clip(0, 1)

    def up(self, shares: Array) -> Array:
        return self.least + shares * (self.most - self.least)


class Chooser:
    """For one thread."""

    def __init__(self, content: Content) -> None:
        self._content = content
        inputs, outputs = (np.array(each, float) for each in zip(*content.rows, strict=True))
        if content.table == "search":  # whose efforts go up by doubling
            outputs[:, :2] = np.log(outputs[:, :2])
        self.inputs, self.outputs = Scale(inputs), Scale(outputs)
        self.network = fresh_network(content, 0)
        self.network.weights[:] = content.weights

    def choose(self, situation: Situation, misc: float, random: np.random.Generator) -> vns.Tuning:
        """Its dr is in `unit_of`."""
        if self._content.choices == "random":
            shares = random.choice(self.outputs.table)
        else:
            inputs = np.array(inputs_of(situation, misc))
            shares = predict(self.network, self.inputs.down(inputs))
        loops, steps, dr = self.outputs.up(shares).tolist()
        if self._content.table == "search":
            loops, steps = np.exp([loops, steps]).tolist()
        else:
            dr = tuned_search.paper_threshold(dr, "plan_value", situation)
        return vns.Tuning(round(loops), round(steps), dr)


@dataclass(frozen=True)
class ByNetwork:
    content: Content

    def drive(self, simulation: Simulation) -> None:
        planner, chooser = Replanner(simulation), Chooser(self.content)
        random = np.random.default_rng([simulation.seed, simulation.replication, 2])
        searches = tuned_search.Searches(planner, self.content.start == "random")
        for situation in tuned_search.with_a_choice(planner):
            value = random_value(planner.flat, simulation.now, self.content.objective, random)
            searches.follow(chooser.choose(situation, value, random), situation, RANDOM_PLANS)
        searches.close()


def tune(
    content: Content, shop: Shop, objective: Objective, notify: Callable[[str], None]
) -> dict[str, float]:
    flat, chooser, random = flatten(shop), Chooser(content), np.random.default_rng(0)
    situation = tuned_search.situation_of(flat, shop.now)
    value = random_value(flat, shop.now, content.objective, random)
    figures = inputs_of(situation, value), chooser.inputs.least, chooser.inputs.most
    ranges = dict(zip(_INPUT_NAMES, zip(*figures, strict=True), strict=True))
    if all(job.due is None for job in shop.jobs):
        del ranges[_INPUT_NAMES[-1]]
    for doubt in tuned_search.doubts(content.objective, objective, ranges):
        notify(doubt)
    tuning = tuned_search.in_ticks(chooser.choose(situation, value, random), objective, situation)
    return tuned_search.solver_parameters(tuning, with_loops=content.table == "paper")
