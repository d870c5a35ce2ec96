"""Editing by hand: worked examples, and random edits held against the checker and the oracle."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings

from tests.oracle import Oracle
from tests.random_shops import seeds, solvable_document
from workbench import InfeasibleError, InputError, Placement, RunStore, Schedule, Shop
from workbench.model.moving import leeway_of
from workbench.model.timeline import Timeline
from workbench.runs.editing import edit, edited_run
from workbench.runs.rescheduling import as_run


def plan_of(*rows, machines=None, jobs=None, steps=None, **keys):
    """Rows are (order and step like "A1", machine, start, duration, other machines...)."""
    routes = {}
    for name, machine, _, duration, *others in rows:
        modes = [{"machine": m, "duration": duration} for m in (machine, *others)]
        step = {"id": name[1:], "modes": modes, **(steps or {}).get(name, {})}
        routes.setdefault(name[0], []).append(step)
    shop = Shop.from_dict(
        {
            "machines": [{"id": m, **(machines or {}).get(m, {})} for m in "MNO"],
            "jobs": [
                {"id": j, "operations": r, **(jobs or {}).get(j, {})} for j, r in routes.items()
            ],
            **keys,
        }
    )
    placements = (Placement(n[0], n[1:], m, start, start + d) for n, m, start, d, *_ in rows)
    return as_run((shop, Schedule(tuple(placements))))


def random_run(seed, **sizes):
    document, rows = solvable_document(seed, **sizes)
    return as_run((Shop.from_dict(document), Schedule(tuple(Placement(**row) for row in rows))))


def move(name, start=None, machine=None):
    return {
        "type": "move",
        "job": name[0],
        "operation": name[1:],
        "start": start,
        "machine": machine,
    }


def starts(run):
    return {p.job + p.operation: p.start for p in run.schedule.operations}


def pinned(run):
    return {j.id + op.id for j in run.shop.jobs for op in j.operations if op.pin}


def pin(machine, start=None):
    return {"pin": {"machine": machine, "start": start}}


ROW = (("A1", "M", 0, 4), ("B1", "M", 4, 4), ("C1", "M", 8, 4, "N"))


@pytest.mark.parametrize(
    ("drop", "expected"),
    [
        (move("C1", 1), {"C1": 1, "A1": 5, "B1": 9}),
        (move("C1", 3), {"A1": 0, "C1": 4, "B1": 8}),
        (move("A1", 20), {"B1": 4, "C1": 8, "A1": 20}),
        (move("C1", machine="N"), {"A1": 0, "B1": 4, "C1": 8}),
    ],
    ids=["on a first half", "on a second half", "into the open", "to another machine"],
)
def test_where_a_drop_lands_and_how_the_rest_makes_way(drop, expected):
    assert starts(edit(plan_of(*ROW), [drop])) == expected


def test_a_drop_lands_on_working_time_and_after_its_changeover():
    machines = {"M": {"down": [[14, 20]], "setups": {"c": {"a": 2}}}}
    run = plan_of(*ROW, machines=machines, jobs={"A": {"family": "a"}, "C": {"family": "c"}})
    result = edit(run, [move("A1", 15)])
    assert starts(result)["A1"] == 20
    assert result.notices == ("The nearest place to 15 for order A, operation 1 is 20.",)
    assert starts(edit(run, [move("A1", 12)]))["A1"] == 20


def test_a_drop_a_little_early_waits_for_its_predecessor():
    run = plan_of(("A1", "M", 0, 10), ("A2", "N", 20, 6), steps={"A1": {"lag": 2}})
    assert starts(edit(run, [move("A2", 9)]))["A2"] == 12
    assert leeway_of(Timeline(run.shop, run.schedule), ("A", "2")).earliest == {"N": 12}


def test_its_later_steps_slot_in_and_do_not_block_their_machines():
    rows = (("A1", "M", 0, 2), ("A2", "N", 2, 2), ("B1", "N", 4, 4), ("C1", "N", 8, 4))
    run = plan_of(*rows, ("D1", "N", 12, 4), ("E1", "O", 4, 1), jobs={"E": {"after": ["A"]}})
    expected = {"A1": 8, "B1": 4, "C1": 8, "A2": 12, "D1": 14, "E1": 14}
    assert starts(edit(run, [move("A1", 8)])) == expected


def test_others_hop_over_pinned_work_in_their_order():
    run = plan_of(*ROW, ("D1", "N", 0, 2, "M"), steps={"C1": pin("M", 8)})
    assert starts(edit(run, [move("D1", 0, "M")])) == {"D1": 0, "A1": 2, "C1": 8, "B1": 12}


def test_one_that_is_left_before_a_pin_hops_if_its_changeover_no_longer_fits():
    run = plan_of(
        *ROW,
        machines={"M": {"setups": {"a": {"c": 9}}}},
        jobs={"A": {"family": "a"}, "C": {"family": "c"}},
        steps={"C1": pin("M", 8)},
    )
    assert starts(edit(run, [move("B1", 4)])) == starts(run)
    assert starts(edit(run, [move("B1", 30)])) == {"C1": 8, "A1": 12, "B1": 30}


@pytest.mark.parametrize(
    ("drop", "reason"),
    [
        (move("B1", machine="O"), "cannot run on O. It needs M or N."),
        (move("B1", 0), "in the past. It is now 5"),
        (move("C1", 6), "not released until 20"),
        (move("B2", 6), "must wait for order B, operation 1, until 14"),
        (move("A1", 30), "started at 0"),
        (move("D1", 50), "is pinned to 40 on M. Unpin"),
        (move("B1", 38), "would delay order D, operation 1, which is pinned to 40"),
        (move("C1", 60), "would delay order C, operation 2"),
        (move("B2", machine="M"), "is pinned to N. Unpin"),
        (move("E1", 9), "no such working time"),
    ],
)
def test_an_impossible_drop_says_why(drop, reason):
    run = plan_of(
        *(("A1", "M", 0, 8), ("B1", "M", 10, 4, "N"), ("B2", "N", 14, 2, "M")),
        *(("C1", "N", 20, 2), ("C2", "N", 30, 2), ("D1", "M", 40, 2), ("E1", "O", 5, 5)),
        now=5,
        start="2027-01-04T00:00",
        time_unit="hour",
        calendars={"never": []},
        machines={"O": {"calendar": "never", "overtime": [[5, 10]]}},
        jobs={"C": {"release": 20}},
        steps={"A1": pin("M", 0), "D1": pin("M", 40), "C2": pin("N", 30), "B2": pin("N")},
    )
    when = Timeline(run.shop, run.schedule).clock.when
    with pytest.raises(InfeasibleError) as refusal:
        edit(run, [drop])
    message = str(refusal.value)
    for tick in (0, 5, 14, 20, 40):
        message = message.replace(when(tick), str(tick))
    assert reason in message


def test_closing_the_gaps_leaves_pins_and_order():
    rows = (("A1", "M", 3, 2), ("B1", "M", 9, 2), ("C1", "M", 20, 2), ("A2", "N", 30, 1))
    result = edit(plan_of(*rows, steps={"B1": pin("M", 9)}), [{"type": "close_gaps"}])
    assert starts(result) == {"A1": 0, "A2": 2, "B1": 9, "C1": 11}


def test_pins_by_operation_order_and_time_and_never_history():
    run = plan_of(*ROW, ("C2", "N", 12, 1), now=1, steps={"A1": pin("M", 0)})
    assert pinned(edit(run, [{"type": "pin", "job": "C", "operation": 2}])) == {"A1", "C2"}
    assert pinned(edit(run, [{"type": "pin", "job": "C"}])) == {"A1", "C1", "C2"}
    early = edit(run, [{"type": "pin", "before": 8}])
    assert pinned(early) == {"A1", "B1"}
    assert early.origin.changes == ("Pinned everything before 8: 1 operation.",)
    assert edit(early, [{"type": "unpin"}]).shop == run.shop
    with pytest.raises(InfeasibleError, match="the past cannot be unpinned"):
        edit(run, [{"type": "unpin", "job": "A", "operation": "1"}])


def test_unpinning_what_may_be_running_or_passing_a_limit_gets_a_notice():
    run = plan_of(*ROW, steps={"A1": pin("M", 0)}, start="2027-01-04T00:00", time_unit="hour")
    assert "Pin again what is already running" in edit(run, [{"type": "unpin"}]).notices[0]
    run = replace(run, objective=replace(run.objective, limits={"makespan": 12}))
    late = edit(run, [move("B1", "2027-01-04T20:00")])
    assert late.notices == ("Makespan is now 24 h, over its limit of 12 h.",)


def test_an_edit_is_a_kept_child_that_counts_from_before_the_edits(tmp_path):
    store = RunStore(tmp_path / "runs.db")
    base = store.save(plan_of(*ROW))
    child = store.load(edit(base, [move("A1", 20), move("A1", 30)], store=store).id)
    assert (child.parent, child.objective, child.origin.how) == (base.id, base.objective, "edit")
    assert (child.kpis["makespan"], child.disturbance) == (34, (1, 0, 30))
    further = edited_run(child, [move("A1", 40)], goes_on=True)
    assert (further.parent, further.disturbance) == (base.id, (1, 0, 40))
    assert len(further.origin.changes) == 3


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ({"type": "mvoe"}, 'Did you mean "move"'),
        (move("X1", 3), 'there is no order "X"'),
        (move("A7", 3), 'order A has no operation "7"'),
        (move("A1", machine="Q"), 'there is no machine "Q"'),
        (move("A1"), "nowhere to go"),
        (move("A1", "2027-01-04T10:00"), "this shop has no dates"),
        (move("A1", 1.5), "not a whole number"),
        ({"type": "pin", "operation": "1"}, '"job" is missing'),
        ({"type": "pin", "befor": 3}, 'Did you mean "before"'),
        ("pin", "not a set of keys"),
    ],
)
def test_a_bad_edit_is_named_with_its_cure(bad, words):
    with pytest.raises(InputError, match=r"edit no\. 2") as error:
        edit(plan_of(*ROW), [{"type": "close_gaps"}, bad])
    assert words in str(error.value)


def random_edit(rng, run):
    target = rng.choice(run.schedule.operations)
    names = {"job": target.job, "operation": target.operation}
    if rng.random() < 0.7:
        machine = rng.choice([target.machine, rng.choice(run.shop.machines).id])
        start = target.start + rng.randint(-15, 15)
        return {"type": "move", **names, "machine": machine, "start": start}
    scope = rng.choice([names, names, {"job": target.job}, {"before": target.start}])
    return rng.choice(
        [{"type": "close_gaps"}, {"type": "pin", **scope}, {"type": "unpin", **scope}]
    )


def queues(run, without):
    busy = sorted(run.schedule.operations, key=lambda p: (p.machine, p.start))
    return [p[:3] for p in busy if p.end > p.start and p[:2] not in without]


@settings(max_examples=70, deadline=None, derandomize=True)
@given(seeds)
def test_random_edits_keep_every_rule_and_the_past(seed):
    rng, run = random.Random(seed), random_run(seed, most_jobs=6)
    past = {p for p in run.schedule.operations if p.start < run.shop.now}
    for _ in range(8):
        wanted = random_edit(rng, run)
        try:
            result = edit(run, [wanted])
        except InfeasibleError:
            continue
        rows = [p._asdict() for p in result.schedule.operations]
        assert Oracle(result.shop.to_dict()).figures(rows) == pytest.approx(result.kpis)
        assert {p for p in result.schedule.operations if p.start < run.shop.now} == past
        pairs = list(zip(*(sorted(r.schedule.operations) for r in (run, result)), strict=True))
        if wanted["type"] == "move":
            key = (wanted["job"], wanted["operation"])
            for old, new in pairs:
                assert new.machine == (wanted["machine"] if new[:2] == key else old.machine)
                assert new.start >= (wanted["start"] if new[:2] == key else old.start)
            free = {
                (job.id, op.id)
                for job in run.shop.jobs
                for op in job.operations
                if job.id == key[0] or job.after or op.pinned_start is not None
            }
            assert queues(result, free) == queues(run, free)
        else:
            assert all(new.start <= old.start for old, new in pairs)
            assert queues(result, ()) == queues(run, ())
        run = result


@settings(max_examples=30, deadline=None, derandomize=True)
@given(seeds)
def test_a_drop_where_it_already_is_changes_nothing(seed):
    run = random_run(seed)
    timeline = Timeline(run.shop, run.schedule)
    for job, operation, machine, start, _ in run.schedule.operations:
        leeway = leeway_of(timeline, (job, operation))
        if not leeway.refusal:
            assert leeway.earliest[machine] <= start
            same = {"type": "move", "job": job, "operation": operation, "start": start}
            assert set(edit(run, [same]).schedule.operations) == set(run.schedule.operations)
