"""Each kind of event on a shop small enough to follow by eye."""

from datetime import datetime

import pytest

import workbench
from workbench import InfeasibleError, InputError, Placement, Schedule, Shop

QUICK = {"iterations": 3000, "workers": 1}


def step(name, duration, machines="A", **more):
    modes = [{"machine": machine, "duration": duration} for machine in machines]
    return {"id": name, "modes": modes, **more}


def plan_of(jobs, rows, machines=({"id": "A"}, {"id": "B"}), **more):
    shop = Shop.from_dict({"machines": list(machines), "jobs": jobs, **more})
    return shop, Schedule(tuple(Placement(*row) for row in rows))


def two_orders(first=None, second=None):
    """X runs on A for 0-4 and on B for 4-6. Y runs on A for 4-7, and B could do it."""
    return plan_of(
        [
            {"id": "X", "operations": [step("1", 4, **first or {}), step("2", 2, "B")]},
            {"id": "Y", "due": 7, "operations": [step("1", 3, "AB", **second or {})]},
        ],
        [("X", "1", "A", 0, 4), ("X", "2", "B", 4, 6), ("Y", "1", "A", 4, 7)],
    )


def shifted(plan, *events):
    return workbench.reschedule(plan, events, "right-shift")


def rows(run):
    return {job + op: tuple(rest) for job, op, *rest in run.schedule.operations}


def breakdown(time, duration, machine="A", **more):
    return {"type": "breakdown", "time": time, "machine": machine, "duration": duration, **more}


def test_a_broken_operation_resumes_and_the_rest_goes_later():
    run = shifted(two_orders(), breakdown(1, 5))
    assert rows(run) == {"X1": ("A", 0, 9), "X2": ("B", 9, 11), "Y1": ("A", 9, 12)}
    assert (run.shop.now, run.shop.machines[0].down) == (1, ((1, 6),))
    assert run.shop.jobs[0].operations[0].pinned_start == 0
    assert run.disturbance == (2, 0, 10)


@pytest.mark.parametrize(("first", "more"), [({}, {"restart": True}), ({"pausable": False}, {})])
def test_lost_work_runs_again_whole_and_keeps_its_place(first, more):
    run = shifted(two_orders(first), breakdown(1, 5, **more))
    assert rows(run) == {"X1": ("A", 6, 10), "X2": ("B", 10, 12), "Y1": ("A", 10, 13)}
    assert run.shop.machines[0].down == ((0, 1), (1, 6))
    assert run.shop.jobs[0].operations[0].pin is None


def test_a_breakdown_during_a_pause_loses_no_work():
    shop, plan = plan_of(
        [{"id": "X", "operations": [step("1", 4)]}],
        [("X", "1", "A", 0, 9)],
        [{"id": "A", "down": [[2, 7]]}],
    )
    assert rows(shifted((shop, plan), breakdown(3, 4, restart=True))) == {"X1": ("A", 0, 9)}
    assert rows(shifted((shop, plan), breakdown(3, 5, restart=True))) == {"X1": ("A", 8, 12)}


def test_no_event_is_foreseen():
    """Knowing of the early repair, Y would have waited for A, where it is twice as quick."""
    modes = [{"machine": "A", "duration": 3}, {"machine": "B", "duration": 6}]
    plan = plan_of(
        [{"id": "Y", "operations": [{"id": "1", "modes": modes}]}], [("Y", "1", "A", 0, 3)]
    )
    events = [{"type": "repaired", "time": 1, "machine": "A"}, breakdown(0, 20)]
    run = workbench.reschedule(plan, events, "total", **QUICK)
    assert rows(run) == {"Y1": ("B", 0, 6)}
    assert run.shop.machines[0].down == ((0, 1),)


def test_an_overrun_lengthens_every_mode_and_its_energy():
    modes = [{"machine": "A", "duration": 4, "energy": 10}, {"machine": "B", "duration": 2}]
    plan = plan_of(
        [{"id": "X", "operations": [{"id": "1", "modes": modes}]}], [("X", "1", "A", 0, 4)]
    )
    overrun = {"type": "overrun", "job": "X", "operation": "1", "extra": 2}
    run = shifted(plan, {**overrun, "time": 3})
    assert [(m.duration, m.energy) for m in run.shop.jobs[0].operations[0].modes] == [
        (6, 15),
        (4, None),
    ]
    with pytest.raises(InputError, match="has been over since 4"):
        shifted(plan, {**overrun, "time": 4})


