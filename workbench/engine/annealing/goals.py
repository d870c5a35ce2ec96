"""Turns an objective into the goal that the kernels read, and adapts it as the search goes on."""

from collections.abc import Mapping, Sequence

import numpy as np

from workbench.engine.annealing import moves
from workbench.engine.annealing.anchoring import Anchoring
from workbench.engine.annealing.state import (
    COST,
    DISTURBANCE,
    ENERGY,
    FIGURES,
    FLOW_TIME,
    LATE_JOBS,
    MAKESPAN,
    PRESSURE,
    SETTINGS,
    SETUP_TIME,
    TARDINESS,
    VIOLATION,
    Goal,
)
from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.flatten import least_per_operation
from workbench.engine.jit import Array
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective
from workbench.model.origin import Prices

_CRITICAL_SHARE = 0.9
"""Of the moves start from a critical operation, where the aim is all about time."""

_PRESSURE = 0.5
"""On each order near the end of the plan, as a share of the pull on the makespan."""

_MOST_CAPS = 3
"""One for each tie-breaker, or for each other KPI of a front."""

_FIRST_SEVERITY = 2.0
_UNBREAKABLE = 1e9
"""The penalty for a typical step past a cap that must hold, in typical steps of the aim."""


def figure_vector(by_kpi: Mapping[str, float]) -> Array:
    return np.array(
        [by_kpi.get(name, 0.0) for name in KPI_NAMES] + [0.0] * (FIGURES - len(KPI_NAMES))
    )


class Steering:
    """Owns a goal. Penalties grow while the search is past a limit, and shrink while it is not."""

    def __init__(
        self, flat: FlatShop, objective: Objective, waits: bool, anchoring: Anchoring
    ) -> None:
        self._steps, self._flat = _typical_steps(flat), flat
        named = objective.named
        rows = len(objective.limits) + _MOST_CAPS
        self.goal = goal = Goal(
            settings=np.zeros(1, SETTINGS),
            factors=np.zeros(FIGURES),
            rows=np.zeros((rows, FIGURES)),
            caps=np.zeros(rows),
            penalties=np.zeros(rows),
            value_factors=figure_vector(objective.factors),
            axes=np.array(
                [KPI_NAMES.index(k) for k in objective.weights if objective.trade_off], np.int64
            ),
            move_shares=np.zeros(moves.KINDS),
        )
        self._settings = settings = goal.settings[0]
        settings["typical_duration"] = self._steps[MAKESPAN]
        settings["limit_count"] = len(objective.limits)
        settings["counts_energy"] = bool(named & {"energy", "cost"})
        settings["counts_cost"] = "cost" in named
        settings["job_share"] = 1 / len(flat.jobs)
        self._waiting_pays = waits
        if anchoring.has_earlier_plan:
            self._count_disturbance(anchoring.prices)
        for row, (name, most) in enumerate(objective.limits.items()):
            goal.rows[row] = figure_vector({name: 1 / max(abs(most), 1)})
            goal.caps[row] = most / max(abs(most), 1)
        self._severity = np.full(rows, _FIRST_SEVERITY)
        self._pin_severity = 10.0
        self.focus = 1.0
        """Scales the share of moves that start from a critical operation."""
        self.aim_at(goal.value_factors)

    def aim_at(
        self, aim: Array, caps: Sequence[tuple[Array, float]] = (), firm: bool = True
    ) -> None:
        """Lowers aim · figures, with each row · figures of `caps` at most its value.

        A firm cap is never passed. The others give way like the user's limits.
        """
        goal, limits = self.goal, self._settings["limit_count"]
        self._aim = aim
        self._typical_step = float(np.abs(aim) @ self._steps) or 1.0
        goal.factors[:] = aim
        goal.factors[PRESSURE] = 1
        for index, (row, most) in enumerate(caps, limits):
            goal.rows[index], goal.caps[index] = row, most + 1e-11 * abs(most)
        self._severity[limits:] = _UNBREAKABLE if firm else _FIRST_SEVERITY
        self._settings["row_count"] = limits + len(caps)
        in_play = aim + goal.rows[: limits + len(caps)].sum(axis=0)
        self._settings["waits"] = waits = self._waiting_pays and in_play[[ENERGY, COST]].any()
        self._settings["lingers"] = lingers = in_play[DISTURBANCE] > 0
        goal.move_shares[:] = _move_shares(self._flat, waits, lingers)
        self._soft = slice(limits if firm else limits + len(caps))
        self._apply_severities()

    def limits_passed(self, figures: Array) -> Array:
        """The sum of the user's limits that these figures break, as an aim."""
        rows = self.goal.rows[: self._settings["limit_count"]]
        return rows[rows @ figures > self.goal.caps[: len(rows)]].sum(axis=0)

    def value_of(self, figures: Array) -> float:
        goal, rows = self.goal, self._settings["row_count"]
        excess = (goal.rows[:rows] @ figures - goal.caps[:rows]).clip(0)
        return goal.factors @ figures + goal.penalties[:rows] @ excess

    def adapt(self, figures: Array, heat: float) -> None:
        """`figures` are the leading chain's. Chains must be loaded again afterwards."""
        goal, settings, soft = self.goal, self._settings, self._soft
        past = goal.rows[soft] @ figures > goal.caps[soft] + 1e-10
        self._severity[soft] = (self._severity[soft] * np.where(past, 1.5, 0.9)).clip(0.1, 1e6)
        change = 1.5 if figures[VIOLATION] else 0.9
        self._pin_severity = float(np.clip(self._pin_severity * change, 1, 1e9))
        self._apply_severities()

        settings["temperature"] = heat * self._typical_step
        # The forecast does not see what later operations save in idling or in price.
        blind = settings["waits"] or self._aim[COST] > 0
        settings["patience"] = 3 * self._typical_step * blind
        # Only these KPIs hang on critical paths. Any operation may lower the others.
        by_time = self._aim[:SETUP_TIME] @ self._steps[:SETUP_TIME] / self._typical_step
        settings["critical_share"] = (
            self.focus * _CRITICAL_SHARE * max(by_time, 0.5 if past.any() else 0.2)
        )
        pulls = self._aim + goal.penalties[soft] @ goal.rows[soft]
        settings["lateness_weight"] = pulls[LATE_JOBS]
        self._press_for_early_end(figures[MAKESPAN], pulls[MAKESPAN])

    def _count_disturbance(self, prices: Prices) -> None:
        settings, duration = self._settings, self._steps[MAKESPAN]
        self.goal.value_factors[DISTURBANCE] = any(prices)
        # For ties, the count of moved operations matters most.
        moved, machine, shift = prices if any(prices) else (1, 0.2, 0.02 / duration)
        settings["move_price"], settings["machine_price"] = moved, machine
        settings["shift_price"], settings["counts_disturbance"] = shift, True
        self._steps[DISTURBANCE] = moved + machine / 2 + shift * duration

    def _press_for_early_end(self, makespan: float, pull: float) -> None:
        rows, caps = self.goal.rows[self._soft, MAKESPAN], self.goal.caps[self._soft]
        target, margin = min(caps[rows > 0] / rows[rows > 0], default=np.inf), self._steps[MAKESPAN]
        gain = self._aim[MAKESPAN]
        if not self._flat.idles_by_span:
            price = max(self._flat.calendars.tariff["price"][:-1].mean(), 0)
            idling = self._flat.machines["idle_rate"].sum()
            gain += (self._aim[ENERGY] + self._aim[COST] * price) * idling
        if gain and makespan + margin < target:
            target, pull = makespan - margin, gain
        self._settings["target"] = min(target, NEVER)
        self._settings["overshoot_slope"] = _PRESSURE * pull

    def _apply_severities(self) -> None:
        goal, step = self.goal, self._typical_step
        row_steps = np.abs(goal.rows) @ self._steps
        goal.penalties[:] = self._severity * step / np.where(row_steps, row_steps, 1)
        goal.factors[VIOLATION] = self._pin_severity * step / self._steps[MAKESPAN]


