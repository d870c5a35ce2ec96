"""Small shops with valid plans, made without the solvers."""

import random
from dataclasses import replace

from workbench.model.checker import check
from workbench.model.objective import objective_from, trade_off_from
from workbench.model.run import Run
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Shop
from workbench.model.timeline import Timeline
from workbench.model.working_time import working_times

MONDAY = {"start": "2027-01-04T00:00", "time_unit": "hour"}
AWKWARD_IDS = ["=A1+1", "<b>", "'; --", "007", "Fräse", "车床", "<r>&</r>", "-5", "1.10"]


def operation(id_, machine, duration, **more):
    return {"id": id_, "modes": [{"machine": machine, "duration": duration}], **more}


def run_of(document, placements=None):
    """With the placements given, or else with each operation at the end of its first machine."""
    shop = Shop.from_dict(document)
    schedule = Schedule(tuple(Placement(*p) for p in placements or _appended(shop)))
    verdict = check(shop, schedule)
    assert verdict, verdict.violations
    schedule = replace(schedule, kpis=verdict.kpis)
    return Run(shop=shop, objective=objective_from("makespan"), solver="fifo", schedule=schedule)


def timeline_of(document, placements=None):
    run = run_of(document, placements)
    return Timeline(run.shop, run.schedule)


def _appended(shop, delay=lambda: 0):
    working, machines = working_times(shop), {machine.id: machine for machine in shop.machines}
    found = {
        m.id: (max(shop.now, m.state.ready), m.state.family) if m.state else (shop.now, None)
        for m in shop.machines
    }
    done = {}
    for job in shop.jobs:
        ready = max([shop.now, job.release, *(done[part] for part in job.after)])
        for op in job.operations:
            machine, duration = op.modes[0].machine, op.modes[0].duration
            if duration:
                free, family = found[machine]
                changeover = machines[machine].changeover(family, job.family)
                ready = max(ready, working[machine].earliest(free, changeover)[1])
            start, end = working[machine].earliest(ready + delay(), duration, op.pausable)
            if duration:
                found[machine] = end, job.family
            yield job.id, op.id, machine, start, end
            done[job.id] = ready = end + op.lag


def random_run(seed):
    """Every feature at once, in hours, with some operations later than they need be."""
    pick = random.Random(seed)
    machines = [{"id": name, "power": 2, "idle_power": 1} for name in "ABC"]
    for machine in machines:
        begin = pick.randrange(30)
        machine["setups"] = {"x": {"y": pick.randrange(4)}, "y": {"x": pick.randrange(4)}}
        options = {
            "calendar": "day",
            "down": [[begin, begin + pick.randint(1, 9)]],
            "overtime": [[16, 19]],
            "state": {"family": pick.choice("xy"), "ready": pick.randrange(14)},
        }
        machine.update({key: value for key, value in options.items() if pick.random() < 0.5})
    jobs = [
        {
            "id": f"J{number}",
            "family": pick.choice(["x", "y", None]),
            "release": pick.choice([-3, 0, 0, 9, 20]),
            "due": pick.randrange(-5, 60),
            "after": [f"J{pick.randrange(number)}"] if number and pick.random() < 0.3 else [],
            "operations": [
                operation(
                    str(step),
                    pick.choice("ABC"),
                    pick.randrange(7),
                    lag=pick.choice([0, 0, 3]),
                    pausable=pick.random() < 0.6,
                )
                for step in range(pick.randint(1, 3))
            ],
        }
        for number in range(4)
    ]
    calendars = {"day": [{"from": "08:00", "to": "16:00"}]}
    now = pick.choice([0, 0, 5])
    document = {**MONDAY, "now": now, "calendars": calendars, "machines": machines, "jobs": jobs}
    placements = _appended(Shop.from_dict(document), lambda: pick.choice([0, 0, 0, 2]))
    return run_of(document, list(placements))


def workshop():
    """Worked example: B changes over on the saw until 10:30, pauses overnight, and is late."""
    return {
        "name": "Workshop",
        "start": "2027-01-04T08:00",
        "time_unit": "minute",
        "calendars": {"day": [{"from": "08:00", "to": "16:00"}]},
        "tariff": [{"from": "00:00", "to": "00:00", "price": 0.5}],
        "machines": [
            {"id": "Saw", "calendar": "day", "power": 4, "setups": {"oak": {"ash": 30}}},
            {"id": "Drill", "power": 2},
            {"id": "Spare"},
        ],
        "jobs": [
            {
                "id": "A",
                "family": "oak",
                "due": 480,
                "info": {"Customer": "Miller"},
                "operations": [
                    operation("10", "Saw", 120),
                    operation("20", "Drill", 60, info={"Tool": "8 mm"}),
                ],
            },
            {"id": "B", "family": "ash", "due": 480, "operations": [operation("10", "Saw", 360)]},
        ],
    }


def awkward():
    """Each awkward id as an order, an operation, a machine, a family and a piece of info."""
    return {
        **MONDAY,
        "name": "<b>&車",
        "machines": [{"id": id_, "power": 1} for id_ in AWKWARD_IDS],
        "jobs": [
            {
                "id": id_,
                "family": id_,
                "due": 1,
                "info": {"=Note": id_},
                "operations": [operation(id_, id_, 5)],
            }
            for id_ in AWKWARD_IDS
        ],
    }


def line_of(orders, machines=2, **shop):
    """A flow shop of any size."""
    names = [f"M{number}" for number in range(machines)]
    jobs = [
        {
            "id": f"WO-{1000 + number}",
            "operations": [operation(name, name, 30 + number % 7 * 10) for name in names],
        }
        for number in range(orders)
    ]
    return {"machines": [{"id": name} for name in names], "jobs": jobs, **shop}


def two_ovens():
    """Three equal orders. The quick oven takes 2 h and 50 kWh for one, the slow one 3 h and 10."""
    modes = [
        {"machine": "<Quick>", "duration": 2, "energy": 50},
        {"machine": "Slow", "duration": 3, "energy": 10},
    ]
    return {
        **MONDAY,
        "name": "Ovens",
        "tariff": [
            {"from": "00:00", "to": "04:00", "price": 0.1},
            {"from": "04:00", "to": "00:00", "price": 0.3},
        ],
        "machines": [{"id": "<Quick>"}, {"id": "Slow"}],
        "jobs": [{"id": id_, "operations": [{"id": "1", "modes": modes}]} for id_ in "ABC"],
    }


def oven_run(slow):
    """That many orders go to the slow oven: 1, 2, 3 end at 4, 6, 9 h, with 110, 70, 30 kWh."""
    places = [("Slow", 3 * n, 3 * n + 3) for n in range(slow)]
    places += [("<Quick>", 2 * n, 2 * n + 2) for n in range(3 - slow)]
    return run_of(two_ovens(), [(id_, "1", *p) for id_, p in zip("ABC", places, strict=True)])


def oven_front():
    front = tuple(oven_run(slow).schedule for slow in (1, 2, 3))
    return replace(oven_run(2), objective=trade_off_from("makespan,energy"), front=front)
