import math
import threading
from dataclasses import replace
from statistics import NormalDist

import pytest
from hypothesis import given, settings

import workbench
from tests.random_shops import seeds, solvable_document
from workbench import InputError, Placement, Schedule, Shop
from workbench.engine.flatten import flatten, schedule_of
from workbench.model.timeline import Timeline
from workbench.runs.robustness import stress
from workbench.simulation.robustness import Uncertainty
from workbench.simulation.stressing import Player

CERTAIN = {"variation": 0, "downtime": 0}


def random_plan(seed):
    document, rows = solvable_document(seed)
    return Shop.from_dict(document), Schedule(tuple(Placement(**row) for row in rows))


def played(shop, schedule, **uncertainty):
    solution = Player(shop, schedule, Uncertainty(**uncertainty), 1, 0).play()
    return schedule_of(shop, flatten(shop), solution)


def lone_order(duration, start=0, end=None, due=None, shop=None, machine=None, **operation):
    modes = [{"machine": "M", "duration": duration}]
    job = {"id": "J", "due": due, "operations": [{"id": "1", "modes": modes, **operation}]}
    document = {"machines": [{"id": "M", **(machine or {})}], "jobs": [job], **(shop or {})}
    placement = Placement("J", "1", "M", start, end or start + duration)
    return Shop.from_dict(document), Schedule((placement,))


@settings(max_examples=60)
@given(seeds)
def test_without_uncertainty_a_play_is_the_plan_itself(seed):
    shop, schedule = random_plan(seed)
    assert set(played(shop, schedule, **CERTAIN).operations) == set(schedule.operations)
    result = stress((shop, schedule), plays=2, settings=CERTAIN)
    kpis = workbench.check(shop, schedule).kpis
    assert result.missed == 0
    for name in ("makespan", "tardiness", "late_jobs"):
        assert getattr(result, name) == pytest.approx([kpis[name]] * 6)


@settings(max_examples=30)
@given(seeds)
def test_a_play_with_trouble_breaks_no_rule_but_durations_and_pins(seed):
    shop, schedule = random_plan(seed)
    play = played(shop, schedule, variation=0.5, downtime=0.2)
    # An unbroken operation may run past the end of its shift, and pins may be missed.
    allowed = {"duration", "working_time", "unbroken", "pin"}
    assert {each.rule for each in workbench.check(shop, play).violations} <= allowed
    before, after = Timeline(shop, schedule), Timeline(shop, play)
    for machine, queue in before.queues.items():
        assert [step.name for step in after.queues[machine]] == [step.name for step in queue]
    for old, new in zip(before.steps, after.steps, strict=True):
        assert (
            old.end > shop.now
            or (old.start, old.end) == (new.start, new.end)
            or old.start == shop.now
        )
        assert old.operation.pinned_start is None or new.start >= old.start


def test_the_chance_of_being_on_time_is_that_of_the_lognormal():
    settings = {"variation": 0.3, "downtime": 0}
    result = stress(lone_order(10_000, due=11_000), plays=5000, settings=settings)
    sigma = math.sqrt(math.log(1 + 0.3**2))
    law = NormalDist(math.log(10_000) - sigma**2 / 2, sigma)
    assert result.orders[0].on_time == pytest.approx(law.cdf(math.log(11_000)), abs=0.02)
    assert result.makespan.mean == pytest.approx(10_000, rel=0.015)
    assert result.makespan.p90 == pytest.approx(math.exp(law.inv_cdf(0.9)), rel=0.02)


@pytest.mark.parametrize(
    ("pausable", "expected"),
    [(True, 1000 / 0.8), (False, (800 + 200) * (math.exp(1000 / 800) - 1))],
)
def test_failures_pause_an_operation_or_make_it_begin_again(pausable, expected):
    settings = {"variation": 0, "downtime": 0.2, "repair": 200}
    result = stress(lone_order(1000, due=1000, pausable=pausable), plays=5000, settings=settings)
    assert result.makespan.mean == pytest.approx(expected, rel=0.03)
    assert result.orders[0].on_time == pytest.approx(math.exp(-1000 / 800), abs=0.02)


def test_an_overrun_at_the_end_of_a_shift_costs_the_night():
    days = {"days": [{"from": "08:00", "to": "16:00"}]}
    shop = {"start": "2027-01-04T08:00", "time_unit": "minute", "calendars": days}
    plan = lone_order(480, shop=shop, machine={"calendar": "days"})
    finishes = stress(plan, settings={"downtime": 0}).finishes
    assert [tick for tick in finishes if 480 < tick <= 1440] == []
    assert 400 < sum(tick > 1440 for tick in finishes) < 550


def test_only_the_rest_of_a_running_operation_is_uncertain():
    plan = lone_order(10_000, shop={"now": 9900}, pin={"machine": "M", "start": 0})
    finishes = stress(plan, settings={"downtime": 0}).finishes
    assert 9940 < finishes[0] < 10_000 < finishes[-1] < 10_100


def test_work_starts_early_when_it_can_but_a_pin_waits_and_may_be_missed():
    def plan(**pin):
        modes = [{"machine": "M", "duration": 1000}]
        steps = [{"id": "1", "modes": modes}, {"id": "2", "modes": modes, **pin}]
        shop = Shop.from_dict(
            {"machines": [{"id": "M"}], "jobs": [{"id": "J", "operations": steps}]}
        )
        return shop, Schedule(
            (Placement("J", "1", "M", 0, 1000), Placement("J", "2", "M", 1000, 2000))
        )

    free = stress(plan(), settings={"downtime": 0})
    pinned = stress(plan(pin={"machine": "M", "start": 1000}), settings={"downtime": 0})
    assert (free.makespan.mean, free.missed) == (pytest.approx(2000, rel=0.01), 0)
    assert pinned.makespan.mean > free.makespan.mean + 40
    assert pinned.missed == pytest.approx(0.47, abs=0.05)


def test_a_seed_repeats_and_stop_keeps_the_plays_so_far():
    plan, stop = lone_order(1000), threading.Event()
    assert stress(plan, seed=3) == stress(plan, seed=3) != replace(stress(plan), seed=3)
    early = stress(plan, stop=stop, on_progress=lambda done: done >= 0.1 and stop.set())
    assert early == stress(plan, plays=100)


def test_bad_requests():
    with pytest.raises(InputError, match="does not fit the shop"):
        stress(lone_order(10, end=11))
    with pytest.raises(InputError, match='Did you mean "variation"'):
        stress(lone_order(10), settings={"variance": 1})
    with pytest.raises(InputError, match="plays"):
        stress(lone_order(10), plays=0)
