"""The kernel that runs the variable neighbourhood search at a rescheduling point."""

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding import vns
from workbench.engine.decoding.ranking import VALUE, Goal
from workbench.engine.decoding.variation import randomise
from workbench.engine.jit import kernel


@kernel
def search(
    flat: FlatShop, goal: Goal, tuning: vns.Tuning, walk: vns.Walk, draws: int, evaluations: int
) -> tuple[int, float]:
    """Goes on for up to so many evaluations. Returns how many it did, and the mean of the draws.

    If the walk has no evaluations yet it begins: from its incumbent, or the last of so many
    random plans.
    """
    total = 0.0
    if walk.counters[0].evaluations == 0:
        for _ in range(max(draws, 1)):
            if draws:
                randomise(flat, walk.genes[vns.INCUMBENT], walk.stream)
            vns.begin(flat, goal, walk)
            total += walk.ranks[vns.INCUMBENT, VALUE]
    return vns.resume(flat, goal, tuning, walk, evaluations), total / max(draws, 1)
