"""What the chart shows, apart from where it is scrolled to."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workbench.ui.gantt.ghosts import Ghosts
from workbench.ui.gantt.layout import Mask, Rows
from workbench.ui.gantt.shifts import Standstills
from workbench.ui.plan.model import Plan


class Grip(NamedTuple):
    """An operation that is being dragged, and where it is held."""

    open_rows: frozenset[int] | None
    """Those that may take it. None marks no row."""
    row: int
    begin: int
    end: int
    text: str = ""
    is_refused: bool = False


@dataclass(frozen=True)
class Scene:
    plan: Plan
    standstills: Standstills
    by_machine: bool
    colour_by_family: bool
    selected: int | None
    found: Mask | None
    ghosts: Ghosts | None = None

    @property
    def rows(self) -> Rows:
        return self.plan.layout.by_machine if self.by_machine else self.plan.layout.by_order

    @property
    def selected_job(self) -> int | None:
        return None if self.selected is None else int(self.plan.layout.job[self.selected])

    @property
    def lit(self) -> Mask:
        """The selected order and what the search has found. With neither, everything.

        An order that has a row to itself stands out without dimming the others.
        """
        jobs = self.plan.layout.job
        if self.selected is None or (self.found is None and not self.by_machine):
            return np.ones(len(jobs), bool) if self.found is None else self.found
        in_order = jobs == self.selected_job
        return in_order if self.found is None else in_order | self.found
