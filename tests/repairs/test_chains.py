"""Random events and repairs, one after another, held against the oracle and against the past."""

import random

import pytest
from hypothesis import example, given, settings

import workbench
from tests.oracle import Oracle
from tests.random_shops import FAMILIES, seeds, solvable_document
from workbench import InfeasibleError, InputError, Placement, Schedule, Shop
from workbench.runs.rescheduling import as_run

QUICK = {"iterations": 600, "workers": 1}
REFUSALS = ("has been over", "waits for order", "nothing would be left", "no order", "no operation")


def random_event(rng, run, time, number):
    job, machine = rng.choice(run.shop.jobs), rng.choice(run.shop.machines).id
    step = {"id": "1", "modes": [{"machine": machine, "duration": rng.randint(0, 3)}]}
    rush = {"id": f"R{number}", "family": rng.choice(FAMILIES), "due": time + 4}
    choices = [
        {"type": "breakdown", "machine": machine, "duration": rng.randint(1, 9)},
        {"type": "breakdown", "machine": machine, "duration": rng.randint(1, 9), "restart": True},
        {"type": "repaired", "machine": machine},
        {"type": "new_job", "job": {**rush, "operations": [step, {**step, "id": "2"}]}},
        {"type": "overrun", "job": job.id, "operation": rng.choice(job.operations).id, "extra": 2},
        {"type": "due_change", "job": job.id, "due": rng.randint(0, 40)},
        {"type": "cancel", "job": job.id},
        {"type": "advance"},
    ]
    return {**rng.choice(choices), "time": time}


def first_run(seed):
    document, rows = solvable_document(seed)
    return as_run((Shop.from_dict(document), Schedule(tuple(Placement(**row) for row in rows))))


def places(run):
    return {placement[:2]: placement for placement in run.schedule.operations}


def queues(placed, keys):
    by_start = sorted((placed[key] for key in keys), key=lambda p: p.start)
    return sorted(((p.machine, p[:2]) for p in by_start), key=lambda entry: entry[0])


def pinned_starts(run):
    return {(j.id, o.id) for j in run.shop.jobs for o in j.operations if o.pinned_start is not None}


def hold_against_past(before, after, events):
    time, old, new = events[0]["time"], places(before), places(after)
    assert after.shop.now == time
    rows = [placement._asdict() for placement in after.schedule.operations]
    assert Oracle(after.shop.to_dict()).figures(rows) == pytest.approx(after.kpis)
    broken = {event["machine"] for event in events if event["type"] == "breakdown"}
    for key, was in old.items():
        if was.end <= time and was.start < time:
            assert new[key] == was
        elif was.start < time and was.machine not in broken:
            assert new[key][:4] == was[:4]
    for key, placement in new.items():
        assert placement.start >= time or placement[:4] == old[key][:4]


@settings(max_examples=40)
@given(seeds)
@example(64)  # Two in which a pin is lost whatever is moved to save it.
@example(320)
@example(813)  # The freeze ends during a changeover within one family.
def test_chains_of_repairs_keep_the_rules_and_the_past(seed):
    rng, run = random.Random(seed), first_run(seed)
    objective = rng.choice(["makespan", "tardiness", "setup_time", "flow_time"])
    for number in range(5):
        time = run.shop.now + rng.choice([0, 1, 2, 3, 8])
        events = [random_event(rng, run, time, f"{number}{k}") for k in range(rng.randint(1, 2))]
        options = {**QUICK, "objective": objective, "freeze": rng.choice([0, 0, 4])}
        try:
            shifted, partial, total = (
                workbench.reschedule(run, events, strategy, **options)
                for strategy in ("right-shift", "partial", "total")
            )
        except InputError as error:
            assert any(words in str(error) for words in REFUSALS), error
            continue
        except InfeasibleError:
            return  # Unbroken work that only overtime had room for.
        for repaired in (shifted, partial, total):
            hold_against_past(run, repaired, events)

        old, right = places(run), places(shifted)
        common = [key for key in right if key in old]
        lasting = [key for key in common if old[key].start < old[key].end]
        assert queues(right, lasting) == queues(old, lasting)
        assert all(right[key].start >= old[key].start for key in common)
        if pinned_starts(shifted) == pinned_starts(total) == pinned_starts(partial):
            assert max(partial.value, total.value) <= shifted.value + 1e-9
            others = [key for key in lasting if right[key].start == old[key].start]
            assert queues(places(partial), others) == queues(old, others)
            until = time + options["freeze"]
            for repaired in (partial, total):
                frozen = [
                    {p for p in places(r).values() if p.start < until} for r in (shifted, repaired)
                ]
                assert frozen[0] == frozen[1]
        run = rng.choice([shifted, partial, total])


@settings(max_examples=50)
@given(seeds)
def test_moving_the_clock_leaves_the_plan_alone(seed):
    rng, run = random.Random(seed), first_run(seed)
    # A changeover within one family cannot be stated as done: see docs/repairs.md.
    document = run.shop.to_dict()
    for machine in document["machines"]:
        for family, row in machine.get("setups", {}).items():
            row.pop(family, None)
    first = run = as_run((Shop.from_dict(document), run.schedule))
    while run.shop.now < first.kpis["makespan"]:
        event = {"type": "advance", "time": run.shop.now + rng.randint(1, 1 + run.shop.now // 2)}
        run = workbench.reschedule(run, [event], "right-shift")
        assert places(run) == places(first)
        assert not run.notices
