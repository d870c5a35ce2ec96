"""Sums with fractional coefficients, put into the whole numbers that CP-SAT needs."""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from ortools.sat.python.cp_model import IntVar, LinearExpr

_LARGEST_SUM = 2**48
"""CP-SAT gives its bounds as scaled floats. Up to here, they round to the right whole number."""

Term = tuple[Fraction, IntVar]
"""A coefficient and a variable. Neither is ever negative."""


def fraction(number: float) -> Fraction:
    """The simple fraction that a float stands for, such as 1/10 for 0.1, if there is one."""
    simple = Fraction(number).limit_denominator(10**6)
    return simple if math.isclose(simple, number, rel_tol=1e-14) else Fraction(number)


class Sum:
    """Counts in whole units: the largest that divides every coefficient, if the sum then fits.

    Otherwise the coefficients are rounded down. The count is then never above the true sum, so
    its bounds hold, and no limit on it shuts out a plan that keeps the limit.
    """

    def __init__(self, terms: Iterable[Term], constant: Fraction = Fraction(0)) -> None:
        self.terms, self.constant = [term for term in terms if term[0]], constant
        variables = {variable.index: variable for _, variable in self.terms}
        merged: dict[int, Fraction] = defaultdict(Fraction)
        for coefficient, variable in self.terms:
            merged[variable.index] += coefficient
        ranges = {index: max(1, *variables[index].proto.domain) for index in merged}
        largest = sum(coefficient * ranges[index] for index, coefficient in merged.items())
        self._unit = Fraction(
            math.gcd(*(coefficient.numerator for coefficient in merged.values())) or 1,
            math.lcm(*(coefficient.denominator for coefficient in merged.values())),
        )
        self.exact = largest <= self._unit * _LARGEST_SUM
        if not self.exact:
            self._unit = Fraction(largest, _LARGEST_SUM)
        self._whole = {index: coefficient // self._unit for index, coefficient in merged.items()}
        self.count = LinearExpr.weighted_sum(list(variables.values()), list(self._whole.values()))

    def count_in(self, values: list[int]) -> int:
        """Given the value of every variable of the model."""
        return sum(coefficient * values[index] for index, coefficient in self._whole.items())

    def count_within(self, limit: float) -> int:
        count = (Fraction(limit) - self.constant) // self._unit
        return max(-1, min(count, _LARGEST_SUM))

    def value_of(self, count: int) -> float:
        return float(self.constant + count * self._unit)


def weighted(parts: Iterable[tuple[Fraction, Sum]]) -> Sum:
    parts = list(parts)
    return Sum(
        ((factor * c, variable) for factor, part in parts for c, variable in part.terms),
        sum((factor * part.constant for factor, part in parts), Fraction(0)),
    )
