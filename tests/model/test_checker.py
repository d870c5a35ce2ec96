import importlib.util
import random
from dataclasses import replace
from datetime import datetime

import pytest
from hypothesis import given, settings

from tests.oracle import Oracle
from tests.random_shops import seeds, solvable_document
from workbench import Placement, Schedule, Shop, check


def job(name, *steps, **keys):
    operations = [
        {"id": str(number), "modes": [{"machine": machine, "duration": duration}], **more}
        for number, (machine, duration, more) in enumerate(steps, 1)
    ]
    return {"id": name, "operations": operations, **keys}


# Monday from 06:00, in hours. The mill works 06:00 to 14:00, so ticks 0 to 8, then 24 to 32.
SHOP = {
    "start": "2027-01-04T06:00",
    "time_unit": "hour",
    "now": 1,
    "calendars": {"days": [{"from": "06:00", "to": "14:00"}]},
    "tariff": [
        {"from": "06:00", "to": "12:00", "price": 2},
        {"from": "12:00", "to": "06:00", "price": 1},
    ],
    "machines": [
        {
            "id": "Mill",
            "calendar": "days",
            "power": 10,
            "idle_power": 1,
            "setups": {"steel": {"brass": 2}},
        },
        {"id": "Oven", "power": 4, "down": [[40, 42]], "state": {"ready": 3}},
    ],
    "jobs": [
        job(
            "A",
            ("Mill", 2, {"lag": 1}),
            ("Oven", 3, {"pausable": False}),
            family="steel",
            due=5,
            weight=3,
        ),
        job("B", ("Mill", 4, {}), family="brass", release=2, due=30),
        job("C", ("Oven", 1, {"pin": {"machine": "Oven", "start": 26}}), after=["B"]),
        job("D", ("Oven", 1, {})),
    ],
}
PLAN = {
    ("A", "1"): ("Mill", 1, 3),
    ("A", "2"): ("Oven", 4, 7),
    ("B", "1"): ("Mill", 5, 25),
    ("C", "1"): ("Oven", 26, 27),
    ("D", "1"): ("Oven", 3, 4),
}


def schedule(plan, **claims):
    return Schedule(
        tuple(Placement(*key, *place) for key, place in plan.items() if place), **claims
    )


def test_the_figures_of_a_worked_example():
    verdict = check(Shop.from_dict(SHOP), schedule(PLAN))
    assert verdict.valid
    assert verdict.kpis == {
        "makespan": 27,
        "tardiness": 3 * 2,
        "late_jobs": 1,
        "flow_time": (7 + 23 + 27 + 4) / 4,
        "setup_time": 2,
        # The mill works 6 hours and idles 5; the oven works 5.
        "energy": 6 * 10 + 5 * 1 + 5 * 4,
        "cost": 10 * (4 * 2 + 2 * 1) + 1 * (5 * 2) + 4 * (4 * 2 + 1 * 1),
    }


@pytest.mark.parametrize(
    ("key", "place", "rule", "words"),
    [
        (("D", "1"), None, "missing", "Order D, operation 1 is missing"),
        (("E", "1"), ("Oven", 9, 10), "unknown", "is not in the shop"),
        (("D", "1"), ("Mill", 26, 27), "machine", "is on Mill, but needs Oven"),
        (("A", "1"), ("Mill", 0, 2), "past", "it is now Mon 4 Jan 07:00"),
        (("B", "1"), ("Mill", 1, 5), "release", "before its release at Mon 4 Jan 08:00"),
        (("A", "1"), ("Mill", 3, 5), "sequence", "before order A, operation 1 ends"),
        (("A", "1"), ("Mill", 2, 4), "lag", "must wait 1 h"),
        (("B", "1"), ("Mill", 24, 28), "assembly", "before order B, operation 1 ends"),
        (("C", "1"), ("Oven", 27, 28), "pin", "is pinned to Tue 5 Jan 08:00"),
        (("D", "1"), ("Oven", 5, 6), "overlap", "Oven is busy with order A, operation 2"),
        (("D", "1"), ("Oven", 2, 3), "state", "before Oven is free at Mon 4 Jan 09:00"),
        (("B", "1"), ("Mill", 4, 8), "changeover", "leaves 1 h to change Mill from steel to brass"),
        (("B", "1"), ("Mill", 5, 9), "duration", "gets 3 h of working time on Mill, but takes 4 h"),
        (("D", "1"), ("Oven", 41, 43), "working_time", "when Oven is not working"),
        (("D", "1"), ("Oven", 39, 41), "working_time", "after Oven has stopped working"),
        (("A", "2"), ("Oven", 39, 44), "unbroken", "Oven stops at Tue 5 Jan 22:00"),
    ],
)
def test_each_broken_rule_is_named(key, place, rule, words):
    violations = check(Shop.from_dict(SHOP), schedule(PLAN | {key: place})).violations
    assert any(found.rule == rule and words in found.message for found in violations), violations


def test_what_a_schedule_claims_is_checked_too():
    shop, good = Shop.from_dict(SHOP), schedule(PLAN)
    wrong = [
        replace(good, kpis={"makespan": 26}),
        replace(good, time_unit="minute"),
        replace(good, start=datetime(2027, 1, 5, 6)),
        replace(good, operations=good.operations + good.operations[:1]),
    ]
    rules = [[found.rule for found in check(shop, claim).violations] for claim in wrong]
    assert rules == [["kpi"], ["clock"], ["clock"], ["duplicate"]]


def nudged_plan(seed):
    """A shop, and a plan for it that is valid or very nearly so."""
    document, plan = solvable_document(seed)
    rng = random.Random(seed)
    row, shift = rng.choice(plan), rng.randint(-2, 3)
    row["start"] += shift
    row["end"] += shift + rng.choice([0, 0, 0, 0, 1, -1])
    verdict = check(Shop.from_dict(document), Schedule(tuple(Placement(**row) for row in plan)))
    return document, plan, verdict


@settings(max_examples=400)
@given(seeds)
def test_it_agrees_with_a_tick_by_tick_reading(seed):
    document, plan, verdict = nudged_plan(seed)
    expected = Oracle(document).figures(plan)
    assert verdict.valid == (expected is not None)
    assert not verdict.valid or verdict.kpis == pytest.approx(expected)


def test_it_agrees_with_the_referee(shared):
    specification = importlib.util.spec_from_file_location("referee", shared / "tools/referee.py")
    referee = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(referee)
    valid = 0
    for seed in range(400):
        document, plan, verdict = nudged_plan(seed)
        violations, figures = referee.judge(document, {"operations": plan})
        assert verdict.valid == (not violations)
        assert not verdict.valid or verdict.kpis == pytest.approx(figures)
        valid += verdict.valid
    assert 50 < valid < 350
