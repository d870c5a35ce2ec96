"""Draws the event that a repair experiment throws at a plan. Each seed has its own."""

import random
from statistics import fmean
from typing import Any

from workbench.model.run import Run

DRAWN = ("breakdown", "new_job", "new_operation")

_USUAL_FAILURE = (0.25, 0.5)
"""As shares of the plan, from Naimi, Nouiri and Cardin (2021)."""


def events_for(plan: Run, seed: int, arguments: dict[str, Any]) -> list[dict[str, Any]]:
    if (kind := arguments["event"]) not in DRAWN:
        return kind
    assert plan.schedule is not None
    # Only random() is promised to give the same numbers in every version of Python.
    draw, shop = random.Random(seed).random, plan.shop
    when, which, how_long = draw(), draw(), draw()
    span = max(plan.kpis["makespan"] - shop.now, 1)
    time = shop.now + int(arguments.get("at", when) * span)
    machine = shop.machines[int(which * len(shop.machines))].id
    if kind == "breakdown":
        least, most = _USUAL_FAILURE
        duration = max(1, round(span * arguments.get("size", least + how_long * (most - least))))
        return [{"type": kind, "time": time, "machine": machine, "duration": duration}]
    name = "New"
    while any(job.id == name for job in shop.jobs):
        name += "+"
    if kind == "new_job":
        model = shop.to_dict()["jobs"][int(which * len(shop.jobs))]
        steps = [{k: v for k, v in step.items() if k != "pin"} for step in model["operations"]]
        job = {key: model[key] for key in ("family", "weight") if key in model}
        if "due" in model:
            job["due"] = time + model["due"] - model.get("release", 0)
    else:
        usual = fmean(m.duration for j in shop.jobs for op in j.operations for m in op.modes)
        duration = max(1, round(usual * arguments.get("size", 1)))
        job, steps = {}, [{"id": "1", "modes": [{"machine": machine, "duration": duration}]}]
    return [{"type": "new_job", "time": time, "job": {**job, "id": name, "operations": steps}}]