def test_an_unbroken_overrun_gets_overtime():
    plan = plan_of(
        [{"id": "X", "operations": [step("1", 3, pausable=False)]}],
        [("X", "1", "A", 4, 7)],
        [{"id": "A", "calendar": "day"}],
        start="2027-01-04T06:00",
        time_unit="hour",
        calendars={"day": [{"from": "06:00", "to": "14:00"}]},
    )
    event = {
        "type": "overrun",
        "time": "2027-01-04T12:00",
        "job": "X",
        "operation": "1",
        "extra": 3,
    }
    run = shifted(plan, event)
    assert rows(run) == {"X1": ("A", 4, 10)}
    assert run.shop.machines[0].overtime == ((8, 10),)
    assert "overtime until Mon 4 Jan 16:00" in run.notices[0]
    due = {"type": "due_change", "time": datetime(2027, 1, 4, 7), "job": "X", "due": "2027-01-05"}
    assert shifted(plan, due).shop.jobs[0].due == 42


def test_downtime_waits_whole_for_an_unbroken_overrun():
    jobs = [{"id": "X", "operations": [step("1", 10, pausable=False)]}]
    plan = plan_of(jobs, [("X", "1", "A", 0, 10)], [{"id": "A", "down": [[12, 15]]}])
    run = shifted(plan, {"type": "overrun", "time": 5, "job": "X", "operation": "1", "extra": 5})
    assert (run.shop.machines[0].down, run.shop.machines[0].state.ready) == (((15, 18),), 15)


def test_partial_repair_uses_the_time_that_an_early_repair_frees():
    late = shifted(two_orders(), breakdown(1, 50))
    mended = [{"type": "repaired", "time": 2, "machine": "A"}]
    assert rows(shifted(late, *mended))["Y1"] == ("A", 54, 57)
    run = workbench.reschedule(late, mended, "partial", **QUICK)
    assert rows(run) == {"X1": ("A", 0, 5), "X2": ("B", 5, 7), "Y1": ("A", 5, 8)}


def test_a_cancelled_order_keeps_only_what_has_started():
    run = shifted(two_orders(), *({"type": "cancel", "time": 2, "job": job} for job in "XY"))
    assert rows(run) == {"X1": ("A", 0, 4)}
    assert [job.due for job in run.shop.jobs] == [None]


def test_a_part_cannot_be_cancelled_under_its_assembly():
    jobs = [
        {"id": "P", "operations": [step("1", 2)]},
        {"id": "Q", "after": ["P"], "operations": [step("1", 2)]},
    ]
    plan = plan_of(jobs, [("P", "1", "A", 0, 2), ("Q", "1", "A", 2, 4)])
    with pytest.raises(InputError, match=r"order Q waits for order P\. Cancel Q first"):
        shifted(plan, {"type": "cancel", "time": 1, "job": "P"})


def test_a_rush_order_goes_last_by_right_shift_and_jumps_the_queue_by_partial_repair():
    job = {"id": "R", "due": 6, "weight": 9, "operations": [step("1", 2)]}
    rush = {"type": "new_job", "time": 1, "job": job}
    run = shifted(two_orders(), rush)
    assert (rows(run)["R1"], run.shop.jobs[-1].release) == (("A", 7, 9), 1)
    partial = workbench.reschedule(two_orders(), [rush], "partial", objective="tardiness", **QUICK)
    assert (rows(partial)["R1"], rows(partial)["Y1"]) == (("A", 4, 6), ("A", 6, 9))
    total = workbench.reschedule(two_orders(), [rush], "total", objective="tardiness", **QUICK)
    assert (total.value, rows(total)["Y1"][0]) == (0, "B")


