from itertools import pairwise

import pytest

from workbench import InputError
from workbench.model.objective import Objective, objective_from


def test_a_weighted_sum_divides_each_kpi_by_its_scale():
    weights = objective_from(" Makespan = 0.5, energy=2, cost=0").weights
    objective = Objective(weights, scales={"makespan": 10, "energy": 400})
    assert objective.value({"makespan": 40, "energy": 100}) == 0.5 * 4 + 2 * 0.25


def test_limits_come_first_and_ties_go_to_tardiness_then_makespan():
    objective = objective_from("energy", {"makespan": 50})
    best_first = [
        {"energy": 0.1 + 0.2, "tardiness": 1, "makespan": 45},
        {"energy": 0.3, "tardiness": 1, "makespan": 50},
        {"energy": 0.3, "tardiness": 2, "makespan": 10},
        {"energy": 9, "tardiness": 0, "makespan": 10},
        {"energy": 0, "tardiness": 0, "makespan": 51},
    ]
    ranks = [objective.rank(kpis) for kpis in best_first]
    assert all(better < worse for better, worse in pairwise(ranks))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tardines", 'Did you mean "tardiness"'),
        ("makespan=0,5", "Write it like makespan=0.5"),
        ("makespan=-1", "cannot be negative"),
        ("makespan=0", "above 0"),
        ("makespan=nan", "needs a number"),
        ("cost,cost", "twice"),
    ],
)
def test_a_bad_objective_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        objective_from(text)
