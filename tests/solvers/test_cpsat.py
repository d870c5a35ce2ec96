"""The exact solver: its proofs against brute force, its refusals, and its manners."""

import csv
import random
import signal
import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import workbench
import workbench_cpsat
from tests.oracle import Oracle
from tests.random_shops import random_document, seeds, solvable_document
from workbench import InfeasibleError, InputError, Shop
from workbench.engine.bounds import lower_bounds
from workbench.formats.generator.classic import taillard_shop
from workbench.model.feasibility import earliest_times
from workbench.model.objective import objective_from
from workbench.plugin.registry import installed
from workbench_cpsat import size
from workbench_cpsat.horizon import horizon_for

pytest.importorskip("ortools")

EXACT = {"solver": "cpsat", "iterations": 300_000, "workers": 1}
TIMES = ["makespan", "tardiness", "late_jobs", "flow_time", "setup_time"]
SUMS = ["makespan=0.3,energy=0.7", "tardiness=1,late_jobs=0.1,flow_time=2.5,setup_time=1"]


def tiny_document(seed, **changes):
    return solvable_document(seed, most_jobs=3, most_operations=2)[0] | changes


def job(name, *steps, **more):
    """Each step is a machine, a duration, and perhaps further keys of the operation."""
    operations = [
        {"id": str(place), "modes": [{"machine": machine, "duration": duration}], **dict(*keys)}
        for place, (machine, duration, *keys) in enumerate(steps)
    ]
    return {"id": name, "operations": operations, **more}


def assert_proved_best(run, all_figures):
    best = min(map(run.objective.rank, all_figures))
    assert run.objective.rank(run.kpis) == pytest.approx(best)
    assert run.bound == pytest.approx(best[1])
    assert run.gap == 0


@pytest.mark.parametrize(("file", "optimum"), [("jsp/ft06.txt", 55), ("fjsp/mk01.fjs", 40)])
def test_published_optima_are_proved(shared, file, optimum):
    run = workbench.solve(workbench.read_shop(shared / "benchmarks" / file), **EXACT)
    assert run.value == run.bound == optimum


@pytest.mark.parametrize("objective", [*TIMES, "energy", *SUMS])
@settings(max_examples=20)
@given(seeds)
def test_it_proves_what_brute_force_finds_and_breaks_ties(objective, seed):
    document = tiny_document(seed, idle_policy="horizon")
    run = workbench.solve(Shop.from_dict(document), objective, **EXACT)
    assert_proved_best(run, Oracle(document).all_figures())


@settings(max_examples=40)
@given(seeds, st.sampled_from(["energy", "cost", "energy=1,flow_time=0.2"]))
def test_waiting_is_as_good_as_trying_every_start(seed, objective):
    document, plan = solvable_document(seed, most_jobs=2, most_operations=2)
    document |= {"idle_policy": "span", "tariff": [{"from": "00:00", "to": "00:00", "price": 0.3}]}
    end_by = max(row["end"] for row in plan) + 5
    assume(len(plan) <= 3 and end_by <= 30)
    run = workbench.solve(Shop.from_dict(document), objective, limits={"makespan": end_by}, **EXACT)
    assert_proved_best(run, Oracle(document).all_figures(end_by))


@settings(max_examples=40)
@given(seeds, st.permutations([*TIMES, "energy"]))
def test_a_limit_is_met_exactly_or_proved_out_of_reach(seed, names):
    document = tiny_document(seed, idle_policy="horizon")
    shop, plans = Shop.from_dict(document), Oracle(document).all_figures()
    objective, limited = names[:2]
    least = min(figures[limited] for figures in plans)
    assert_proved_best(workbench.solve(shop, objective, limits={limited: least}, **EXACT), plans)
    with pytest.raises(InfeasibleError, match=r"[Nn]o plan can be within the limits"):
        workbench.solve(shop, objective, limits={limited: least - 0.01}, **EXACT)


