"""Runs CP-SAT within a search's budget, and passes on what it finds."""

import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from queue import Empty, SimpleQueue
from typing import NamedTuple

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import CpModel, CpSolver

from workbench import Search
from workbench.model.errors import SolverError

_WORK_PER_ITERATION = 1e-4
"""In CP-SAT's deterministic time, whose unit is meant to be about a second."""
_WORK_FOR_A_FIRST_PLAN = 10.0
_WORK_FOR_A_BOUND = 0.02
_MOST_VARIABLES_PROBED = 5000
"""Probing more delays the search by seconds."""
_POLL_SECONDS = 0.02


class Outcome(NamedTuple):
    values: list[int] | None
    """Of every variable, in the best solution."""
    proved: bool
    """That it is optimal, or that there is none."""


class Runner:
    def __init__(self, search: Search) -> None:
        self._search = search
        counted = search.iterations is not None
        self._work_left = (search.iterations or 0) * _WORK_PER_ITERATION if counted else math.inf

    @property
    def exhausted(self) -> bool:
        return self._work_left <= 0 or self._search.should_stop()

    def minimise(
        self,
        model: CpModel,
        on_solution: Callable[[list[int]], None],
        on_bound: Callable[[int], None],
    ) -> Outcome:
        if self.exhausted:
            return Outcome(None, proved=False)
        solver = self._solver(self._search.workers)
        solver.parameters.max_deterministic_time = self._work_left
        outcome = self._run(solver, model, on_solution, on_bound)
        self._work_left -= solver.deterministic_time
        return outcome

    def relax(self, model: CpModel, on_bound: Callable[[int], None]) -> None:
        """A short look at the strongest linear relaxation, for its bound alone."""
        solver = self._solver(workers=1)
        solver.parameters.linearization_level = 2
        solver.parameters.max_deterministic_time = min(self._work_left / 10, _WORK_FOR_A_BOUND)
        self._run(solver, model, on_bound=on_bound)
        self._work_left -= solver.deterministic_time

    def any_solution(self, model: CpModel) -> Outcome:
        """Has a budget of its own, so that few iterations still give a plan."""
        solver = self._solver(self._search.workers)
        solver.parameters.stop_after_first_solution = True
        if self._search.iterations is not None:
            solver.parameters.max_deterministic_time = max(self._work_left, _WORK_FOR_A_FIRST_PLAN)
        return self._run(solver, model)

    def completed(self, model: CpModel, values: Mapping[int, int]) -> list[int] | None:
        """A solution with those values. CP-SAT makes more of a hint that leaves nothing out."""
        model = model.clone()
        hint(model, values)
        solver = self._solver(workers=1)
        solver.parameters.fix_variables_to_their_hinted_value = True
        return self._run(solver, model).values

    def _solver(self, workers: int) -> CpSolver:
        solver = CpSolver()
        # Even threads that take turns do not always end on the same one of two equal plans.
        solver.parameters.num_workers = workers if self._search.iterations is None else 1
        solver.parameters.random_seed = self._search.seed % (2**31 - 1)
        solver.parameters.catch_sigint_signal = False
        if not {"energy", "cost", "setup_time"} & self._search.objective.weights.keys():
            # For times, keeping a linear relaxation up to date slows a proof many times over.
            solver.parameters.linearization_level = 0
            solver.parameters.extra_subsolvers.append("no_lp")
        return solver

    def _run(
        self,
        solver: CpSolver,
        model: CpModel,
        on_solution: Callable[[list[int]], None] = lambda _: None,
        on_bound: Callable[[int], None] = lambda _: None,
    ) -> Outcome:
        """CP-SAT gets a thread, so that this one is free for signals, stops and errors."""
        news: SimpleQueue[list[int] | float | None] = SimpleQueue()
        solver.best_bound_callback = news.put
        if len(model.proto.variables) > _MOST_VARIABLES_PROBED:
            solver.parameters.cp_model_probing_level = 0
        with ThreadPoolExecutor(1, "cpsat") as thread:
            solving = thread.submit(solver.solve, model, _Listener(news.put))
            solving.add_done_callback(lambda _: news.put(None))
            try:
                while not self._search.should_stop():
                    try:
                        item = news.get(timeout=_POLL_SECONDS)
                    except Empty:
                        continue
                    if item is None:
                        break
                    if isinstance(item, list):
                        on_solution(item)
                    elif math.isfinite(item):
                        on_bound(round(item))
            finally:
                # A request is lost if it comes before CP-SAT has begun.
                while not solving.done():
                    solver.stop_search()
                    wait([solving], _POLL_SECONDS)
        status = solving.result()
        if status == cp_model.MODEL_INVALID:
            raise SolverError(f"OR-Tools refused the model: {solver.solution_info()}")
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Outcome(None, proved=status == cp_model.INFEASIBLE)
        values = list(solver.response_proto.solution)
        on_solution(values)
        on_bound(round(solver.best_objective_bound))
        return Outcome(values, proved=status == cp_model.OPTIMAL)


def hint(model: CpModel, values: Mapping[int, int]) -> None:
    model.proto.solution_hint.vars.extend(list(values))
    model.proto.solution_hint.values.extend(list(values.values()))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, tell: Callable[[list[int]], None]) -> None:
        super().__init__()
        self._tell = tell

    def on_solution_callback(self) -> None:
        self._tell(list(self.response_proto.solution))
