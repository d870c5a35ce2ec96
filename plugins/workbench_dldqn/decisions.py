"""How the next operation is chosen, and what the replay is told about it."""

from workbench.engine.arrays import FlatShop
from workbench.engine.chance import fraction
from workbench.engine.jit import Array, helper, inlined
from workbench.learning.dqn import Dqn, best_action, random_action
from workbench.learning.replay import remember
from workbench_dldqn.agent import NETWORK, RANDOM, Agent, Settings
from workbench_dldqn.contest import INPUTS, REGRET, describe, gather
from workbench_dldqn.floor import Floor, is_open, renew_offers
from workbench_dldqn.guides import outlook

_SHARE_OF_RANDOM_DEVIATIONS = 0.5


@inlined
def next_contender(flat: FlatShop, settings: Settings, agent: Agent) -> tuple[int, int]:
    """Our way: an operation and its mode."""
    floor, contest, guide, counters = agent.floor, agent.contest, agent.guide, agent.counters[0]
    renew_offers(flat, floor)
    count, action = gather(flat, floor, contest, guide), 0
    if count > 1:
        state, expected = agent.states[counters.decisions & 1], outlook(floor, guide)
        describe(flat, floor, contest, guide, count, expected, counters.guides_makespan, state)
        for row in range(len(agent.mask)):
            agent.mask[row] = row < count
        close_decision(settings, agent, expected, False)
        epsilon = counters.epsilon
        if counters.must_deviate:  # or else a good policy would only build the same plan again
            agent.mask[0] = counters.must_deviate = False
            epsilon = max(epsilon, _SHARE_OF_RANDOM_DEVIATIONS)
        action = counters.action = _choose(settings.policy, agent.dqn, state, agent.mask, epsilon)
        counters.charge = settings.slack_price * state[action * INPUTS + REGRET]
        counters.decisions += 1
    offer = floor.offers[contest.offers[action]]
    return offer.op, offer.mode


@helper
def next_job(flat: FlatShop, settings: Settings, agent: Agent) -> int:
    """The paper's way: any job, whose next operation it returns."""
    floor, counters, mask = agent.floor, agent.counters[0], agent.mask
    state, makespan = agent.states[counters.decisions & 1], float(floor.tally[0].makespan)
    if settings.policy == NETWORK:
        describe_jobs(flat, floor, agent.contest.blank, state)
    for job in range(len(mask)):
        mask[job] = is_open(flat, floor, job) or not settings.masked
    close_decision(settings, agent, makespan, False)
    action = _choose(settings.policy, agent.dqn, state, mask, counters.epsilon)
    if not is_open(flat, floor, action):
        # To the learner this ends the episode. The plan goes on with a random job.
        if counters.learns:
            scale = settings.bound if settings.papers_reward else agent.contest.unit
            remember(agent.dqn.replay, state, action, -makespan / scale, state, mask, True)
        for job in range(len(mask)):
            mask[job] = is_open(flat, floor, job)
        action = random_action(mask, agent.dqn.stream)
    counters.action = action
    counters.decisions += 1
    return floor.decoder.jobs[action].next


@inlined
def describe_jobs(flat: FlatShop, floor: Floor, blank: Array, state: Array) -> None:
    """Writes PO and then POA, by the paper's equations 3 and 4."""
    jobs, all_done = len(flat.jobs), 0.0
    for index in range(jobs):
        done = left = 0.0
        for op in range(flat.jobs[index].first, flat.jobs[index].last + 1):
            if floor.is_placed[op]:
                done += flat.modes[floor.genes[op].mode].duration
            else:
                left += blank[op].length
        state[index], state[jobs + index] = done / max(done + left, 1.0), done
        all_done += done
    for index in range(jobs):
        state[jobs + index] *= jobs / max(all_done, 1.0)


@inlined
def close_decision(settings: Settings, agent: Agent, expected: float, done: bool) -> None:
    """Rewards the latest decision, once the next state and its mask are written."""
    counters = agent.counters[0]
    if counters.learns and counters.decisions:
        reward = (counters.outlook - expected) / agent.contest.unit - counters.charge
        if settings.papers_reward:  # its Table 2, divided by the bound
            placed = agent.floor.tally[0].placed
            reward = settings.bound / max(expected, 1.0) if done else placed / settings.bound
        turn = counters.decisions & 1
        before, after = agent.states[1 - turn], agent.states[turn]
        remember(agent.dqn.replay, before, counters.action, reward, after, agent.mask, done)
    counters.outlook = expected


@inlined
def _choose(policy: int, dqn: Dqn, state: Array, mask: Array, epsilon: float) -> int:
    if policy == RANDOM or fraction(dqn.stream) < epsilon:
        return random_action(mask, dqn.stream)
    if policy == NETWORK:
        return best_action(dqn.network, state, mask)[0]
    best = 0 if mask[0] else 1
    for row in range(len(mask)):
        if mask[row] and state[row * INPUTS + REGRET] < state[best * INPUTS + REGRET]:
            best = row
    return best
