"""What the learners share that set the parameters of the search at each rescheduling point."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.decoding.figures import FIGURES, MAKESPAN, UNWEIGHTED_TARDINESS
from workbench.engine.decoding.ranking import Goal
from workbench.engine.decoding.vns import Tuning, new_walk
from workbench.engine.jit import Array
from workbench.model.errors import InputError
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective, objective_label
from workbench.simulation import searching
from workbench.simulation.replanning import Found, Replanner
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario

RANDOM_PLANS = 20
FIGURE_NAMES = ("the number of orders", "the mean time of an operation, in ticks,")
"""The first two of a `Situation`."""

_USUAL_TRIALS = 400
_MOST_WORK = 1.5e9
"""Decoded operations. They end the usual trials early in a large shop, after some minutes."""

_NO_SEARCH, _LIGHT_SEARCH = Tuning(0, 1, 0.0), Tuning(2, 50, 0.0)
_EFFORTS, _THRESHOLDS = (1 / 8, 1 / 4, 1 / 2, 1, 2, 4), (0.0, 0.15)
MIDDLE = _EFFORTS.index(1) * len(_THRESHOLDS)
"""The candidate that spends the mean effort."""

_TRIALS_IN_AN_EPISODE, _POINTS_FOR_A_TRIAL = 25, 4
_FIRST_REPLICATION = 10**6
"""Beyond those of any simulation, so that no policy is tested on the orders that it trained on."""


class Situation(NamedTuple):
    """The work that no machine has begun. An operation counts with its shortest time."""

    orders: int
    mean_time: float
    variance: float
    ready_time: float  # the mean over each order's next operation
    due_in: float  # the mean from now, or 0 without due dates


def situation_of(flat: FlatShop, now: int) -> Situation:
    left = ~flat.operations["history"]
    if not left.any():
        return Situation(1, 1.0, 0.0, 1.0, 0.0)
    times = np.minimum.reduceat(flat.modes["duration"], flat.operations["modes_from"])[left]
    jobs, nexts = np.unique(flat.operations["job"][left], return_index=True)
    dues = flat.jobs["due"][jobs]
    due_in = (dues[dues < NEVER] - now).mean() if (dues < NEVER).any() else 0
    figures = max(1, times.mean()), times.var(), times[nexts].mean(), due_in
    return Situation(len(jobs), *map(float, figures))


def random_value(flat: FlatShop, now: int, objective: str, random: np.random.Generator) -> float:
    """The mean of some random plans, with the makespan counted from now."""
    factors = np.zeros(FIGURES)
    if objective == "plan_value":
        factors[[MAKESPAN, UNWEIGHTED_TARDINESS]] = 5, 2
    else:
        factors[KPI_NAMES.index(objective)] = 1
    goal = Goal(factors, np.full(len(KPI_NAMES), np.inf), False, False, False, False)
    walk = new_walk(flat, True, random)
    mean = searching.search(flat, goal, _NO_SEARCH, walk, RANDOM_PLANS, 0)[1]
    return float(mean - factors[MAKESPAN] * now)


def unit_of(objective: str | Objective, situation: Situation) -> float:
    """What it costs if an order ends one mean operation later. 0 if no time counts."""
    factors = {objective: 1.0} if isinstance(objective, str) else objective.factors
    slopes = {"plan_value": 5, "makespan": 1, "tardiness": 1, "flow_time": 1 / situation.orders}
    return situation.mean_time * sum(f * slopes.get(name, 0) for name, f in factors.items())


def paper_threshold(dr: float, meant_for: str, situation: Situation) -> float:
    """A paper's dr in `unit_of`. It is in ticks, for operations of 20 to 100 ticks."""
    usual = situation._replace(mean_time=min(max(situation.mean_time, 20), 100))
    return dr / unit_of(meant_for, usual)