@settings(max_examples=60)
@given(seeds)
def test_a_shop_is_called_infeasible_only_if_it_is(seed):
    document, rng = random_document(seed, most_jobs=3, most_operations=2), random.Random(seed)
    for order in document["jobs"]:
        if rng.random() < 0.6:
            last = order["operations"][-1]
            last["pin"] = {"machine": last["modes"][0]["machine"], "start": rng.randint(0, 20)}
    if Oracle(document).all_figures():
        assert workbench.solve(Shop.from_dict(document), **EXACT | {"iterations": 0}).schedule
    else:
        with pytest.raises(InfeasibleError, match="cannot be scheduled"):
            workbench.solve(Shop.from_dict(document), **EXACT)


def test_work_that_cannot_all_precede_its_pins_is_proved_infeasible():
    jobs = [
        job(name, ("Saw", 3), (name, 1, {"pin": {"machine": name, "start": 5}})) for name in "AB"
    ]
    shop = Shop.from_dict({"machines": [{"id": m} for m in ("Saw", "A", "B")], "jobs": jobs})
    with pytest.raises(InfeasibleError, match=r"proved that no order.*remove a pin"):
        workbench.solve(shop, **EXACT)


@settings(max_examples=30)
@given(seeds, st.permutations([*TIMES, "energy"]))
def test_fronts_are_those_of_brute_force(seed, names):
    document, (x, y) = tiny_document(seed, idle_policy="horizon"), names[:2]
    points = {(round(f[x], 9), round(f[y], 9)) for f in Oracle(document).all_figures()}
    best = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    run = workbench.front(Shop.from_dict(document), [x, y], **EXACT)
    assert [(round(s.kpis[x], 9), round(s.kpis[y], 9)) for s in run.front] == sorted(best)
    assert run.gap == 0


def test_the_quick_end_of_a_reference_front_is_found(shared):
    with (shared / "shops/fronts.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["shop"] == "mk01-energy"]
    points = sorted((int(row["makespan"]), int(row["energy"])) for row in rows)
    shop = workbench.read_shop(shared / "shops/mk01-energy.json")
    run = workbench.front(shop, limits={"makespan": points[1][0]}, **EXACT)
    assert [(plan.kpis["makespan"], plan.kpis["energy"]) for plan in run.front] == points[:2]


@pytest.fixture
def late_is_better():
    """Dispatching starts B at once. Waiting weeks for A saves the longer changeover."""
    machine = {"id": "M", "calendar": "day", "setups": {"a": {"b": 1}, "b": {"a": 3}}}
    return Shop.from_dict(
        {
            "start": "2027-01-04T00:00",
            "time_unit": "hour",
            "calendars": {"day": [{"from": "08:00", "to": "16:00"}]},
            "machines": [machine],
            "jobs": [job("A", ("M", 8), family="a", release=500), job("B", ("M", 40), family="b")],
        }
    )


def test_the_horizon_reaches_past_the_first_plan(late_is_better):
    run = workbench.solve(late_is_better, "setup_time", **EXACT)
    assert run.value == run.bound == 1


@settings(max_examples=60)
@given(seeds)
def test_the_horizon_holds_every_plan_without_needless_waiting(seed):
    document = tiny_document(seed)
    shop, objective = Shop.from_dict(document), objective_from("setup_time")
    earliest = earliest_times(shop)
    horizon = horizon_for(shop, objective, earliest, lower_bounds(shop, earliest), None)
    longest = max(figures["makespan"] for figures in Oracle(document).all_figures())
    assert horizon.whole
    assert min(horizon.deadlines.values()) >= longest


def test_a_shortened_horizon_proves_nothing(late_is_better, monkeypatch):
    monkeypatch.setattr(size, "MOST_STRETCHES", 24)
    run = workbench.solve(late_is_better, "setup_time", **EXACT)
    assert (run.value, run.bound) == (3, 0)


def test_the_horizon_leaves_room_to_wait_where_no_limit_ends_it():
    """The oven need not idle if it starts late, but then the order misses the saw for a week."""
    machines = [{"id": "Oven", "idle_power": 1}, {"id": "Saw", "calendar": "weekly"}]
    shop = Shop.from_dict(
        {
            "start": "2027-01-04T00:00",
            "time_unit": "hour",
            "idle_policy": "span",
            "calendars": {"weekly": [{"days": ["mon"], "from": "01:00", "to": "02:00"}]},
            "machines": machines,
            "jobs": [job("A", ("Oven", 1), ("Saw", 1)), job("B", ("Oven", 1), release=9)],
        }
    )
    run = workbench.solve(shop, "makespan=0.001,energy=1", **EXACT)
    assert (run.objective.limits, run.kpis["makespan"], run.kpis["energy"]) == ({}, 170, 0)


@settings(max_examples=25)
@given(seeds)
def test_bounds_hold_for_weights_and_powers_that_must_be_rounded(seed):
    document, rng = tiny_document(seed, idle_policy="horizon"), random.Random(seed)
    for machine in document["machines"]:
        machine |= {"power": rng.random() * 1e4, "idle_power": rng.random() / 1e3}
    for order in document["jobs"]:
        order["weight"] = rng.random()
    weights = {"energy": rng.random(), "tardiness": rng.random()}
    run = workbench.solve(Shop.from_dict(document), weights, **EXACT)
    best = min(map(run.objective.value, Oracle(document).all_figures()))
    assert best * (1 - 1e-6) <= run.bound <= best * (1 + 1e-12)
    assert run.value == pytest.approx(best)


@pytest.mark.parametrize("workers", [1, 2])
def test_the_same_seed_and_iterations_give_the_same_plan(workers):
    def outcome():
        run = workbench.solve(
            taillard_shop(12, 8, 1, 2), "flow_time", solver="cpsat", iterations=400, workers=workers
        )
        assert run.gap > 0
        return run.schedule, run.bound

    assert outcome() == outcome()


def test_plans_and_bounds_are_streamed_until_ctrl_c():
    bounds = set()

    def follow(run):
        if run.bound is not None and len(bounds) < 2:
            bounds.add(run.bound)
            if len(bounds) == 2:
                signal.raise_signal(signal.SIGINT)

    shop = taillard_shop(10, 10, 1, 2)
    run = workbench.solve(shop, "flow_time", solver="cpsat", time_limit=20, on_progress=follow)
    assert run.status == "stopped"
    assert min(bounds) < run.bound < run.value
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("cpsat")]


