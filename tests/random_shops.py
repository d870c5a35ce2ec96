"""Small random shops with every feature, in hours, so that a week is few ticks."""

import random

from hypothesis import strategies as st

from tests.oracle import Oracle
from workbench import Shop

DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
FAMILIES = ["a", "b", "c"]

seeds = st.integers(0, 2**32)


def random_document(seed, most_jobs=5, most_operations=4, plain=False):
    """It may have no schedule. A plain one has only what `tabu` takes."""
    rng = random.Random(seed)
    names = [f"M{number}" for number in range(1, rng.randint(1, 3) + 1)]
    shop = {
        "format": "workbench-shop/1",
        "start": f"2027-01-{rng.randint(4, 10):02}T{rng.randint(0, 23):02}:00",
        "time_unit": "hour",
        "now": rng.choice([0, 0, 3]),
        "idle_policy": rng.choice(["horizon", "span"]),
        "calendars": {name: [_window(rng) for _ in range(rng.randint(1, 3))] for name in "xy"},
        "machines": [_machine(rng, name, plain) for name in names],
        "jobs": [],
    }
    if rng.random() < 0.8:
        cuts = sorted(rng.sample(range(24), rng.randint(1, 3)))
        shop["tariff"] = [
            {"from": f"{a:02}:00", "to": f"{b:02}:00", "price": rng.choice([0.1, 0.25, 0.5])}
            for a, b in zip(cuts, cuts[1:] + cuts[:1], strict=True)
        ]
    for number in range(rng.randint(1, most_jobs)):
        steps = range(rng.randint(1, most_operations))
        job = {"id": f"J{number}", "operations": [_operation(rng, str(k), names) for k in steps]}
        _sometimes(rng, job, 0.8, family=rng.choice(FAMILIES))
        _sometimes(rng, job, 0.4, release=rng.randint(-4, 10))
        _sometimes(rng, job, 0.7, due=rng.randint(-3, 30))
        _sometimes(rng, job, 0.5, weight=rng.choice([0, 0.5, 2, 3]))
        if number and not plain:
            parts = {f"J{rng.randrange(number)}" for _ in range(2)}
            _sometimes(rng, job, 0.25, after=sorted(parts))
        shop["jobs"].append(job)
    rng.shuffle(shop["jobs"])
    return shop


def solvable_document(seed, plain=False, **sizes):
    """With pins and history taken from a random valid plan, which is returned too."""
    rng = random.Random(seed)
    while True:
        document = random_document(rng.random(), plain=plain, **sizes)
        plan = Oracle(document).random_plan(rng)
        if plan is None:
            continue
        if not plain and rng.random() < 0.6:
            if rng.random() < 0.5:
                document["now"] = rng.choice(plan)["start"] + rng.randint(0, 2)
            operations = {(j["id"], o["id"]): o for j in document["jobs"] for o in j["operations"]}
            for row in plan:
                if row["start"] < document["now"] or rng.random() < 0.2:
                    pin = {"machine": row["machine"], "start": row["start"]}
                    operations[row["job"], row["operation"]]["pin"] = pin
        if Oracle(document).figures(plan) is not None:
            return document, plan


def solvable_shop(seed, **options):
    return Shop.from_dict(solvable_document(seed, **options)[0])


def _sometimes(rng, target, chance, **values):
    if rng.random() < chance:
        target.update(values)


def _window(rng):
    opens = rng.randrange(24)
    window = {
        "from": f"{opens:02}:00",
        "to": f"{(opens + rng.choice([3, 5, 8, 16, 24])) % 24:02}:00",
    }
    _sometimes(rng, window, 0.5, days=rng.sample(DAYS, rng.randint(3, 6)))
    return window


def _intervals(rng):
    begins = [rng.randint(-2, 30) for _ in range(rng.randint(1, 2))]
    return [[begin, begin + rng.randint(0, 8)] for begin in begins]


def _machine(rng, name, plain):
    machine = {"id": name, "power": rng.choice([0, 2, 5.5]), "idle_power": rng.choice([0, 0.5, 3])}
    state = {}
    _sometimes(rng, state, 0.2, ready=rng.randint(0, 8))
    if not plain:
        _sometimes(rng, machine, 0.5, calendar=rng.choice("xy"))
        _sometimes(rng, machine, 0.3, overtime=_intervals(rng))
        _sometimes(rng, machine, 0.3, down=_intervals(rng))
        setups = {a: {b: rng.randint(0, 5) for b in rng.sample(FAMILIES, 2)} for a in FAMILIES}
        _sometimes(rng, machine, 0.6, setups=setups)
        _sometimes(rng, state, 0.3, family=rng.choice(FAMILIES))
    return machine | ({"state": state} if state else {})


def _operation(rng, name, machines):
    modes = []
    for machine in rng.sample(machines, rng.randint(1, min(2, len(machines)))):
        mode = {"machine": machine, "duration": rng.choice([0, 1, 2, 2, 3, 3, 4, 5, 6, 7])}
        _sometimes(rng, mode, 0.2, energy=rng.randint(0, 30))
        _sometimes(rng, mode, 0.2, power=rng.randint(0, 9))
        modes.append(mode)
    operation = {"id": name, "modes": modes}
    _sometimes(rng, operation, 0.25, lag=rng.randint(1, 4))
    _sometimes(rng, operation, 0.25, pausable=False)
    _sometimes(rng, operation, 0.1, pin={"machine": rng.choice(modes)["machine"]})
    return operation
