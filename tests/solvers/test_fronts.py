import random

import pytest
from hypothesis import assume, given, settings

import workbench
from tests.oracle import Oracle
from tests.random_shops import seeds, solvable_document
from workbench import RunStore, Shop
from workbench.formats.examples import examples

WITHOUT_WAITING = [
    ("makespan", "energy"),
    ("tardiness", "setup_time"),
    ("flow_time", "late_jobs", "energy"),
]


def unbeaten(points):
    points = {tuple(round(figure, 6) for figure in point) for point in points}
    return sorted(
        p
        for p in points
        if not any(q != p and all(map(float.__le__, map(float, q), map(float, p))) for q in points)
    )


def tiny(seed, plain):
    """Under `horizon` no waiting saves energy, so brute force need not try every start."""
    document, _ = solvable_document(seed, plain=plain, most_jobs=3, most_operations=2)
    document["idle_policy"] = "horizon"
    modes = [o["modes"] for job in document["jobs"] for o in job["operations"]]
    assume(not plain or all(mode["duration"] for each in modes for mode in each))
    return document


@pytest.mark.parametrize("solver", ["anneal", "tabu"])
@settings(max_examples=30)
@given(seeds)
def test_the_front_of_a_tiny_shop_is_that_of_brute_force(solver, seed):
    document = tiny(seed, plain=solver == "tabu")
    names = WITHOUT_WAITING[0] if solver == "tabu" else random.Random(seed).choice(WITHOUT_WAITING)
    run = workbench.front(
        Shop.from_dict(document),
        names,
        solver=solver,
        iterations=2000 if solver == "tabu" else 10_000,
        workers=1,
    )
    found = [tuple(round(plan.kpis[name], 6) for name in names) for plan in run.front]
    assert found == unbeaten([f[name] for name in names] for f in Oracle(document).all_figures())
    assert run.schedule in run.front


@settings(max_examples=20)
@given(seeds)
def test_tabu_finds_the_least_weighted_sum_of_makespan_and_energy(seed):
    document = tiny(seed, plain=True)
    shop = Shop.from_dict(document)
    run = workbench.solve(
        shop, "makespan=0.2,energy=0.8", solver="tabu", iterations=2000, workers=1
    )
    assert run.value == pytest.approx(min(map(run.objective.value, Oracle(document).all_figures())))


def test_a_front_keeps_its_limits_repeats_and_is_stored_whole():
    shop, store = workbench.read_shop(examples()[0].path), RunStore()
    options = {"limits": {"late_jobs": 8}, "iterations": 30_000, "workers": 2}
    run = workbench.front(shop, "makespan,cost", store=store, **options)
    assert len(run.front) > 3
    assert run.front[-1].kpis["makespan"] <= run.objective.limits["makespan"]
    assert all(plan.kpis["late_jobs"] <= 8 for plan in run.front)
    assert store.load(run.id) == run
    assert workbench.front(shop, "makespan,cost", **options).front == run.front
