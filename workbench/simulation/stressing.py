"""Collects the plays of a plan into its robustness."""

import math

import numpy as np

from workbench.engine.arrays import NEVER, Solution
from workbench.engine.flatten import flatten, solution_of
from workbench.engine.jit import Array
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop
from workbench.simulation import playing
from workbench.simulation.robustness import OrderRisk, Robustness, Spread, Uncertainty


class Player:
    def __init__(
        self, shop: Shop, schedule: Schedule, uncertainty: Uncertainty, plays: int, seed: int
    ) -> None:
        self._shop, self._uncertainty, self._seed = shop, uncertainty, seed
        self._flat = flat = flatten(shop)
        plan = solution_of(shop, flat, schedule)
        self._stage = playing.new_stage(flat, plan, shop.now)
        modes = flat.modes[plan.modes]
        working = modes["duration"][modes["duration"] > 0]
        repair = max(1.0, uncertainty.repair or float(round(working.mean() if len(working) else 1)))
        down = uncertainty.downtime
        self._trouble = playing.Trouble(
            sigma=math.sqrt(math.log1p(uncertainty.variation**2)),
            mtbf=repair * (1 - down) / down if down else 0.0,
            mttr=repair,
        )
        self._deadlines = np.where(flat.operations["history"], NEVER, modes["latest_start"])
        self._lasts = flat.jobs["last"].astype(np.intp)
        self._generator = np.random.default_rng(seed)
        self._ends = np.empty((plays, len(shop.jobs)), np.int64)
        self._plays = self._missed = 0

    def play(self) -> Solution:
        """Its result is valid until the next play."""
        stage = self._stage
        stage.streams[:] = self._generator.integers(0, 2**63, stage.streams.shape, np.uint64)
        playing.play(self._flat, stage, self._trouble, self._shop.now, False)
        self._ends[self._plays] = stage.played.ends[self._lasts]
        self._plays += 1
        self._missed += bool((stage.played.starts > self._deadlines).any())
        return stage.played

    def findings(self) -> Robustness:
        jobs, ends = self._flat.jobs, self._ends[: self._plays]
        planned = self._stage.plan.ends[self._lasts]
        makespans, tardiness, late_jobs = np.transpose([self._figures(row) for row in ends])
        as_planned = self._figures(planned)
        orders = (
            OrderRisk(
                job.id,
                job.due,
                None if job.due is None else float(np.mean(ends[:, at] <= jobs["due"][at])),
                _spread(planned[at], ends[:, at]),
            )
            for at, job in enumerate(self._shop.jobs)
        )
        return Robustness(
            plays=self._plays,
            seed=self._seed,
            variation=self._uncertainty.variation,
            downtime=self._uncertainty.downtime,
            repair=self._trouble.mttr,
            makespan=_spread(as_planned[0], makespans),
            tardiness=_spread(as_planned[1], tardiness),
            late_jobs=_spread(as_planned[2], late_jobs),
            finishes=tuple(sorted(map(int, makespans))),
            orders=tuple(orders),
            missed=self._missed / self._plays,
        )

    def _figures(self, ends: Array) -> tuple[float, float, float]:
        late = np.maximum(ends - self._flat.jobs["due"], 0)
        return float(ends.max()), float(late @ self._flat.jobs["weight"]), float((late > 0).sum())


def _spread(planned: float, values: Array) -> Spread:
    ranked = np.sort(values)
    quantiles = (ranked[math.ceil(tenths * len(ranked) / 10) - 1] for tenths in (1, 5, 9, 10))
    return Spread(*map(float, (planned, ranked.mean(), *quantiles)))
