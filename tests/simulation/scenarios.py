"""Small scenarios, and short ways to run them."""

import random

from workbench import Scenario
from workbench.plugin.registry import installed
from workbench.runs.replications import trace
from workbench.runs.simulating import new_experiment


def scenario(routes, machines=None, **keys):
    """`routes` has a list of (machine, time) for each product."""
    names = dict.fromkeys(machine for route in routes for machine, _ in route)
    products = [
        {"id": f"P{number}", "steps": [{"machine": at, "time": time} for at, time in route]}
        for number, route in enumerate(routes)
    ]
    machines = machines or [{"id": name} for name in names]
    return Scenario.from_dict({"machines": machines, "products": products, **keys})


def rule(name):
    return installed().rules[name]


def traced(subject, policy, begin=0, end=10**12, seed=0, **settings):
    experiment = new_experiment(subject, policy, seed=seed, settings=settings)
    return trace(experiment, 0, 0, begin, end, lambda **_: None, lambda: False)


def random_scenario(seed, **keys):
    """With any feature, in hours, so that a few orders meet shifts, weekends and failures."""
    rng, names, families = random.Random(seed), ["A", "B", "C"], ["x", "y", None]

    def machine(name):
        setups = {old: {new: rng.randint(0, 3) for new in "xy"} for old in "xy"}
        return {"id": name, "calendar": rng.choice([None, "days", "nights"]), "setups": setups}

    def step():
        able = rng.sample(names, rng.randint(1, 2))
        return {
            "machine": able,
            "time": rng.choice([2, "uniform(1, 5)"]),
            "extra": {able[-1]: rng.randint(0, 2)},
            "lag": rng.choice([0, 0, 3]),
            "pausable": rng.random() < 0.7,
        }

    def product(number):
        return {
            "id": f"P{number}",
            "family": rng.choice(families),
            "weight": rng.choice([1, 2.5]),
            "shuffled": rng.random() < 0.5,
            "steps": [step() for _ in range(rng.randint(1, 4))],
        }

    document = {
        "start": f"2027-01-{rng.randint(4, 10):02}T{rng.randint(0, 23):02}:00",
        "time_unit": "hour",
        "calendars": {
            "days": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "06:00", "to": "18:00"}],
            "nights": [{"from": "20:00", "to": "05:00"}],
        },
        "machines": [machine(name) for name in names],
        "products": [product(number) for number in range(3)],
        "interarrival": rng.choice([3, 12]),
        "jobs": 40,
        "initial_jobs": rng.choice([0, 3]),
        "due_factor": "normal(5, 1)",
        "objective": rng.choice(["flow_time", "tardiness", "plan_value"]),
    }
    if rng.random() < 0.7:
        document |= {"mtbf": 25, "mttr": 4}
    if rng.random() < 0.5:
        document["vehicles"] = {"count": 2, "trip": "uniform(0, 2)", "empty_trip": 1}
    return Scenario.from_dict(document | keys)
