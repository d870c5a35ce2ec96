"""The double loop. An episode builds one plan: from nothing, or from the start of a stored one."""

import math

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.decoding.genes import SOONEST
from workbench.engine.decoding.ranking import RANKS, WORST, Goal, compare, copy_rank, evaluate
from workbench.engine.jit import Array, Record, helper, inlined, kernel
from workbench.learning.dqn import Dqn, learn
from workbench_dldqn.agent import NETWORK, Agent, Settings
from workbench_dldqn.decisions import close_decision, next_contender, next_job
from workbench_dldqn.floor import clear, place
from workbench_dldqn.guides import critical_cut, store, withdraw

_MISSED, _MAKESPAN = 0, 4  # levels of a rank

_EPSILON_DECAY = 0.98
_LAST_SHARE_OF_TOLERANCE = 0.3

# Learning costs about as much as building. Once the network is good, few episodes keep it so.
_EPISODES_THAT_ALL_TEACH = 2000
_TEACH_EVERY = 8
_DECISIONS_FOR_A_BATCH = 64
_STEPS_TO_HALVE_THE_RATE = 500
_LEAST_SHARE_OF_RATE = 1 / 30


@kernel
def run_episodes(flat: FlatShop, goal: Goal, settings: Settings, agent: Agent, count: int) -> int:
    counters, stream, operations = agent.counters[0], agent.dqn.stream, len(flat.operations)
    for _ in range(count):
        mu = settings.mu * settings.mu_decay ** float(counters.episodes)
        if counters.given:
            counters.given = False
            slot, guide, cut = 0, agent.guides[0], operations
        elif counters.stored == 0 or fraction(stream) < mu:
            counters.explorations += 1
            slot, guide, cut = _vacancy(settings, counters, agent.ranks), agent.contest.blank, 0
        else:
            slot = below(stream, counters.stored)
            guide, cut = agent.guides[slot], below(stream, operations)
            if not settings.as_in_paper:
                cut = critical_cut(guide, operations, agent.ranks[slot, _MAKESPAN], stream)
        _begin(settings, agent, guide, agent.ranks[slot, _MAKESPAN])
        _build(flat, settings, agent, cut)
        if counters.learns:
            _learn(agent.dqn, settings.learning_rate, counters.decisions)
        _consider(flat, goal, settings, agent, slot)
        counters.episodes += 1
        counters.progress = min(counters.progress + counters.pace, 1.0)
        if counters.stored > _room(settings, counters.progress):
            _drop_worst(counters, agent.guides, agent.ranks)
    return count


@inlined
def _begin(settings: Settings, agent: Agent, guide: Array, makespan: float) -> None:
    counters = agent.counters[0]
    for index in range(len(guide)):
        agent.guide[index] = guide[index]
    teaches = counters.episodes < _EPISODES_THAT_ALL_TEACH or counters.episodes % _TEACH_EVERY == 0
    counters.learns = teaches and settings.policy == NETWORK
    counters.epsilon = max(settings.epsilon, _EPSILON_DECAY ** float(counters.episodes))
    counters.must_deviate = guide[0].mode >= 0
    counters.guides_makespan, counters.decisions = makespan, 0


@helper
def _build(flat: FlatShop, settings: Settings, agent: Agent, cut: int) -> None:
    """Follows the guide up to the cut, and the policy from there."""
    floor, guide, first_left = agent.floor, agent.guide, cut
    clear(flat, floor)
    for step in range(len(flat.operations)):
        if step < cut:
            op, mode = guide[step].op, guide[guide[step].op].mode
        elif settings.as_in_paper:
            op, mode = next_job(flat, settings, agent), SOONEST
        else:
            op, mode = next_contender(flat, settings, agent)
            first_left = withdraw(flat, floor, guide, op, first_left)
        place(flat, floor, op, mode)
    close_decision(settings, agent, float(floor.tally[0].makespan), True)


@inlined
def _learn(dqn: Dqn, first_rate: float, decisions: int) -> None:
    optimiser = dqn.network.optimiser[0]
    share = max(1 / (1 + optimiser.steps / _STEPS_TO_HALVE_THE_RATE), _LEAST_SHARE_OF_RATE)
    optimiser.rate = first_rate * share
    for _ in range(1 + decisions // _DECISIONS_FOR_A_BATCH):
        learn(dqn)


@inlined
def _consider(flat: FlatShop, goal: Goal, settings: Settings, agent: Agent, slot: int) -> None:
    """Stores the new plan if it is good enough beside the one in that slot."""
    counters, rival = agent.counters[0], agent.ranks[slot]
    share = 1 - (1 - _LAST_SHARE_OF_TOLERANCE) * counters.progress
    heat = settings.tolerance * share * agent.contest.unit
    longest = rival[_MAKESPAN] - heat * math.log(1 - fraction(agent.dqn.stream))
    if agent.floor.tally[0].makespan > longest and not rival[_MISSED]:
        return
    evaluate(flat, goal, agent.judge, agent.floor.genes, agent.rank)
    if agent.rank[_MISSED] > rival[_MISSED]:
        return
    if settings.as_in_paper:  # where a new plan joins the one that it came from
        if agent.rank[_MISSED] == rival[_MISSED] and agent.rank[_MAKESPAN] == rival[_MAKESPAN]:
            return
        slot = _vacancy(settings, counters, agent.ranks)
    store(flat, agent.floor, agent.guides[slot])
    copy_rank(agent.rank, agent.ranks[slot])
    counters.stored = max(counters.stored, slot + 1)


@inlined
def _room(settings: Settings, progress: float) -> int:
    """Our set shrinks to one plan, so that the end of the budget goes to the best."""
    if settings.as_in_paper:
        return settings.stored
    return int(settings.stored ** (1 - progress) + 0.5)


@inlined
def _vacancy(settings: Settings, counters: Record, ranks: Array) -> int:
    stored = counters.stored
    return stored if stored < _room(settings, counters.progress) else _worst(ranks, stored)


@helper
def _worst(ranks: Array, stored: int) -> int:
    worst = 0
    for slot in range(1, stored):
        if compare(ranks[slot], ranks[worst], RANKS) > 0:
            worst = slot
    return worst


@inlined
def _drop_worst(counters: Record, guides: Array, ranks: Array) -> None:
    worst, last = _worst(ranks, counters.stored), counters.stored - 1
    for index in range(guides.shape[1]):
        guides[worst, index] = guides[last, index]
    for level in range(RANKS):
        ranks[worst, level] = ranks[last, level]
        ranks[last, level] = WORST
    counters.stored = last
