"""The engine's decoder for outside solvers. numba is loaded only once one is made."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, ClassVar

from workbench.model.checker import check
from workbench.model.errors import bulleted, require
from workbench.model.feasibility import earliest_times
from workbench.model.features import FEATURES
from workbench.model.kpis import KPI_NAMES
from workbench.model.schedule import Schedule
from workbench.model.shop import Shop

if TYPE_CHECKING:
    from workbench.engine.arrays import Solution
    from workbench.engine.jit import Array

    Numbers = Sequence[int] | Array

_MOVES_FOR_PINS = 20_000
_MOVES_PER_OPERATION = 200


class Decoder:
    """Turns an order of work and a choice of machines into a plan, by every rule of the shop.

    An `order` lists positions in `shop.jobs`: the k-th mention of a job stands for its k-th
    operation. Each starts as early as it can, with `fill_gaps` also ahead of those before it.
    `machines` has a position in `choices` for each operation of the shop, job by job. With -1, or
    without `machines`, an operation takes the machine that ends it first.

    Making the first one compiles or loads its kernel. Threads take turns: give each its own.
    """

    features: ClassVar[frozenset[str]] = frozenset(FEATURES)
    """What it honours, for `Solver.features`."""

    def __init__(self, shop: Shop, *, fill_gaps: bool = True) -> None:
        import numpy as np

        from workbench.engine.decoding import one_plan
        from workbench.engine.decoding.decoder import new_decoder
        from workbench.engine.decoding.figures import FIGURES, MISSED
        from workbench.engine.decoding.genes import GENE
        from workbench.engine.flatten import flatten
        from workbench.engine.mending import prepare_for_pins

        require(shop, Shop, "shop", "In a solver, give search.shop.")
        earliest_times(shop)
        self._shop, self._flat = shop, (flat := flatten(shop))
        names = [shop.machines[at].id for at in flat.modes["machine"].tolist()]
        spans = flat.operations[["modes_from", "modes_to"]].tolist()
        self.choices = tuple(tuple(names[begin:end]) for begin, end in spans)
        """For each operation, the ids of the machines that it may use."""
        self._genes, self._figures = np.zeros(len(spans), GENE), np.zeros(FIGURES)
        self._soonest, self._missed = np.full(len(spans), -1, np.int64), MISSED
        scratch = new_decoder(flat, bool(fill_gaps))
        self._fixed = (flat, scratch, self._genes, bool(shop.tariff), self._figures)
        self._kernel, self._lock = one_plan, threading.RLock()
        self.kpis(flat.operations["job"])
        prepare_for_pins(shop)

    def kpis(self, order: Numbers, machines: Numbers | None = None) -> dict[str, float] | None:
        """None if the plan misses a pinned start, or runs out of working time."""
        jobs = self._numbers(order, "order")
        modes = self._soonest if machines is None else self._numbers(machines, "machines")
        with self._lock:
            outcome = self._kernel.decode_one(*self._fixed, jobs, modes)
            figures = self._figures.tolist()
        if outcome == self._kernel.BAD_ORDER:
            raise ValueError("order must name each job once for each of its operations.")
        if outcome == self._kernel.BAD_MACHINE:
            raise ValueError("machines must hold a position in each operation's choices, or -1.")
        return None if figures[self._missed] else dict(zip(KPI_NAMES, figures, strict=False))

    def schedule(self, order: Numbers, machines: Numbers | None = None) -> Schedule | None:
        """The plan itself, or None as for `kpis`. It takes far longer, so keep it for the best."""
        from workbench.engine.decoding.genes import solution_in
        from workbench.engine.flatten import schedule_of

        with self._lock:
            kpis, solution = self.kpis(order, machines), solution_in(self._genes)
        if kpis is None:
            return None
        placements = schedule_of(self._shop, self._flat, solution).operations
        return Schedule(
            placements, kpis=kpis, start=self._shop.start, time_unit=self._shop.time_unit
        )

    def encode(self, schedule: Schedule | None = None) -> tuple[Array, Array]:
        """The order and the machines of a valid plan. Without one, of a first plan of its own."""
        import numpy as np

        from workbench.engine.decoding.genes import genes_of
        from workbench.engine.flatten import solution_of

        flat = self._flat
        if schedule is None:
            solution = self._plan_within_pins()
        elif violations := check(self._shop, Schedule(schedule.operations)).violations:
            raise ValueError(bulleted("The plan does not fit this shop", violations))
        else:
            solution = solution_of(self._shop, flat, schedule)
        if solution is None:
            jobs = flat.operations["job"].astype(np.int64)
            steps = np.arange(len(jobs)) - flat.jobs["first"][jobs]
            return jobs[np.argsort(steps, kind="stable")], self._soonest.copy()
        genes = genes_of(flat, solution)
        machines = genes["mode"] - flat.operations["modes_from"]
        return genes["job"].astype(np.int64), machines.astype(np.int64)

    def _plan_within_pins(self) -> Solution | None:
        """Few orders meet tight pins, and `kpis` gives a search no slope towards them."""
        from workbench.engine.crew import Crew
        from workbench.engine.mending import has_deadlines, mended
        from workbench.engine.rules import Dispatcher
        from workbench.engine.sample import QuietTask

        if not has_deadlines(self._flat):
            return None
        moves = _MOVES_FOR_PINS + _MOVES_PER_OPERATION * len(self.choices)
        with Crew(QuietTask(self._shop, iterations=moves), self._flat) as crew:
            return mended(crew, Dispatcher(self._flat).by_rule("fifo"))

    def _numbers(self, given: Any, name: str) -> Array:
        import numpy as np

        numbers = np.array(given)  # A copy, which no other thread can change under the kernel.
        if numbers.dtype.kind not in "iu" or numbers.shape != self._soonest.shape:
            raise ValueError(f"{name} must be {len(self.choices):,} whole numbers.")
        return numbers.astype(np.int64, copy=False)
