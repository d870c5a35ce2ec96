"""A policy at work: in a simulation, and on a real shop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench import Shop
from workbench.engine.decoding.vns import Tuning
from workbench.engine.flatten import flatten
from workbench.learning.q_table import QTable
from workbench.model.objective import Objective
from workbench.simulation import tuned_search
from workbench.simulation.replanning import Replanner
from workbench.simulation.replication import Simulation
from workbench.simulation.tuned_search import Searches, Situation
from workbench_rl_vns.content import Content
from workbench_rl_vns.paper import REWARDS, reward_for


class Step(NamedTuple):
    situation: Situation
    state: int
    reward: int  # the paper's
    evaluations: int


def state_of(content: Content, situation: Situation) -> int:
    return content.states.state_of(situation.orders, situation.ready_time)


def tuning_of(content: Content, action: int, situation: Situation) -> Tuning:
    """Its dr is in `unit_of`."""
    loops, steps, dr = content.actions[action]
    if content.preset == "paper":
        dr = tuned_search.paper_threshold(dr, "flow_time", situation)
    return Tuning(loops, steps, dr)


def steps(
    content: Content, planner: Replanner, searches: Searches, at_random: bool
) -> Iterator[Step]:
    """Plans at each point. With the paper's preset it learns too, which changes `content`."""
    simulation, table = planner.simulation, QTable(content.values, content.visits)
    random = np.random.default_rng([simulation.seed, simulation.replication, 2])
    best = [content.best_action(state) for state in range(content.states.size)]
    learns, last = content.preset == "paper", None
    for situation in tuned_search.with_a_choice(planner):
        state = state_of(content, situation)
        values = table.values[state]
        if learns and last:
            table.learn(last[0], last[1], last[2] + content.discount * max(values))
        if at_random or (learns and random.random() < content.epsilon):
            action = int(random.integers(len(values)))
        elif learns:
            action = int(random.choice(np.flatnonzero(np.equal(values, max(values)))))
        else:
            action = best[state]
        tuning = tuning_of(content, action, situation)
        found = searches.follow(tuning, situation)
        last = state, action, reward_for(tuning.n, found.improved_in)
        yield Step(situation, state, last[2], found.evaluations)


@dataclass(frozen=True)
class ByTable:
    content: Content

    def drive(self, simulation: Simulation) -> None:
        content, planner = self.content.model_copy(deep=True), Replanner(simulation)
        searches = Searches(planner, content.start == "random")
        counts = {f"state_{state + 1}": 0 for state in range(content.states.size)}
        counts |= {f"reward_{reward}": 0 for reward in REWARDS}
        made = 0
        for step in steps(content, planner, searches, content.choices == "random"):
            counts[f"state_{step.state + 1}"] += 1
            counts[f"reward_{step.reward}"] += 1
            made += 1
        searches.close()
        if content.census:
            for name, count in counts.items():
                simulation.figures[f"{name}_percent"] = 100 * count / max(1, made)


def tune(
    content: Content, shop: Shop, objective: Objective, notify: Callable[[str], None]
) -> dict[str, float]:
    situation = tuned_search.situation_of(flatten(shop), shop.now)
    figures = zip(tuned_search.FIGURE_NAMES, situation, content.met, strict=False)
    ranges = {name: (figure, *met) for name, figure, met in figures}
    for doubt in tuned_search.doubts(content.objective, objective, ranges):
        notify(doubt)
    if not content.points:
        notify("The policy has learned nothing yet, and takes its first action.")
    action = content.best_action(state_of(content, situation))
    if content.choices == "random":
        action = int(np.random.default_rng(0).integers(len(content.actions)))
    tuning = tuned_search.in_ticks(tuning_of(content, action, situation), objective, situation)
    return tuned_search.solver_parameters(tuning, with_loops=content.preset == "paper")