def test_what_it_cannot_take_is_refused_by_name():
    cheap, dear = ({"from": a, "to": b} for a, b in [("22:00", "06:00"), ("06:00", "22:00")])
    tariff = [cheap | {"price": 0.1}, dear | {"price": 0.3}]
    shop = Shop.from_dict(tiny_document(1, tariff=tariff))
    with pytest.raises(InputError, match="cost under a tariff whose price varies"):
        workbench.solve(shop, limits={"cost": 100}, **EXACT)
    with pytest.raises(InputError, match="two KPIs"):
        workbench.front(shop, "makespan,energy,tardiness", **EXACT)
    with pytest.raises(InputError, match="too large for cpsat: it has 6,000 operations"):
        workbench.solve(taillard_shop(300, 20, 1, 2), **EXACT)


def test_a_plan_of_too_many_shifts_is_refused(late_is_better):
    far, near = late_is_better.jobs
    with pytest.raises(InputError, match="too many shifts"):
        workbench.solve(replace(late_is_better, jobs=(replace(far, release=10**9), near)), **EXACT)


def test_auto_does_not_choose_it():
    assert workbench.solve(taillard_shop(2, 2, 1, 2), iterations=1).solver != "cpsat"


def test_without_ortools_it_is_listed_and_says_what_to_install(monkeypatch):
    monkeypatch.setattr(workbench_cpsat, "find_spec", lambda name: None)
    assert "cpsat" in installed().solvers
    with pytest.raises(InputError, match=r'pip install "\.\[exact\]"'):
        workbench.solve(taillard_shop(2, 2, 1, 2), **EXACT)


def test_listing_and_choosing_it_import_neither_ortools_nor_numba():
    program = (
        "import sys; from workbench.runs.request import new_run;"
        "from workbench.formats.generator.classic import taillard_shop;"
        "new_run(taillard_shop(2, 2, 1, 2), solver='cpsat');"
        "sys.exit(any(name in sys.modules for name in ('ortools', 'numba')))"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
