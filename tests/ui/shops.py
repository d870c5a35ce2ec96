"""A small shop, with two plans that were worked out on paper. Ticks are hours from Monday 00:00.

Both machines work from 06:00 to 22:00. The mill is down from 40 to 44, and takes 2 hours to
change from steel to brass.
"""

from dataclasses import replace

from workbench.model.checker import check
from workbench.model.objective import objective_from
from workbench.model.run import Run
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Shop

A_SAW, A_MILL, B_SAW, B_MILL = range(4)

GOOD = [("A", "1", "Saw", 6, 10), ("A", "2", "Mill", 10, 16)]
GOOD += [("B", "1", "Saw", 10, 13), ("B", "2", "Mill", 18, 34)]
"""B's milling pauses over the night, and ends 4 hours late."""

POOR = [*GOOD[:3], ("B", "2", "Mill", 30, 38)]


def operation(name, machine, duration, **more):
    return {"id": name, "modes": [{"machine": machine, "duration": duration}], **more}


def document(**changes):
    mill = {"setups": {"steel": {"brass": 2}}, "down": [[40, 44]]}
    return {
        "format": "workbench-shop/1",
        "name": "Two orders",
        "start": "2027-01-04T00:00",
        "time_unit": "hour",
        "calendars": {"days": [{"from": "06:00", "to": "22:00"}]},
        "machines": [{"id": "Saw", "calendar": "days"}, {"id": "Mill", "calendar": "days", **mill}],
        "jobs": [
            {
                "id": "A",
                "family": "steel",
                "due": 20,
                "info": {"Customer": "Acme"},
                "operations": [operation("1", "Saw", 4), operation("2", "Mill", 6)],
            },
            {
                "id": "B",
                "family": "brass",
                "due": 30,
                "operations": [
                    operation("1", "Saw", 3),
                    operation("2", "Mill", 8, info={"Tool": "T7"}),
                ],
            },
        ],
        **changes,
    }


def flexible(**changes):
    """With a spare mill, which can also do B's milling and needs no changeover."""
    shop = document(**changes)
    shop["machines"].append({"id": "Spare", "calendar": "days"})
    shop["jobs"][1]["operations"][1]["modes"].append({"machine": "Spare", "duration": 8})
    return shop


def schedule_of(shop, placements):
    schedule = Schedule(tuple(map(Placement._make, placements)))
    verdict = check(shop, schedule)
    assert verdict.valid, verdict.violations
    return replace(schedule, kpis=verdict.kpis)


def run_of(shop_document=None, placements=GOOD, goal="tardiness", **fields):
    shop = Shop.from_dict(shop_document or document())
    fields = {"solver": "edd", "status": "finished", **fields}
    schedule = schedule_of(shop, placements)
    return Run(shop=shop, objective=objective_from(goal), schedule=schedule, **fields)


def many_orders(names):
    """On one machine, in plain ticks, each taking 10."""
    jobs = [{"id": name, "operations": [operation("1", "M", 10)]} for name in names]
    placements = [(name, "1", "M", 10 * i, 10 * i + 10) for i, name in enumerate(names)]
    return run_of({"machines": [{"id": "M"}], "jobs": jobs}, placements, "makespan")
