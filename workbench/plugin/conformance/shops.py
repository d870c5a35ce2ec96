"""Small shops for the checks. Each feature is set so that a plan which ignores it is invalid."""

import random
from collections.abc import Collection
from typing import Any

from workbench.model.shop import Shop

_MACHINES = ("Saw", "Lathe", "Mill")

_NEEDS = {"unbroken": "shifts", "start_pins": "machine_pins"}


def with_needs(feature: str) -> set[str]:
    """It, and the feature without which it cannot occur."""
    return {feature, _NEEDS.get(feature, feature)}


def shop_with(features: Collection[str] = (), jobs: int = 4) -> Shop:
    chance = random.Random(jobs)
    machines: list[dict[str, Any]] = [
        {"id": name, "power": 4 + 2 * number, "idle_power": 1}
        for number, name in enumerate(_MACHINES)
    ]
    orders = [_order(number, chance, "alternatives" in features) for number in range(jobs)]
    first, second, third, last = *orders[:3], orders[-1]
    now = 2 if "now" in features else 0
    if "releases" in features:
        first["release"], second["release"] = 150, 7
    if "lags" in features:
        second["operations"][0]["lag"] = 90
    if "assemblies" in features:
        second["after"] = [last["id"]]
    if "machine_ready" in features:
        machines[2]["state"] = {"ready": 80}
    for machine in machines:
        if "shifts" in features:
            machine["calendar"] = "days"
        if "downtime" in features:
            machine["down"] = [[9, 12], [26, 30]]
        if "changeovers" in features:
            machine["setups"] = {"a": {"b": 30}, "b": {"a": 20}}
    if "unbroken" in features:
        for step in last["operations"]:
            step["pausable"] = False
    if "machine_pins" in features:
        step = third["operations"][0]
        step["pin"] = {"machine": step["modes"][-1]["machine"]}
        if "start_pins" in features:
            step["pin"]["start"] = 97
    document = {
        "name": "Trial shop",
        "start": "2027-01-04T08:00",
        "time_unit": "hour",
        "now": now,
        "calendars": {"days": [{"from": "08:00", "to": "16:00"}]} if "shifts" in features else {},
        "tariff": [
            {"from": "06:00", "to": "14:00", "price": 0.3},
            {"from": "14:00", "to": "06:00", "price": 0.1},
        ],
    }
    return Shop.from_dict(document | {"machines": machines, "jobs": orders})


def _order(number: int, chance: random.Random, has_alternatives: bool) -> dict[str, Any]:
    steps = []
    for place, machine in enumerate(chance.sample(_MACHINES, len(_MACHINES))):
        able = [machine, _MACHINES[_MACHINES.index(machine) - 1]][: 1 + has_alternatives]
        modes = [{"machine": name, "duration": chance.randint(1, 7)} for name in able]
        steps.append({"id": str(10 * (place + 1)), "modes": modes})
    terms = {"family": "ab"[number % 2], "due": chance.randint(8, 25), "weight": 1 + number % 3}
    return {"id": f"Order {number + 1}", **terms, "operations": steps}
