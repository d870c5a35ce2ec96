"""Means over replications, with Student's 95% intervals."""

import math
from collections.abc import Sequence
from statistics import NormalDist, fmean
from typing import NamedTuple

_FIRST_QUANTILES = (12.7062, 4.3027, 3.1824, 2.7764, 2.5706)


class Estimate(NamedTuple):
    mean: float
    ci95: float | None
    """The interval's half-width. One replication has none."""

    @property
    def excludes_zero(self) -> bool:
        return self.ci95 is not None and abs(self.mean) > self.ci95


def estimate(samples: Sequence[float]) -> Estimate:
    count = len(samples)
    if count < 2:
        return Estimate(float(samples[0]), None)
    mean = fmean(samples)
    variance = math.fsum((value - mean) ** 2 for value in samples) / (count - 1)
    return Estimate(mean, t_quantile(count - 1) * math.sqrt(variance / count))


def paired_difference(samples: Sequence[float], baseline: Sequence[float]) -> Estimate:
    """For replications on the same random numbers, whose common luck cancels."""
    return estimate([one - other for one, other in zip(samples, baseline, strict=True)])


def t_quantile(freedom: int) -> float:
    """At 97.5%, to four digits: a table, then Fisher's expansion in 1 / freedom."""
    if freedom <= len(_FIRST_QUANTILES):
        return _FIRST_QUANTILES[freedom - 1]
    z = NormalDist().inv_cdf(0.975)
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
        (79 * z**9 + 776 * z**7 + 1482 * z**5 - 1920 * z**3 - 945 * z) / 92160,
    )
    return sum(term / freedom**power for power, term in enumerate(terms))
