"""What a learner shows of a policy, as plain data for the window to draw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class HeatMap:
    title: str
    row_title: str
    column_title: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Sequence[Sequence[float | None]]
    """By row, then column. None where nothing is known."""
    value_title: str
    higher_is_better: bool = True
    visits: Sequence[Sequence[int]] | None = None
    marked: Sequence[tuple[int, int]] = ()
    """The (row, column) of what the policy would choose."""


@dataclass(frozen=True, kw_only=True)
class Lines:
    title: str
    x_title: str
    y_title: str
    series: Mapping[str, Sequence[tuple[float, float]]]
    stepped: bool = False
    """Each value holds until the next."""


@dataclass(frozen=True, kw_only=True)
class Slides:
    """One picture for each position of a slider."""

    title: str
    slider_title: str
    frames: Mapping[str, HeatMap | Lines]
    """By the caption of its position, in order."""
    shown_first: int = 0


Picture = HeatMap | Lines | Slides
