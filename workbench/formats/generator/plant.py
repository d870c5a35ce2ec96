"""A machine shop with any number of orders: shifts, changeovers, a furnace, assemblies, energy."""

import math
import random
from typing import Any

from workbench.formats.generator import range_of_parts as parts
from workbench.formats.generator.classic import require_within
from workbench.formats.generator.range_of_parts import Part, Step
from workbench.model.limits import MOST_OPERATIONS
from workbench.model.shop import Shop

MOST_ORDERS = MOST_OPERATIONS // max(len(part.steps) for part in parts.PARTS)

_START = "2027-01-04T06:00"  # a Monday, so each tick that is a multiple of a day is 06:00
_HOUR, _DAY = 60, 24 * 60
_ORDERS_A_WEEK = 26
"""What keeps the lathes and mills of the smallest plant busy."""
_MOST_CHOICES = 4
_LOT_SIZES = (15, 20, 25, 30, 40, 50, 60)

Document = dict[str, Any]


def plant_shop(orders: int, seed: int) -> Shop:
    """More orders bring both more machines and more weeks, so the plant stays about as busy."""
    require_within("orders", orders, MOST_ORDERS)
    return _Plant(orders, seed).shop()


class _Plant:
    def __init__(self, orders: int, seed: int) -> None:
        self.orders, self.seed, self.draw = orders, seed, random.Random(seed)
        size = max(1, math.isqrt(orders // _ORDERS_A_WEEK))
        self.working_days = math.ceil(5 * orders / (_ORDERS_A_WEEK * size))
        self.machines_of = {
            name: [f"{name} {n + 1}" for n in range(centre.machines * size)]
            for name, centre in parts.CENTRES.items()
        }
        self.slowness = {
            machine: 1.0 if centre == parts.FURNACE else self.draw.uniform(0.85, 1.2)
            for centre, machines in self.machines_of.items()
            for machine in machines
        }
        self.jobs: list[Document] = []

    def shop(self) -> Shop:
        machines = [self._machine(c, m) for c, names in self.machines_of.items() for m in names]
        while len(self.jobs) < self.orders:
            self._add_sale()
        return Shop.from_dict(
            {
                "name": f"Plant with {self.orders:,} orders, seed {self.seed}",
                "start": _START,
                "time_unit": "minute",
                "idle_policy": "span",
                "calendars": parts.CALENDARS,
                "tariff": parts.TARIFF,
                "machines": machines,
                "jobs": self.jobs,
            }
        )

    def _machine(self, centre_name: str, name: str) -> Document:
        centre = parts.CENTRES[centre_name]
        power = round(centre.power / self.slowness[name] ** 2, 1)  # the faster, the hungrier
        machine: Document = {
            "id": name,
            "group": centre_name,
            "calendar": centre.calendar,
            "power": power,
            "idle_power": round(0.15 * power, 1),
        }
        if centre.changeover:
            machine["setups"] = {
                before: {
                    after: 5 * round(centre.changeover * self.draw.uniform(0.6, 1.5) / 5)
                    for after in parts.MATERIALS
                    if after != before
                }
                for before in parts.MATERIALS
            }
        # A third of the lathes are serviced on one morning, and a third of the mills work late.
        chosen = self.machines_of[centre_name].index(name) % 3 == 1
        if chosen and centre_name == "Lathe":
            morning = _morning(self.draw.randrange(self.working_days))
            machine["down"] = [[morning, morning + 4 * _HOUR]]
        if chosen and centre_name == "Mill":
            morning = _morning(self.draw.randrange(self.working_days))
            machine["overtime"] = [[morning + 16 * _HOUR, morning + 19 * _HOUR]]
        return machine

    def _add_sale(self) -> None:
        """One order, or an assembly with the orders for its components."""
        draw = self.draw
        arrives = max(0, self.working_days * len(self.jobs) // self.orders - 2)
        info = {"Customer": draw.choice(parts.CUSTOMERS), "Quantity": draw.choice(_LOT_SIZES)}
        if len(self.jobs) % 11 == 5 and len(self.jobs) + 3 <= self.orders:
            product, components = draw.choice(parts.ASSEMBLIES)
            info["Quantity"] = draw.choice(_LOT_SIZES[:3])
            after = [self._add_order(part, info, arrives)["id"] for part in components]
            order = self._add_order(product, info, arrives)
            order["after"] = after
            allowed = draw.randint(3, 5)
        else:
            order = self._add_order(draw.choice(parts.PARTS), info, arrives)
            allowed = draw.randint(1, 4)
        order["due"] = _morning(arrives + allowed) + 10 * _HOUR
        order["weight"] = draw.choice((1, 1, 1, 2, 3))

    def _add_order(self, part: Part, info: Document, arrives: int) -> Document:
        order = {
            "id": f"WO-{1001 + len(self.jobs)}",
            "family": part.material,
            "release": _morning(arrives),
            "info": {"Part": part.name, **info},
            "operations": [
                self._operation(10 * number, step, info["Quantity"])
                for number, step in enumerate(part.steps, 1)
            ],
        }
        self.jobs.append(order)
        return order

    def _operation(self, number: int, step: Step, quantity: int) -> Document:
        machines = self.machines_of[step.centre]
        eligible = sorted(self.draw.sample(range(len(machines)), min(len(machines), _MOST_CHOICES)))
        minutes = step.fixed + quantity * step.per_piece
        return {
            "id": number,
            "modes": [
                {"machine": name, "duration": 5 * math.ceil(minutes * self.slowness[name] / 5)}
                for name in (machines[index] for index in eligible)
            ],
            "lag": step.cooling,
            "pausable": step.centre != parts.FURNACE,
            "info": {"Work": step.work},
        }


def _morning(working_day: int) -> int:
    """The tick of 06:00 on a working day, counted from 0."""
    weeks, day = divmod(working_day, 5)
    return (7 * weeks + day) * _DAY
