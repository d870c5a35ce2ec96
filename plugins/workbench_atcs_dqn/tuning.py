"""k1 and k2 for a real shop as it stands."""

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from workbench.engine.jit import Array
from workbench.learning.dqn import best_action
from workbench.model.fields import SECONDS_PER_TICK
from workbench.model.objective import Objective
from workbench.model.policy import Policy
from workbench.model.shop import Job, Shop
from workbench_atcs_dqn.choices import Choices
from workbench_atcs_dqn.content import FIGURE_NAMES, Content, Pair, Situation, content_of, mix_label
from workbench_atcs_dqn.parameters import AtcsDqnParameters
from workbench_atcs_dqn.steering import network_of
from workbench_atcs_dqn.watching import View

_FAR_MIX = 0.25
"""The share of the orders that would have to change family."""


def pair_for(
    policy: Policy, shop: Shop, objective: Objective, notify: Callable[[str], None]
) -> Pair:
    content, chooser = content_of(policy), AtcsDqnParameters(**policy.parameters).policy
    choices, network = Choices(content), network_of(content)
    now = max(shop.now, min(job.release for job in shop.jobs))
    present = [job for job in shop.jobs if job.release <= now]
    counts = Counter(job.family or "" for job in shop.jobs)
    mix = np.array([counts[family] for family in content.families], float)
    mix = mix / mix.sum() if mix.any() else np.array(content.sweep.situations[0].mix)
    near = choices.look_up.nearest(mix, "work_in_process", len(present))
    if doubts := list(_doubts(content, shop, mix, near, len(present))):
        notify(
            f'This shop lies outside what the policy met in "{policy.trained_on}": '
            f"{'; '.join(doubts)}. Its k1 and k2 are a guess here."
        )
    if content.figure not in objective.weights:
        notify(f"The policy was trained for {FIGURE_NAMES[content.figure]}, not this objective.")
    if chooser == "static":
        return content.sweep.situations[0].pair
    if chooser == "agent" and network is None:
        notify("The policy has no trained agent, so its look-up sets k1 and k2.")
    view = _view_of(shop, content, present, now, mix, near)
    state, pairs, allowed = choices.at(view, near.pair)
    if chooser == "random":
        return pairs[np.random.default_rng(policy.seed).choice(np.flatnonzero(allowed))]
    if chooser == "agent" and network:
        return pairs[best_action(network, state, allowed)[0]]
    return near.pair


def _view_of(
    shop: Shop, content: Content, present: list[Job], now: int, mix: Array, near: Situation
) -> View:
    """A shop has no past, so last week's figures are those of the nearest situation."""
    scale = 1.0
    if shop.time_unit and content.time_unit:
        scale = SECONDS_PER_TICK[shop.time_unit] / SECONDS_PER_TICK[content.time_unit]
    queued = dict.fromkeys(content.machines, 0.0)
    for job in present:
        modes = job.operations[0].allowed_modes
        for mode in modes:
            if mode.machine in queued:
                queued[mode.machine] += scale * mode.duration / len(modes)
    overdue = sum(job.weight * max(0, now - job.due) for job in present if job.due is not None)
    return View(
        utilisation=np.full(len(content.machines), near.utilisation),
        load=near.utilisation,
        queued_work=np.array([queued[name] for name in content.machines]),
        mix=mix,
        present=len(present),
        overdue=scale * overdue / len(present),
        recent_cost=near.cost,
        long_run_cost=near.cost,
    )


def _doubts(
    content: Content, shop: Shop, mix: Array, near: Situation, present: int
) -> Iterator[str]:
    if {machine.id for machine in shop.machines} != set(content.machines):
        yield "it has other machines"
    if (shop.time_unit is None) != (content.time_unit is None):
        yield "only one of the two has a time unit"
    families = set(content.families)
    if new := sum((job.family or "") not in families for job in shop.jobs):
        yield f"{new:,} of its {len(shop.jobs):,} orders are of other families"
    if np.abs(mix - near.mix).sum() / 2 > _FAR_MIX:
        yield f"its mix is {mix_label(mix.tolist())}, and the nearest was {mix_label(near.mix)}"
    if content.agent and not content.agent.present[0] <= present <= content.agent.present[1]:
        fewest, most = content.agent.present
        yield f"its released orders number {present:,}, against {fewest:,} to {most:,}"
