"""Turns an objective into the goal that the kernels read, and adapts it as the search goes on."""

import json
import os
from collections.abc import Mapping

import numpy as np

from workbench.engine.annealing import moves
from workbench.engine.annealing.state import (
    COST,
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
from workbench.engine.arrays import FlatShop
from workbench.engine.flatten import least_per_operation
from workbench.engine.jit import Array
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import TIE_BREAKERS, Objective

T = dict(gain=1.0, loss=1.0, reach=1.0, wide=0.3, tight=0.5, remode=0.3, stale=2.0, crit=0.7, patient=0.02,
  step=30, reassign=20, exchange=20, run=5, order=5, swap=10, hot=0.5, cold=0.02, target=1.0, over=0.5, rounds=200, sync=10, latew=1.0, cycles=[0.03,0.12,0.85], hotexp=0.0)
T.update(json.loads(os.environ.get("TUNE", "{}")))

_UNBREAKABLE = 1e9
"""The penalty for a typical step past a cap that must hold, in typical steps of the aim."""


def figure_vector(by_kpi: Mapping[str, float]) -> Array:
    return np.array([by_kpi.get(name, 0.0) for name in KPI_NAMES] + [0.0] * (FIGURES - len(KPI_NAMES)))


class Steering:
    """Owns a goal. Penalties grow while the search is past a limit, and shrink while it is not."""

    def __init__(self, flat: FlatShop, objective: Objective, waits: bool) -> None:
        self._steps, self._flat = _typical_steps(flat), flat
        named = {*objective.weights, *objective.limits}
        rows = len(objective.limits) + len(TIE_BREAKERS)
        self.goal = goal = Goal(
            settings=np.zeros(1, SETTINGS),
            factors=np.zeros(FIGURES),
            rows=np.zeros((rows, FIGURES)),
            caps=np.zeros(rows),
            penalties=np.zeros(rows),
            value_factors=figure_vector(objective.factors),
            move_shares=_move_shares(flat, waits),
            tune=np.zeros(80),
        )
        goal.tune[:9] = [T[k] for k in "gain loss reach wide tight remode stale crit patient".split()]
        self._settings = settings = goal.settings[0]
        settings["typical_duration"] = self._steps[MAKESPAN]
        settings["limit_count"] = settings["row_count"] = len(objective.limits)
        settings["counts_energy"] = bool(named & {"energy", "cost"})
        settings["counts_cost"] = "cost" in named
        settings["waits"] = waits
        for row, (name, most) in enumerate(objective.limits.items()):
            goal.rows[row] = figure_vector({name: 1 / max(abs(most), 1)})
            goal.caps[row] = most / max(abs(most), 1)
        self._makespan_limit = objective.limits.get("makespan", np.inf)
        self._severity = np.full(rows, _UNBREAKABLE)
        self._severity[: len(objective.limits)] = 2.0
        self._pin_severity = 10.0
        self.aim_at(goal.value_factors)

    def aim_at(self, aim: Array) -> None:
        self.aim = aim
        self.typical_step = float(np.abs(aim) @ self._steps) or 1.0
        self.goal.factors[:] = aim
        self.goal.factors[PRESSURE] = 1
        self._apply_severities()

    def hold_aim_at(self, value: float) -> None:
        """From now on the present aim may not rise above this."""
        row = self._settings["row_count"]
        self.goal.rows[row], self.goal.caps[row] = self.aim, value + 1e-11 * abs(value)
        self._settings["row_count"] += 1

    def value_of(self, figures: Array) -> float:
        goal, rows = self.goal, self._settings["row_count"]
        excess = (goal.rows[:rows] @ figures - goal.caps[:rows]).clip(0)
        return goal.factors @ figures + goal.penalties[:rows] @ excess

    def adapt(self, figures: Array, heat: float) -> None:
        """`figures` are the leading chain's. Chains must be loaded again afterwards."""
        goal, limits = self.goal, self._settings["limit_count"]
        past = goal.rows[:limits] @ figures > goal.caps[:limits] + 1e-10
        self._severity[:limits] = (self._severity[:limits] * np.where(past, 1.5, 0.9)).clip(0.1, 1e6)
        change = 1.5 if figures[VIOLATION] else 0.9
        self._pin_severity = float(np.clip(self._pin_severity * change, 1, 1e9))
        self._apply_severities()

        pulls = self.aim + goal.penalties[:limits] @ goal.rows[:limits]
        wants_early_end = self.aim[MAKESPAN]
        if not self._flat.idles_by_span:
            price = max(self._flat.calendars.tariff["price"][:-1].mean(), 0)
            idling = self._flat.machines["idle_rate"].sum()
            wants_early_end += (self.aim[ENERGY] + self.aim[COST] * price) * idling
        self._settings["temperature"] = heat * self.typical_step
        self._settings["lateness_weight"] = T["latew"] * pulls[LATE_JOBS]
        if wants_early_end:
            self._settings["target"] = figures[MAKESPAN] - T["target"] * self._steps[MAKESPAN]
            self._settings["overshoot_slope"] = T["over"] * wants_early_end
        else:
            self._settings["target"] = min(self._makespan_limit, 2.0**62)
            self._settings["overshoot_slope"] = T["over"] * pulls[MAKESPAN]

    def _apply_severities(self) -> None:
        row_steps = np.abs(self.goal.rows) @ self._steps
        self.goal.penalties[:] = self._severity * self.typical_step / np.where(row_steps, row_steps, 1)
        self.goal.factors[VIOLATION] = self._pin_severity * self.typical_step / self._steps[MAKESPAN]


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


def _move_shares(flat: FlatShop, waits: bool) -> Array:
    flexible = len(flat.modes) > len(flat.operations)
    shares = np.zeros(moves.KINDS)
    shares[moves.STEP] = T["step"]
    shares[moves.REASSIGN] = T["reassign"] if flexible else 5
    shares[moves.EXCHANGE] = T["exchange"] if flexible else 0
    shares[moves.MOVE_RUN] = T["run"] if flat.setups.any() else 0
    shares[moves.MOVE_ORDER] = T["order"]
    shares[moves.SWAP_ORDERS] = T["swap"]
    shares[moves.WAIT] = 40 if waits else 0
    cumulative = np.cumsum(shares)
    return cumulative / cumulative[-1]
