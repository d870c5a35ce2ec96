"""Actions and rewards of Shahrabi, Adibi and Mahootchi (2017)."""

from math import comb

ACTIONS = [(loops, 50, dr) for loops in (10, 20, 50, 100) for dr in (4.0, 6.0)]
"""Its Table 2: N, q_max, and dr in ticks of mean flow time."""

REWARDS = (-1, 0, 1)
_U, _W = 6, 12


def density(x: float) -> float:
    """Of the beta distribution."""
    return _U * comb(_U + _W - 1, _U) * x ** (_U - 1) * (1 - x) ** (_W - 1)


def reward_for(loops: int, improved_in: int) -> int:
    """1 if the last gain came at about two thirds of the search, -1 if far sooner or later."""
    height = density(1 - improved_in / loops)
    return -1 if height <= 0.1 else 0 if height <= 1 else 1