def _typical_steps(flat: FlatShop) -> Array:
    """About how much one move changes each KPI. Temperatures and penalties are scaled by these."""
    shortest = least_per_operation(flat, flat.modes["duration"])
    duration = max(shortest.mean(), 1.0)
    extra, prices = flat.modes["extra_energy"], flat.calendars.tariff["price"][:-1]
    spread = -least_per_operation(flat, -extra) - least_per_operation(flat, extra)
    steps = np.zeros(FIGURES)
    steps[MAKESPAN] = duration
    steps[TARDINESS] = duration * flat.jobs["weight"].mean()
    steps[LATE_JOBS] = 0.25
    steps[FLOW_TIME] = duration / len(flat.jobs)
    steps[SETUP_TIME] = flat.setups.sum() / max(np.count_nonzero(flat.setups), 1)
    steps[ENERGY] = spread.mean() / 2 + flat.machines["idle_rate"].mean() * duration
    steps[COST] = steps[ENERGY] * np.abs(prices).mean() + np.abs(extra).mean() * prices.std()
    return steps


def _move_shares(flat: FlatShop, waits: bool, lingers: bool) -> Array:
    flexible = len(flat.modes) > len(flat.operations)
    shares = np.zeros(moves.KINDS)
    shares[moves.STEP] = 30
    shares[moves.REASSIGN] = 20 if flexible else 5
    shares[moves.EXCHANGE] = 20 if flexible else 0
    shares[moves.MOVE_RUN] = 3 if flat.setups.any() else 0
    shares[moves.MOVE_ORDER] = 5
    shares[moves.SWAP_ORDERS] = 6
    shares[moves.WAIT] = 40 if waits else 0
    shares[moves.RETURN] = 25 if lingers else 0
    cumulative = np.cumsum(shares)
    return cumulative / cumulative[-1]
