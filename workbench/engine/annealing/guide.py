"""The number that the annealing lowers, and the ranking by which the best plan is kept."""

from workbench.engine.annealing.state import (
    DISTURBANCE,
    EXCESS,
    FIGURES,
    FIRST_TIE,
    FLOW_TIME,
    LAST_TIE,
    MAKESPAN,
    NOW,
    PINS,
    PRESSURE,
    RANKS,
    SLOPES,
    TARDINESS,
    VALUE,
    VIOLATION,
    Chain,
    Goal,
)
from workbench.engine.archive import claim_slot
from workbench.engine.jit import Array, Record, helper, inlined

_ROUNDING = 1e-10
"""Running sums of floats drift. Figures this close, relatively, are equal."""


@helper
def _dot(factors: Array, figures: Array) -> float:
    total = 0.0
    for figure in range(FIGURES):
        total += factors[figure] * figures[figure]
    return total


@inlined
def guide_value(goal: Goal, figures: Array) -> float:
    total = _dot(goal.factors, figures)
    for row in range(goal.settings[0].row_count):
        total += goal.penalties[row] * max(0.0, _dot(goal.rows[row], figures) - goal.caps[row])
    return total


@inlined
def update_slopes(goal: Goal, chain: Chain) -> None:
    """The guide is convex in the figures, so these slopes never overstate a rise."""
    slopes = chain.figures[SLOPES]
    for figure in range(FIGURES):
        slopes[figure] = goal.factors[figure]
    for row in range(goal.settings[0].row_count):
        if _dot(goal.rows[row], chain.figures[NOW]) > goal.caps[row]:
            for figure in range(FIGURES):
                slopes[figure] += goal.penalties[row] * goal.rows[row, figure]


@inlined
def job_pressure(settings: Record, job: Record, end: int) -> float:
    """Tells apart plans of equal makespan, or with equally many late orders.

    Every order that ends after a target counts, not only the last. And lateness counts most where
    it is small, since those are the orders that can be saved.
    """
    pressure = settings.overshoot_slope * max(0.0, end - settings.target)
    if settings.lateness_weight and end > job.due:
        late = end - job.due
        pressure += settings.lateness_weight * late / (late + 8 * settings.typical_duration)
    return pressure


@helper
def job_slope(settings: Record, slopes: Array, job: Record, end: int) -> float:
    """What the last tick before that end costs, makespan aside."""
    pressure = job_pressure(settings, job, end) - job_pressure(settings, job, end - 1)
    tardiness = job.weight * (end > job.due)
    return (
        slopes[PRESSURE] * pressure
        + slopes[TARDINESS] * tardiness
        + slopes[FLOW_TIME] * settings.job_share
    )


@inlined
def excess_of(goal: Goal, figures: Array) -> float:
    """Over the user's limits."""
    total = 0.0
    for row in range(goal.settings[0].limit_count):
        excess = _dot(goal.rows[row], figures) - goal.caps[row]
        if excess > _ROUNDING:
            total += excess
    return total


@inlined
def beats_best(goal: Goal, chain: Chain) -> bool:
    """If so, its rank is now the best's."""
    figures, rank, best = chain.figures[NOW], chain.ranks[1], chain.ranks[0]
    rank[PINS], rank[EXCESS] = figures[VIOLATION], excess_of(goal, figures)
    rank[VALUE] = _dot(goal.value_factors, figures)
    rank[FIRST_TIE], rank[FIRST_TIE + 1] = figures[TARDINESS], figures[MAKESPAN]
    rank[LAST_TIE] = figures[DISTURBANCE]
    for level in range(RANKS):
        if abs(rank[level] - best[level]) > _ROUNDING * abs(best[level]) + 1e-9:
            if rank[level] > best[level]:
                return False
            for lower in range(level, RANKS):
                best[lower] = rank[lower]
            return True
    return False


@inlined
def catch_if_unbeaten(goal: Goal, chain: Chain) -> None:
    archive, figures = chain.archive, chain.figures[NOW]
    if len(goal.axes) == 0 or figures[VIOLATION] or excess_of(goal, figures):
        return
    for axis in range(len(goal.axes)):
        archive.candidate[axis] = figures[goal.axes[axis]]
    slot = claim_slot(archive.candidate, archive.points, archive.states)
    if slot >= 0:
        for op in range(archive.modes.shape[1]):
            node = chain.nodes[op]
            archive.modes[slot, op] = node.mode
            archive.starts[slot, op], archive.ends[slot, op] = node.start, node.end