def in_ticks(tuning: Tuning, objective: str | Objective, situation: Situation) -> Tuning:
    """From one whose dr is in `unit_of`."""
    return tuning._replace(dr=round(tuning.dr * unit_of(objective, situation), 9))


def candidates(effort: int) -> list[Tuning]:
    """From an eighth of so many evaluations to four times as many."""
    tunings = []
    for share in _EFFORTS:
        # An outer loop makes about 2.4 local searches, which do well with 12 N steps each.
        steps = share * effort / 2.4
        loops = max(1, round((steps / 12) ** 0.5))
        tunings += [Tuning(loops, max(1, round(steps / loops)), dr) for dr in _THRESHOLDS]
    return tunings


def price_for(gains: Array, costs: Array, weights: Array, effort: float) -> float:
    """The least price of an evaluation at which the rows' best columns keep to the mean effort."""
    rows, low, high = np.arange(len(gains)), 0.0, float(np.ptp(gains)) + 1e-9
    for _ in range(40):
        price = (low + high) / 2
        spent = costs[rows, (gains - price * costs).argmax(1)] @ weights
        low, high = (price, high) if spent > effort * weights.sum() else (low, price)
    return high


def with_a_choice(planner: Replanner) -> Iterator[Situation]:
    """Stops at each point that needs a search. A lone order with fixed machines needs none."""
    while planner.next_point():
        flat = planner.flat
        if len(flat.jobs) == 1 and len(flat.modes) == len(flat.operations):
            planner.follow(planner.search(_NO_SEARCH).plan)
        else:
            yield situation_of(flat, planner.simulation.now)


class Searches:
    """Plans with the chosen parameters, and keeps the simulation's series and figures of them."""

    def __init__(self, planner: Replanner, from_random: bool) -> None:
        self._planner, self._from_random = planner, from_random
        self._sums, self._searches = Counter[str](), 0

    def follow(self, tuning: Tuning, situation: Situation, spent: int = 0) -> Found:
        """dr is in `unit_of`. `spent` are the evaluations that choosing took."""
        planner, simulation = self._planner, self._planner.simulation
        tuning = in_ticks(tuning, simulation.scenario.objective, situation)
        found = planner.search(tuning, self._from_random)
        planner.follow(found.plan)
        chosen = dict(zip(("N", "q_max", "dr"), tuning, strict=True))
        for name, value in chosen.items():
            simulation.record(name, value)
        self._sums.update(chosen, evaluations=found.evaluations + spent)
        self._searches += 1
        return found

    def close(self) -> None:
        figures, sums = self._planner.simulation.figures, self._sums
        figures["evaluations"] = sums["evaluations"] / max(1, self._planner.points)
        figures |= {name: sums[name] / max(1, self._searches) for name in ("N", "q_max", "dr")}


def new_episode(
    scenario: Scenario, seed: int, number: int, should_stop: Callable[[], bool], warm: bool = True
) -> Replanner:
    """A short replication. If `warm`, a light search has led it through the warm-up."""
    warm_up = min(scenario.warm_up, 400) * warm
    short = replace(scenario, jobs=warm_up + 400, warm_up=0)
    planner = Replanner(Simulation(short, seed, _FIRST_REPLICATION + number, should_stop))
    while planner.simulation.arrived < warm_up and planner.next_point():
        planner.follow(planner.search(_LIGHT_SEARCH).plan)
    return planner


def sample_points(
    scenario: Scenario, seed: int, should_stop: Callable[[], bool]
) -> Iterator[tuple[FlatShop, int, Situation]]:
    """The start of a replication, on which to show what a policy chooses."""
    planner = new_episode(scenario, seed, -1, should_stop, warm=False)
    for situation in islice(with_a_choice(planner), 150):
        yield planner.flat, planner.simulation.now, situation
        planner.follow(planner.search(_LIGHT_SEARCH).plan)


@cache
def prepare() -> None:
    """Compiles the simulation and the search."""
    product = {"id": "P", "steps": [{"machine": "M", "time": 2}]}
    keys = {"interarrival": 1, "machines": [{"id": "M"}], "products": [product]}
    list(islice(sample_points(Scenario.from_dict(keys), 0, lambda: False), 2))


