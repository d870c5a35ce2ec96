import numpy as np
import pytest
from hypothesis import given, settings

import workbench
from tests.random_shops import seeds, solvable_document
from workbench import Shop
from workbench.engine.annealing.anchoring import unanchored
from workbench.engine.annealing.chain import anneal
from workbench.engine.annealing.goals import Steering
from workbench.engine.annealing.loading import current_solution, load
from workbench.engine.annealing.state import NOW, VIOLATION, new_chain
from workbench.engine.archive import new_archive
from workbench.engine.flatten import flatten, schedule_of
from workbench.engine.rules import Dispatcher
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective


def stretched(document, factor):
    """Long enough to run past the weeks that the calendar tables list."""
    for job in document["jobs"]:
        for operation in job["operations"]:
            operation.pop("pin", None)
            operation["lag"] = operation.get("lag", 0) * factor
            for mode in operation["modes"] if operation.get("pausable", True) else []:
                mode["duration"] *= factor
    return document


@pytest.mark.parametrize("factor", [None, 1000])
@pytest.mark.parametrize("objective", [{"tardiness": 1, "energy": 1}, {"cost": 1}])
@settings(max_examples=40)
@given(seeds)
def test_figures_kept_move_by_move_equal_the_checkers(factor, objective, seed):
    document, _ = solvable_document(seed, most_jobs=7)
    shop = Shop.from_dict(stretched(document, factor) if factor else document)
    try:
        workbench.solve(shop, solver="fifo", iterations=5000, workers=1)
    except workbench.InfeasibleError:
        return
    flat = flatten(shop)
    anchoring = unanchored(flat)
    steering = Steering(flat, Objective(objective), "cost" in objective, anchoring)
    chain = new_chain(flat, anchoring.anchors, np.random.default_rng(seed), new_archive())
    steering.adapt(chain.figures[NOW], heat=3)
    load(flat, steering.goal, chain, Dispatcher(flat).by_rule("fifo"))
    counted = KPI_NAMES if "cost" in objective else KPI_NAMES[:-1]
    for _ in range(10):
        anneal(flat, steering.goal, chain, 200)
        verdict = workbench.check(shop, schedule_of(shop, flat, current_solution(chain)))
        assert verdict.valid == (chain.figures[NOW, VIOLATION] == 0)
        if verdict.valid:
            expected = [verdict.kpis[name] for name in counted]
            assert chain.figures[NOW, : len(counted)] == pytest.approx(expected, abs=1e-6)
