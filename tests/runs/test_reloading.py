"""Reloading tomorrow's export: worked examples, and random changes held against the oracle."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings

from tests.oracle import Oracle
from tests.random_shops import random_document, seeds
from tests.runs.test_editing import ROW, pin, pinned, plan_of, random_run, starts
from workbench import InfeasibleError, RunStore, Shop
from workbench.runs.editing import edit
from workbench.runs.reloading import reload

MONDAY = {"start": "2027-01-04T00:00", "time_unit": "hour"}


def export_of(*rows, **keys):
    """A shop in the terms of `plan_of`. The starts need only be valid."""
    return plan_of(*rows, **keys).shop


def test_the_same_export_gives_the_same_plan_with_its_pins():
    first = plan_of(*ROW)
    last = edit(first, [{"type": "pin", "before": 5}])
    again = reload(last, first.shop)
    assert (again.shop, again.plan) == (last.shop, last.schedule)
    assert again.origin.changes == ("Nothing has changed.", "2 pins kept.")
    assert again.doubts == again.lost_pins == ()


def test_tomorrow_in_another_unit_from_another_start(tmp_path):
    store = RunStore(tmp_path / "runs.db")
    last = store.save(
        plan_of(
            *(("A1", "M", 0, 4), ("B1", "M", 4, 4), ("B2", "N", 22, 4), ("B3", "M", 27, 1)),
            *(("C1", "M", 30, 2), ("D1", "N", 40, 2), ("E1", "O", 40, 2)),
            jobs={"C": {"due": 48}, "D": {"due": 48}},
            steps={"C1": pin("M", 30)},
            **MONDAY,
        )
    )
    tuesday = export_of(
        *(("B2", "N", 0, 240), ("B3", "M", 240, 90), ("C1", "M", 400, 120)),
        *(("D1", "O", 0, 120), ("F1", "M", 600, 60)),
        jobs={"C": {"due": 1440}, "D": {"due": 720}},
        steps={"B2": pin("N", 0)},
        start="2027-01-05T00:00",
        time_unit="minute",
    )
    run = store.load(store.save(reload(last, tuesday).as_run()).id)
    assert starts(run) == {"B2": 0, "B3": 240, "C1": 360, "D1": 960, "F1": 480}
    assert pinned(run) == {"B2", "C1"}
    assert (run.parent, run.origin.before.kpis["makespan"]) == (last.id, 18 * 60)
    assert run.origin.changes == (
        "It is now Tue 5 Jan 00:00. The last plan was of Mon 4 Jan 00:00.",
        "Time is now counted in minutes, not hours.",
        "1 order new: F.",
        "1 order finished: A.",
        "1 order gone, or finished early: E.",
        "1 step finished: B/1.",
        "1 step under way: B/2.",
        "1 duration changed: B/3 (1 h 30 min, was 1 h).",
        "1 due date changed: D (Tue 5 Jan 12:00, was Wed 6 Jan 00:00).",
        "1 step with other machines: D/1 (now O).",
        "1 pin kept.",
    )


@pytest.mark.parametrize(
    ("rows", "keys", "reason"),
    [
        ([("A1", "M", 12, 4), ("A2", "N", 20, 4)], {"now": 12}, "that has passed"),
        ([("A1", "M", 0, 4), ("A2", "O", 20, 4)], {}, "it can no longer run on N"),
        ([("A1", "M", 0, 14), ("A2", "N", 20, 4)], {}, "cannot be ready for it before 14"),
        ([("A2", "N", 20, 4)], {"machines": {"N": {"down": [[9, 11]]}}}, "N is not working"),
        ([("A2", "N", 20, 4)], {"steps": {"A2": pin("N", 20)}}, "the export pins it elsewhere"),
        ([("A2", "N", 20, 4), ("B1", "N", 12, 4)], {"steps": {"B1": pin("N", 12)}}, "order B"),
        (
            [("A1", "M", 9, 4), ("A2", "N", 20, 4), ("B1", "M", 0, 9)],
            {"steps": {"B1": pin("M", 0)}},
            "the work before it no longer ends in time",
        ),
    ],
)
def test_a_pin_that_no_longer_fits_is_named(rows, keys, reason):
    last = plan_of(("A1", "M", 0, 4), ("A2", "N", 10, 4), steps={"A2": pin("N", 10)})
    export = export_of(*rows, **keys)
    again = reload(last, export)
    (notice,) = again.lost_pins
    assert notice.startswith("Order A, operation 2 loses its pin to 10") and reason in notice
    assert again.shop == export and again.plan


def test_a_step_that_goes_on_with_the_next_shift_is_under_way_and_no_lost_pin():
    last = plan_of(("A1", "M", 0, 8), steps={"A1": pin("M", 0)})
    night = {"now": 4, "machines": {"M": {"down": [[4, 6]]}}, "steps": {"A1": pin("M", 6)}}
    again = reload(last, export_of(("A1", "M", 6, 4), **night))
    assert "1 step under way: A/1." in again.origin.changes
    assert not again.lost_pins
    assert again.as_run().disturbance.moved == 0


def test_an_order_whose_material_comes_later_holds_up_no_other():
    rows = [("B1", "M", 4, 4), ("C1", "N", 8, 4)]
    last = plan_of(("A1", "M", 0, 4), ("A2", "N", 4, 4), *rows)
    export = export_of(("A1", "M", 50, 4), ("A2", "N", 60, 4), *rows, jobs={"A": {"release": 50}})
    assert starts(reload(last, export).as_run()) == {"B1": 4, "C1": 8, "A1": 50, "A2": 54}


def test_work_is_brought_forward_to_keep_a_pin():
    rows = [("A1", "M", 4, 4), ("A2", "N", 8, 4)]
    last = plan_of(("B1", "M", 0, 4), *rows, steps={"A2": pin("N", 8)})
    again = reload(last, export_of(("B1", "M", 20, 7), *rows))
    assert starts(again.as_run()) == {"A1": 0, "B1": 4, "A2": 8}
    assert not again.lost_pins


def test_hundreds_of_changes_are_summed_up_and_a_stranger_is_doubted():
    last = plan_of(*ROW)
    job = last.shop.jobs[0]
    stranger = replace(last.shop, jobs=tuple(replace(job, id=f"X{n}") for n in range(300)))
    again = reload(last, stranger)
    assert again.origin.changes[0] == "300 orders new: X0, X1, X2, X3, X4 and 295 more."
    assert "hardly looks like the same shop" in again.as_run().notices[0]


def tomorrow(rng, run):
    """Some hours on, with what is over left out, and a little of everything changed."""
    document, hours = run.shop.to_dict(), run.shop.now + rng.randint(0, 6)
    shift = rng.choice([0, hours])
    start = datetime.fromisoformat(document["start"]) + timedelta(hours=shift)
    document |= {"start": start.isoformat(), "now": hours - shift}
    placed = {p[:2]: p for p in run.schedule.operations}
    for job in document["jobs"]:
        job["operations"] = [o for o in job["operations"] if placed[job["id"], o["id"]].end > hours]
        for operation in job["operations"]:
            was = placed[job["id"], operation["id"]]
            operation.pop("pin", None)
            if was.start < hours and rng.random() < 0.7:
                operation |= pin(was.machine, document["now"])
            elif rng.random() < 0.2:
                rng.choice(operation["modes"])["duration"] = rng.randint(0, 7)
    jobs = [job for job in document["jobs"] if job["operations"] and rng.random() < 0.9]
    for job in jobs:
        job["after"] = [part["id"] for part in jobs if part["id"] in job.get("after", ())]
    step = {"id": "1", "modes": [{"machine": "M1", "duration": 2}]}
    return Shop.from_dict(document | {"jobs": [*jobs, {"id": "New", "operations": [step]}]})


def assert_sound(again, export):
    rows = [p._asdict() for p in again.plan.operations]
    assert Oracle(again.shop.to_dict()).figures(rows) == pytest.approx(again.plan.kpis)
    assert Oracle(export.to_dict()).figures(rows) is not None


@settings(max_examples=80, deadline=None, derandomize=True)
@given(seeds)
def test_random_reloads_keep_every_rule_and_account_for_every_pin(seed):
    rng, last = random.Random(seed), random_run(seed)
    assert set(reload(last, last.shop).plan.operations) == set(last.schedule.operations)
    last = edit(last, [{"type": "pin", "job": rng.choice(last.shop.jobs).id}])
    export = tomorrow(rng, last)
    try:
        again = reload(last, export)
    except InfeasibleError:
        return
    if again.plan is None:
        assert all(Oracle(export.to_dict()).random_plan(rng) is None for _ in range(10))
        return
    assert_sound(again, export)
    steps = {(j.id, op.id): op for j in again.shop.jobs for op in j.operations}
    for job in last.shop.jobs:
        for was in job.operations:
            step = steps.get((job.id, was.id))
            if step and not step.pin and (was.pinned_start or 0) > last.shop.now:
                named = f"Order {job.id}, operation {was.id} loses"
                assert any(named in line or " more lose " in line for line in again.lost_pins)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(seeds)
def test_even_another_shop_gets_a_valid_plan(seed):
    export = Shop.from_dict(random_document(seed + 1))
    try:
        again = reload(random_run(seed), export)
    except InfeasibleError:
        return
    if again.plan:
        assert_sound(again, export)
