"""The search as compiled callers use it."""

import numpy as np

from workbench.engine.decoding import vns
from workbench.engine.decoding.ranking import VALUE, goal_of
from workbench.engine.decoding.variation import randomise
from workbench.engine.flatten import flatten
from workbench.engine.jit import kernel
from workbench.formats.generator.classic import taillard_shop
from workbench.model.objective import Objective

SHOP = taillard_shop(6, 5, 1, 2)
GOAL = goal_of(SHOP, Objective({"makespan": 1}), waits=False)
TUNING = vns.Tuning(n=10, q_max=50, dr=4.0)


@kernel
def _search(flat, goal, tuning, walk, evaluations_at_a_time):
    randomise(flat, walk.genes[vns.INCUMBENT], walk.stream)
    vns.begin(flat, goal, walk)
    total, done = 1, evaluations_at_a_time
    while done == evaluations_at_a_time:
        done = vns.resume(flat, goal, tuning, walk, evaluations_at_a_time)
        total += done
    return total


def outcome(walk, tuning=TUNING, at_a_time=10**9):
    walk.stream[0] = 1
    total, counters = _search(flatten(SHOP), GOAL, tuning, walk, at_a_time), walk.counters[0]
    assert total == counters["evaluations"]
    return total, counters["improved_in"], walk.judge.best_rank[VALUE]


def walk_for(shop):
    return vns.new_walk(flatten(shop), False, np.random.default_rng(0))


def test_it_resumes_where_it_left_off():
    assert outcome(walk_for(SHOP), at_a_time=7) == outcome(walk_for(SHOP))


def test_a_used_walk_of_a_larger_shop_gives_the_same_result():
    larger = taillard_shop(9, 7, 3, 4)
    walk = walk_for(larger)
    _search(flatten(larger), GOAL, TUNING, walk, 100)
    assert outcome(walk) == outcome(walk_for(SHOP))


def test_each_outer_loop_shakes_both_ways_and_again_after_a_gain():
    evaluations, improved_in, _ = outcome(walk_for(SHOP))
    shakes, rest = divmod(evaluations - 1, TUNING.q_max + 1)
    assert rest == 0 and shakes > 2 * TUNING.n
    assert 1 <= improved_in <= TUNING.n


def test_a_threshold_that_accepts_everything_is_a_worse_search():
    assert outcome(walk_for(SHOP), TUNING._replace(dr=1e9))[2] > outcome(walk_for(SHOP))[2]
