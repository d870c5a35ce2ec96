"""Draws the failures that a policy is trained and tested on."""

import numpy as np

from workbench.model.events import Breakdown
from workbench.model.timeline import Timeline


def failure_of(
    timeline: Timeline, seed: int, episode: int, shares: tuple[float, float]
) -> Breakdown:
    """Any machine, at any time left in the plan, for a share of that time between the two given.

    Each episode has its own stream, so a training is the same however it is split up.
    """
    random, shop = np.random.default_rng([seed, episode]), timeline.shop
    span = max(timeline.makespan - shop.now, 1)
    return Breakdown(
        time=shop.now + int(random.integers(span)),
        machine=shop.machines[random.integers(len(shop.machines))].id,
        duration=max(1, round(span * random.uniform(*shares))),
    )
