"""What the agent of each preset sees, and the pairs between which it chooses."""

import math
from typing import NamedTuple

import numpy as np

from workbench.engine.jit import Array
from workbench_atcs_dqn.content import ACTIONS, Content, LookUp, Pair, Situation
from workbench_atcs_dqn.parameters import LEAST_K, MOST_K
from workbench_atcs_dqn.watching import View

_PAPER_MOVES = ((0, 0), (1, 0), (-1, 0), (0, 0.1), (0, -0.1))
_STRONG_FACTORS = ((1, 1), (2.5, 1), (1 / 2.5, 1), (1, 1.6), (1, 1 / 1.6))
_ALL = np.ones(ACTIONS, bool)


class Choice(NamedTuple):
    state: Array
    pairs: list[Pair]  # for each action; the first changes nothing
    allowed: Array


def usual_cost(situation: Situation) -> float:
    """Of an order, as a unit of measure: so never 0."""
    return max(situation.cost, 0.01 * situation.flow_time, 1e-9)


class Choices:
    def __init__(self, content: Content) -> None:
        self._is_paper, self._home = content.preset == "paper", content.sweep.situations[0]
        self.look_up = LookUp(content.sweep)

    def situation(self, view: View) -> Situation:
        load = float(view.utilisation.mean()) if self._is_paper else view.load
        return self.look_up.nearest(view.mix, "utilisation", load)

    def at(self, view: View, pair: Pair) -> Choice:
        """`pair` is the one in use."""
        return self._stepwise(view, pair) if self._is_paper else self._around_look_up(view)

    def _stepwise(self, view: View, pair: Pair) -> Choice:
        home = self._home
        costs = np.array([view.long_run_cost, view.recent_cost]) / usual_cost(home)
        scalars = [pair.k1 / 10, pair.k2, *np.log1p(costs), self._crowding(view)]
        state = np.concatenate([view.utilisation, self._queues(view), view.mix, scalars])
        pairs = [Pair(round(pair.k1 + a, 6), round(pair.k2 + b, 6)) for a, b in _PAPER_MOVES]
        # Each limit binds only the move towards it, as a swept pair may lie outside them.
        limits = (pairs[1].k1 <= 10, pairs[2].k1 >= 1, pairs[3].k2 <= 1.01, pairs[4].k2 >= 0.01)
        return Choice(state, pairs, np.array([True, *limits]))

    def _around_look_up(self, view: View) -> Choice:
        home, near, queues = self._home, self.situation(view), self._queues(view)
        # Few inputs, each near 0 in the usual shop: the rewards are too noisy for more.
        state = [
            math.log(near.k1 / home.k1) / 2,
            math.log(near.k2 / home.k2),
            float(np.square(home.mix).sum() - view.mix @ view.mix) * 5,
            (near.changeover_share - home.changeover_share) * 30,
            (view.utilisation.mean() - home.utilisation) * 10,
            self._crowding(view) * 1.5,
            queues.mean() * 2 - 1,
            queues.max() - 1,
            math.log1p(view.overdue / usual_cost(home)) - 0.5,
            math.log1p(view.recent_cost / usual_cost(home)) - 0.5,
        ]
        pairs = [Pair(_within(near.k1 * a), _within(near.k2 * b)) for a, b in _STRONG_FACTORS]
        return Choice(np.array(state), pairs, _ALL)

    def _crowding(self, view: View) -> float:
        return math.log((view.present + 1) / (self._home.work_in_process + 1))

    def _queues(self, view: View) -> Array:
        return np.log1p(view.queued_work / max(self._home.flow_time / 10, 1e-9))


def _within(k: float) -> float:
    return min(max(round(k, 6), LEAST_K), MOST_K)
