"""An experiment's statistics: each method on each case, and each method over all cases."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from statistics import fmean
from typing import NamedTuple

from workbench.model.objective import rounded
from workbench.runs.study_store import Trial
from workbench.simulation.estimates import Estimate, estimate
from workbench.studies.outline import Case, Experiment, Variant

Samples = dict[int, float]
"""By seed."""


class Tally(NamedTuple):
    """Runs against those of the first method, with the same case and seed."""

    wins: int
    ties: int
    losses: int


class Row(NamedTuple):
    """A variant on a case. The figure that is compared is the experiment's first."""

    case: Case
    variant: Variant
    trials: list[Trial]
    samples: Samples
    mean: Estimate | None
    gap: float | None
    difference: Estimate | None
    seconds: float | None
    others: dict[str, float]


class Standing(NamedTuple):
    """A variant over all cases."""

    variant: Variant
    cases: int
    gap: Estimate | None
    change: Estimate | None
    """Against the first method, as a share of that method's mean on each case."""
    tally: Tally | None
    seconds: float | None


@dataclass(frozen=True)
class Scores:
    experiment: Experiment
    figures: list[str]
    rows: list[list[Row]]
    """By case, then by variant."""
    standings: list[Standing]
    """The best first."""

    @property
    def trials(self) -> Iterable[tuple[Row, Trial]]:
        return ((row, trial) for rows in self.rows for row in rows for trial in row.trials)


def scores_of(experiment: Experiment, kept: Mapping[str, Mapping[int, Trial]]) -> Scores:
    seeds = experiment.seeds
    trials = [
        [[kept[job][seed] for seed in seeds if seed in kept.get(job, ())] for job in jobs]
        for jobs in experiment.jobs
    ]
    names = dict.fromkeys(n for case in trials for cell in case for t in cell for n in t.figures)
    figures = _figures(experiment.figures, list(names))
    rows, gaps = [], []
    for case, cells in zip(experiment.cases, trials, strict=True):
        samples = [_samples(cell, figures[0]) for cell in cells]
        gaps.append(_gaps(experiment.task, case, samples))
        row = []
        for at, (variant, cell) in enumerate(zip(experiment.variants, cells, strict=True)):
            others = {name: _mean(_samples(cell, name).values()) for name in figures[1:]}
            row.append(
                Row(
                    case=case,
                    variant=variant,
                    trials=cell,
                    samples=samples[at],
                    mean=_estimate(samples[at]),
                    gap=_mean(gaps[-1][at].values()),
                    difference=_estimate(_less(samples[at], samples[0])) if at else None,
                    seconds=_mean(_samples(cell, "seconds").values()),
                    others={name: mean for name, mean in others.items() if mean is not None},
                )
            )
        rows.append(row)
    standings = [_standing(at, rows, gaps) for at in range(len(experiment.variants))]
    standings.sort(key=_rank)
    return Scores(experiment, figures, rows, standings)


def _rank(standing: Standing) -> tuple[float, ...]:
    """One that failed on some cases cannot lead by missing the hard ones."""
    wins, _, losses = standing.tally or (0, 0, 0)
    return -standing.cases, standing.gap.mean if standing.gap else 0, losses - wins


def _figures(patterns: list[str], known: list[str]) -> list[str]:
    """A name that no run has stays, to be complained of."""
    figures: list[str] = []
    for pattern in patterns:
        matches = [name for name in known if name == pattern or fnmatchcase(name, pattern)]
        figures += matches or [pattern]
    return list(dict.fromkeys(figures[:1] + [name for name in figures if name != "*"]))


def _samples(trials: list[Trial], figure: str) -> Samples:
    if figure == "seconds":
        return {trial.seed: trial.seconds for trial in trials if not trial.error}
    return {trial.seed: trial.figures[figure] for trial in trials if figure in trial.figures}


def _gaps(task: str, case: Case, samples: list[Samples]) -> list[Samples]:
    """As shares of what the task takes for the best. Nothing where that is 0."""
    known, seeds = [each for each in samples if each], {seed for each in samples for seed in each}
    if task == "repair":  # Each seed has its own event.
        best = {seed: min(each[seed] for each in known if seed in each) for seed in seeds}
    elif task == "solve":
        least = min((value for each in known for value in each.values()), default=0)
        best = dict.fromkeys(seeds, case.best_known or least)
    else:
        best = dict.fromkeys(seeds, min((fmean(each.values()) for each in known), default=0))
    scale = abs(_mean(best.values()) or 0)
    return [_shares(_less(each, best), scale) for each in samples]


def _standing(at: int, rows: list[list[Row]], gaps: list[list[Samples]]) -> Standing:
    own, changes, signs = [case[at] for case in rows], [], Counter[int]()
    for case in rows if at else ():
        samples, first = case[at].samples, case[0].samples
        changes.append(_shares(_less(samples, first), abs(_mean(first.values()) or 0)))
        pairs = ((rounded(samples[s]), rounded(first[s])) for s in samples.keys() & first.keys())
        signs.update((one > other) - (one < other) for one, other in pairs)
    return Standing(
        variant=own[0].variant,
        cases=sum(bool(row.samples) for row in own),
        gap=_over_cases([case[at] for case in gaps]),
        change=_over_cases(changes),
        tally=Tally(signs[-1], signs[0], signs[1]) if signs else None,
        seconds=_mean([row.seconds for row in own if row.seconds is not None]),
    )


def _over_cases(cases: Sequence[Samples]) -> Estimate | None:
    """A sample is one seed's mean over the cases, since cases share a seed's luck."""
    if not (known := [each for each in cases if each]):
        return None
    seeds = set(known[0]).intersection(*known)
    return _estimate({seed: fmean(each[seed] for each in known) for seed in seeds})


def _less(samples: Samples, others: Samples) -> Samples:
    return {seed: value - others[seed] for seed, value in samples.items() if seed in others}


def _shares(samples: Samples, whole: float) -> Samples:
    return {seed: value / whole for seed, value in samples.items()} if whole else {}


def _estimate(samples: Samples) -> Estimate | None:
    return estimate(list(samples.values())) if samples else None


def _mean(values: Iterable[float]) -> float | None:
    return fmean(listed) if (listed := list(values)) else None
