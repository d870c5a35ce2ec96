"""What a simulation of several policies has found. Plain data, for the commands and the window."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from workbench.simulation.estimates import Estimate, estimate, paired_difference
from workbench.simulation.scenario import Scenario

Curve = tuple[tuple[float, float], ...]
"""(tick, figure)"""

LABELS = {
    "flow_time": "Flow time",
    "tardiness": "Tardiness per order",
    "late_share": "Late orders",
    "utilisation": "Utilisation",
    "changeover_share": "Changeover time",
    "work_in_process": "Work in process",
    "plan_value": "Plan value",
    "evaluations": "Evaluations per event",
}
TIMES = ("flow_time", "tardiness")
SHARES = ("late_share", "utilisation", "changeover_share")


class Replication(NamedTuple):
    figures: dict[str, float]
    work_in_process: np.ndarray  # by bin
    bin_ticks: int
    series: dict[str, Curve]
    cut_short: bool
    operations: int


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One policy over all replications."""

    policy: str
    kpis: dict[str, Estimate]
    differences: dict[str, Estimate]
    """Its figures less those of the first policy, replication by replication."""
    samples: dict[str, tuple[float, ...]]
    work_in_process: Curve
    """The mean over the replications."""
    series: dict[str, Curve]
    """What a trained policy recorded in the first replication."""
    overloaded: bool
    """Orders pile up, so the figures grow with the length of the run."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison:
    """Policies side by side, on the same orders and failures."""

    scenario: Scenario
    seed: int
    replications: int
    """Fewer than asked if it was stopped. With none, there are no outcomes."""
    outcomes: tuple[Outcome, ...]
    operations: int
    seconds: float
    """Without compiling."""
    notices: tuple[str, ...]

    @property
    def kpis(self) -> dict[str, Estimate]:
        """Those of the first policy."""
        return self.outcomes[0].kpis if self.outcomes else {}

    def __repr__(self) -> str:
        policies = ", ".join(outcome.policy for outcome in self.outcomes)
        return f"<Comparison of {policies} on {self.scenario.name!r}>"

    def to_dict(self) -> dict[str, Any]:
        scenario = self.scenario
        return {
            "kpis": _plain(self.kpis),
            "overloaded": any(outcome.overloaded for outcome in self.outcomes),
            "scenario": scenario.name,
            **{key: getattr(scenario, key) for key in ("interarrival", "jobs", "warm_up")},
            **{key: getattr(self, key) for key in ("seed", "replications", "notices")},
            "operations": self.operations,
            "seconds": self.seconds,
            "policies": [
                {
                    "policy": outcome.policy,
                    "kpis": _plain(outcome.kpis),
                    "differences": _plain(outcome.differences),
                    "overloaded": outcome.overloaded,
                    "work_in_process": outcome.work_in_process,
                    "series": outcome.series,
                }
                for outcome in self.outcomes
            ],
        }


def outcome_of(
    policy: str, runs: Sequence[Replication], first: Outcome | None, jobs: int, too_much: bool
) -> Outcome:
    """`too_much` says that arithmetic alone shows the overload."""
    names = [name for name in runs[0].figures if all(name in run.figures for run in runs)]
    samples = {name: tuple(run.figures[name] for run in runs) for name in names}
    baseline = first.samples if first else {}
    return Outcome(
        policy=policy,
        kpis={name: estimate(values) for name, values in samples.items()},
        differences={
            name: paired_difference(values, baseline[name])
            for name, values in samples.items()
            if name in baseline
        },
        samples=samples,
        work_in_process=_mean_curve(runs),
        series=runs[0].series,
        overloaded=too_much or any(run.cut_short for run in runs) or _piles_up(runs, jobs),
    )


def _mean_curve(runs: Sequence[Replication]) -> Curve:
    """For as long as orders keep arriving in half of the replications."""
    lengths = np.array([len(run.work_in_process) for run in runs])
    totals = np.zeros(lengths.max())
    for run in runs:
        totals[: len(run.work_in_process)] += run.work_in_process
    counts = (lengths[:, None] > np.arange(len(totals))).sum(axis=0)
    means = (totals / counts)[2 * counts >= len(runs)].round(3).tolist()
    return tuple(((number + 0.5) * runs[0].bin_ticks, mean) for number, mean in enumerate(means))


def _piles_up(runs: Sequence[Replication], jobs: int) -> bool:
    """Whether work in process grows from the second quarter to the last, beyond doubt."""
    early, late = [], []
    for run in runs:
        if quarter := len(run.work_in_process) // 4:
            early.append(run.work_in_process[quarter : 2 * quarter].sum() / quarter)
            late.append(run.work_in_process[-quarter:].sum() / quarter)
    if not early:
        return False
    growth = paired_difference(late, early)
    # Half of the orders arrive between the two quarters.
    large = growth.mean > max(20, 0.01 * jobs / 2, fmean(early) / 2)
    return large and growth.mean > (growth.ci95 or 0)


def _plain(estimates: dict[str, Estimate]) -> dict[str, Any]:
    return {name: value._asdict() for name, value in estimates.items()}