def require_points(planner: Replanner) -> None:
    """Call it for an episode that had no point to learn from."""
    if planner.simulation.overloaded:
        raise InputError("The shop is overloaded: orders keep piling up. Raise interarrival.")
    if not planner.simulation.stopped:
        raise InputError("Orders hardly ever meet, so there is nothing to plan. Raise load.")


class Trial(NamedTuple):
    """Every candidate at one point."""

    position: int  # from which to go on after it
    situation: Situation
    random_value: float
    gains: list[float]  # over the plan so far, in `unit_of`
    costs: list[int]  # evaluations
    work: int


def trials(
    scenario: Scenario,
    seed: int,
    effort: int,
    from_random: bool,
    position: int,
    should_stop: Callable[[], bool],
) -> Iterator[Trial]:
    """Endless until stopped. Going on from a position plays its episode again, and so repeats."""
    tunings, (first, known) = candidates(effort), divmod(position, _TRIALS_IN_AN_EPISODE)
    for episode in count(first):
        planner, made = new_episode(scenario, seed, episode, should_stop), 0
        points = islice(with_a_choice(planner), _TRIALS_IN_AN_EPISODE * _POINTS_FOR_A_TRIAL)
        for number, situation in enumerate(points, 1):
            tried = [in_ticks(each, scenario.objective, situation) for each in tunings]
            if number % _POINTS_FOR_A_TRIAL:
                planner.follow(planner.search(tried[MIDDLE], from_random).plan)
                continue
            before = planner.search(_NO_SEARCH).value
            found = [planner.search(each, from_random) for each in tried]
            planner.follow(found[MIDDLE].plan)
            made += 1
            if (episode > first or made > known) and not should_stop():
                unit = unit_of(scenario.objective, situation)
                gains = [round((before - each.value) / unit, 4) for each in found]
                costs = [each.evaluations for each in found]
                position = episode * _TRIALS_IN_AN_EPISODE + made
                work = sum(costs) * len(planner.flat.operations)
                now, random = planner.simulation.now, np.random.default_rng([seed, position])
                value = random_value(planner.flat, now, scenario.objective, random)
                yield Trial(position, situation, value, gains, costs, work)
        if should_stop():
            return
        if not made and not position:
            require_points(planner)


def share_done(made: int, work: int, wanted: int | None) -> float:
    """Of the trials. Unless a number is `wanted`, a large shop gets fewer."""
    if wanted is None:
        return max(made / _USUAL_TRIALS, work / _MOST_WORK)
    return made / wanted if wanted else 1.0


def doubts(
    trained_for: str, objective: Objective, ranges: Mapping[str, tuple[float, float, float]]
) -> Iterator[str]:
    """How a real shop differs from the training. A range is the shop's figure, least and most."""
    outside = [
        f"{name} is {value:,.0f}, against {least:,.0f} to {most:,.0f}"
        for name, (value, least, most) in ranges.items()
        if not least - abs(least) / 10 <= value <= most + abs(most) / 10
    ]
    if outside:
        yield (
            f"This shop lies outside what the policy was trained on: {'; '.join(outside)}. "
            "It chooses as for the nearest that it knows."
        )
    if trained_for != objective.sole_kpi:
        has_time = unit_of(objective, Situation(1, 1, 0, 1, 0))
        yield (
            f"The policy was trained for {trained_for.replace('_', ' ')}, and this search is for "
            f"{objective_label(objective).lower()}: dr is {'converted' if has_time else '0'}."
        )


def solver_parameters(tuning: Tuning, with_loops: bool) -> dict[str, float]:
    """Those of `vns`. Without N, it uses its time limit."""
    return ({"N": tuning.n} if with_loops else {}) | {"q_max": tuning.q_max, "dr": tuning.dr}
