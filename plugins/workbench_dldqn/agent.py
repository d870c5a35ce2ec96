"""What one worker holds: its network, its stored plans, and the episode under way."""

from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.ranking import RANKS, WORST, Judge, new_judge
from workbench.engine.jit import Array
from workbench.learning.dqn import Dqn, new_dqn
from workbench.learning.network import ACTIVATIONS, new_network
from workbench_dldqn.contest import INPUTS, MOST_CONTENDERS, Contest, new_contest
from workbench_dldqn.floor import Floor, new_floor
from workbench_dldqn.guides import blank_guide

POLICIES = ("network", "random", "rule")
NETWORK, RANDOM, RULE = range(3)

_HIDDEN = (16,)
_PAPERS_HIDDEN = (24, 24, 24, 24, 24, 2)


class Settings(NamedTuple):
    as_in_paper: bool  # its state and actions, and its way of storing plans
    policy: int
    mu: float
    mu_decay: float
    epsilon: float
    stored: int
    tolerance: float
    learning_rate: float
    slack_price: float
    masked: bool
    papers_reward: bool
    bound: float  # on the makespan


_COUNTERS = np.dtype(
    [
        ("episodes", "i8"),
        ("explorations", "i8"),
        ("stored", "i8"),
        ("progress", "f8"),  # the share of the budget that is used
        ("pace", "f8"),  # what an episode adds to it
        ("given", "?"),  # the first guide is a starting plan, which is yet to be built
        # Of the episode under way.
        ("learns", "?"),
        ("must_deviate", "?"),
        ("epsilon", "f8"),
        ("guides_makespan", "f8"),
        ("decisions", "i8"),
        ("action", "i8"),  # the latest
        ("outlook", "f8"),  # before that action
        ("charge", "f8"),  # for the slack that it used up
    ],
    align=True,
)


class Agent(NamedTuple):
    dqn: Dqn
    floor: Floor
    contest: Contest
    judge: Judge
    guides: Array  # the exploitation set
    ranks: Array
    guide: Array  # the episode's own copy
    rank: Array
    states: Array  # two rows, which decisions use in turn
    mask: Array
    counters: Array


def new_agent(flat: FlatShop, settings: Settings, random: np.random.Generator) -> Agent:
    blank, dqn = blank_guide(flat), _new_dqn(len(flat.jobs), settings, random)
    return Agent(
        dqn=dqn,
        floor=new_floor(flat),
        contest=new_contest(flat, blank),
        judge=new_judge(flat, fills_gaps=True),
        guides=np.tile(blank, (settings.stored, 1)),
        ranks=np.full((settings.stored, RANKS), WORST),
        guide=blank.copy(),
        rank=np.zeros(RANKS),
        states=np.zeros((2, dqn.replay.states.shape[1]), np.float32),
        mask=np.zeros(dqn.replay.next_masks.shape[1], np.bool_),
        counters=np.zeros(1, _COUNTERS),
    )


def _new_dqn(jobs: int, settings: Settings, random: np.random.Generator) -> Dqn:
    if settings.as_in_paper:
        network, rows = new_network((2 * jobs, *_PAPERS_HIDDEN, jobs), random), 1
        # As ReLUs, the two units of the last hidden layer could both die, and hide the state.
        network.layers["activation"][-2] = ACTIVATIONS.index("linear")
    else:
        network, rows = new_network((INPUTS, *_HIDDEN, 1), random), MOST_CONTENDERS
    return new_dqn(
        network, random, capacity=5000, discount=0.9, batch=16, target_every=100, rows=rows
    )