def test_a_changeover_that_has_begun_is_finished():
    jobs = [{"id": f, "family": f, "operations": [step("1", 2)]} for f in "ab"]
    machines = [{"id": "A", "setups": {"a": {"b": 4}}}]
    plan = plan_of(jobs, [("a", "1", "A", 0, 2), ("b", "1", "A", 8, 10)], machines)

    def state_after(*events):
        run = shifted(plan, *events)
        state = run.shop.machines[0].state
        return state.family, state.ready, rows(run)["b1"][1], run.kpis["setup_time"]

    assert state_after({"type": "advance", "time": 4}) == ("a", 4, 8, 4)
    assert state_after({"type": "advance", "time": 5}) == ("b", 8, 8, 4)
    assert state_after(breakdown(5, 10)) == ("b", 18, 18, 4)
    assert state_after({"type": "advance", "time": 5}, breakdown(6, 10)) == ("b", 18, 18, 4)


def test_an_impossible_pin_loses_its_start_but_not_its_machine():
    plan = two_orders(second={"pin": {"machine": "A", "start": 4}})
    run = workbench.reschedule(plan, [breakdown(1, 5)], "total", **QUICK)
    assert rows(run)["Y1"] == ("A", 9, 12)
    assert run.shop.jobs[1].operations[0].pin.start is None
    assert run.notices == ("Order Y, operation 1 loses its pin to 4: A is not working then.",)


def test_a_pin_that_only_right_shift_cannot_keep():
    pinned = step("1", 2, pin={"machine": "A", "start": 6})
    jobs = [
        {"id": n, "operations": [s]}
        for n, s in zip("XYZ", (step("1", 3), step("1", 3), pinned), strict=True)
    ]
    plan = plan_of(jobs, [("X", "1", "A", 0, 3), ("Y", "1", "A", 3, 6), ("Z", "1", "A", 6, 8)])
    run = shifted(plan, breakdown(1, 1))
    assert run.notices == (
        "Order Z, operation 1 loses its pin to 6: the work before it now ends too late.",
    )
    for strategy in ("partial", "total"):
        run = workbench.reschedule(plan, [breakdown(1, 1)], strategy, **QUICK)
        assert (rows(run)["Z1"], rows(run)["Y1"], run.notices) == (("A", 6, 8), ("A", 8, 11), ())


def test_right_shift_says_when_working_time_runs_out():
    plan = plan_of(
        [{"id": "X", "operations": [step("1", 5, "AB", pausable=False)]}],
        [("X", "1", "A", 1, 6)],
        [{"id": "A", "calendar": "short", "overtime": [[0, 6]]}, {"id": "B"}],
        start="2027-01-04T06:00",
        time_unit="hour",
        calendars={"short": [{"from": "20:00", "to": "22:00"}]},
    )
    with pytest.raises(InfeasibleError, match="choose another repair"):
        shifted(plan, breakdown(2, 1))
    assert rows(workbench.reschedule(plan, [breakdown(2, 1)], **QUICK)) == {"X1": ("B", 2, 7)}


@pytest.mark.parametrize(
    ("event", "words"),
    [
        ({"type": "brakedown", "time": 1}, 'event no. 1: "brakedown" .* Did you mean "breakdown"'),
        ({"time": 1}, '"type" is missing'),
        ("advance", "not a set of keys"),
        (breakdown(1, 2, "C"), 'there is no machine "C"'),
        (breakdown(1, -2), "event no. 1, duration: -2 is too small"),
        (breakdown(1, 10**12), "would pass the limit"),
        (breakdown(1, 2, restat=True), 'Did you mean "restart"'),
        (breakdown("2027-01-04T10:40", 2), "this shop has no dates"),
        ({"type": "cancel", "time": 1, "job": "Z"}, 'there is no order "Z"'),
        ({"type": "overrun", "time": 1, "job": "X", "operation": "3", "extra": 1}, "no operation"),
        (
            {"type": "new_job", "time": 1, "job": {"id": "X", "operations": [step("1", 1)]}},
            "already",
        ),
        (
            {"type": "new_job", "time": 1, "job": {"id": "R", "operations": [step("1", 1, "C")]}},
            '"C"',
        ),
        ({"type": "new_job", "time": 1, "job": {"id": "R", "dew": 3}}, 'Did you mean "due"'),
    ],
)
def test_a_bad_event_is_refused_with_its_place(event, words):
    with pytest.raises(InputError, match=words):
        shifted(two_orders(), event)


def test_a_time_before_now_is_refused():
    run = shifted(two_orders(), {"type": "advance", "time": 3})
    with pytest.raises(InputError, match="2 is in the past: it is now 3"):
        shifted(run, {"type": "advance", "time": 2})
