"""One suite for all installed solvers, on random shops with every feature.

What needs no oracle is among the conformance checks: tests/plugin/test_conformance.py.
"""

import random
import threading

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import workbench
from tests.oracle import Oracle
from tests.random_shops import random_document, seeds, solvable_document
from workbench import InfeasibleError, Placement, Schedule, Shop
from workbench.formats.generator.classic import taillard_shop
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import objective_from
from workbench.plugin.registry import installed
from workbench.plugin.solver import refusal

SOLVERS = ["auto", *(name for name, solver in installed().solvers.items() if not solver.missing())]
SEARCHES = ["anneal", "tabu"]


def task_for(solver, seed, **sizes):
    """A shop, a valid plan for it, and an objective that the solver takes."""
    document, plan = solvable_document(seed, plain=solver == "tabu", **sizes)
    objectives = [*KPI_NAMES, "makespan=1,energy=2", "tardiness=1,setup_time=1,cost=0.5"]
    if solver != "auto":
        chosen, shop = installed().solvers[solver], Shop.from_dict(document)
        objectives = [o for o in objectives if not refusal(chosen, shop, objective_from(o))]
        assert "makespan" in objectives
    return (
        document,
        plan,
        "makespan" if solver == "tabu" else random.Random(seed).choice(objectives),
    )


def rows_of(run):
    return [placement._asdict() for placement in run.schedule.operations]


def least(objective, all_figures):
    return min(map(objective.rank, all_figures))


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=28)
@given(seeds)
def test_plans_keep_every_rule_and_their_figures_are_true(solver, seed):
    document, plan, objective = task_for(solver, seed)
    shop = Shop.from_dict(document)
    initial = Schedule(tuple(Placement(**row) for row in plan)) if seed % 4 == 1 else None
    budget = {"iterations": 5 if initial else 3000, "seed": seed, "workers": 1}
    run = workbench.solve(shop, objective, solver=solver, initial=initial, **budget)
    if initial:
        given_figures = workbench.check(shop, initial).kpis
        assert run.objective.rank(run.kpis) <= run.objective.rank(given_figures)
    assert workbench.check(shop, run.schedule).valid
    assert Oracle(document).figures(rows_of(run)) == pytest.approx(run.kpis)
    assert run.bound <= run.value + 1e-9


def test_a_limit_on_waiting_that_nobody_asked_for_fails_no_run():
    document, _, objective = task_for("spt", 115663)
    shop = Shop.from_dict(document)
    run = workbench.solve(shop, objective, solver="spt")
    assert "ends later" in run.notices[-1] and workbench.check(shop, run.schedule).valid
    with pytest.raises(InfeasibleError):
        workbench.solve(
            shop, objective, solver="spt", limits={"makespan": run.kpis["makespan"] - 1}
        )


@pytest.mark.parametrize("solver", SEARCHES)
@settings(max_examples=60)
@given(seeds, st.sampled_from([*KPI_NAMES[:5], "makespan=1,flow_time=1,setup_time=1"]))
def test_searches_find_the_optimum_of_tiny_shops_and_break_ties(solver, seed, objective):
    document, _, _ = task_for(solver, seed, most_jobs=3, most_operations=2)
    objective = "makespan" if solver == "tabu" else objective
    shop = Shop.from_dict(document)
    run = workbench.solve(shop, objective, solver=solver, iterations=30_000, workers=1)
    best = least(run.objective, Oracle(document).all_figures())
    assert run.objective.rank(run.kpis) == pytest.approx(best)
    assert run.bound <= best[1] + 1e-9


@settings(max_examples=50)
@given(seeds, st.sampled_from(["energy", "cost"]))
def test_waiting_is_as_good_as_trying_every_start(seed, objective):
    document, plan = solvable_document(seed, most_jobs=2, most_operations=2)
    end_by = max(row["end"] for row in plan) + 5
    assume(len(plan) <= 3 and end_by <= 30)
    run = workbench.solve(
        Shop.from_dict(document),
        objective,
        limits={"makespan": end_by},
        iterations=30_000,
        workers=1,
    )
    best = least(run.objective, Oracle(document).all_figures(end_by))
    assert run.value == pytest.approx(best[1], abs=1e-9)
    assert run.bound <= best[1] + 1e-9


@settings(max_examples=40)
@given(seeds)
def test_a_limit_gives_the_best_plan_within_it(seed):
    document, _ = solvable_document(seed, most_jobs=3, most_operations=2)
    plans = Oracle(document).all_figures()
    limits = {"setup_time": min(figures["setup_time"] for figures in plans)}
    shop = Shop.from_dict(document)
    run = workbench.solve(shop, "flow_time", limits=limits, iterations=30_000, workers=1)
    assert run.objective.rank(run.kpis)[:2] == pytest.approx(least(run.objective, plans)[:2])


@settings(max_examples=150)
@given(seeds)
def test_a_shop_is_called_infeasible_only_if_it_is(seed):
    document, rng = random_document(seed, most_jobs=3, most_operations=2), random.Random(seed)
    for job in document["jobs"]:
        if rng.random() < 0.6:
            operation = rng.choice(job["operations"])
            operation["pin"] = {
                "machine": operation["modes"][0]["machine"],
                "start": rng.randint(0, 20),
            }
    try:
        solved = bool(
            workbench.solve(Shop.from_dict(document), iterations=5000, workers=1).schedule
        )
    except InfeasibleError:
        solved = False
    assert solved == bool(Oracle(document).all_figures())


@pytest.mark.parametrize("solver", SEARCHES)
def test_the_same_seed_and_iterations_give_the_same_plan(solver):
    shop = taillard_shop(12, 8, 1, 2)

    def plan(seed):
        return workbench.solve(
            shop, solver=solver, iterations=20_000, seed=seed, workers=3
        ).schedule

    assert plan(1) == plan(1) != plan(2)


@pytest.mark.parametrize("solver", SEARCHES)
def test_improvements_are_streamed_until_a_stop(solver):
    stop, values = threading.Event(), []

    def follow(run):
        if run.value is not None and run.value not in values:
            values.append(run.value)
        if len(values) == 2:
            stop.set()

    shop = taillard_shop(20, 20, 1, 2)
    run = workbench.solve(shop, solver=solver, time_limit=600, on_progress=follow, stop=stop)
    assert run.status == "stopped"
    assert values == sorted(values, reverse=True) == [value for _, value in run.progress]
    assert run.value == values[-1] < values[0]
