"""CPU time of a right shift, a move and a reload, check included, beside one check of the plan.

python -m tests.benchmarks.repair_speed ../shared/shops/plant-200.json
"""

import random
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial

import workbench
from workbench import edit
from workbench.runs.reloading import reload

TRIALS = 40


def milliseconds(cases):
    """Of each call that is not refused. Cases take turns, so a busy machine slows all alike."""
    times = {name: [] for name in cases}
    for _ in range(TRIALS):
        for name, case in cases.items():
            call = case()
            with suppress(workbench.InfeasibleError):
                began = time.process_time()
                call()
                times[name].append(1000 * (time.process_time() - began))
    return {name: each[1:] for name, each in times.items()}  # The first loads what it needs.


def breakdown(rng, run):
    hit = rng.choice(run.schedule.operations)
    event = {"type": "breakdown", "time": hit.start, "machine": hit.machine, "duration": 240}
    return partial(workbench.reschedule, run, [event], "right-shift")


def move(rng, run):
    job = rng.choice(run.shop.jobs)
    operation = rng.choice(job.operations)
    (start,) = (p.start for p in run.schedule.operations if p[:2] == (job.id, operation.id))
    place = {"machine": rng.choice(operation.modes).machine, "start": start + rng.randint(0, 600)}
    return partial(edit, run, [{"type": "move", "job": job.id, "operation": operation.id, **place}])


def main(path):
    shop, rng = workbench.read_shop(path), random.Random(0)
    with ProcessPoolExecutor(1) as pool:  # As in the window, numba stays out of this process.
        run = pool.submit(workbench.solve, shop, "tardiness", solver="atcs", workers=1).result()
    held = edit(run, [{"type": "pin", "job": job.id} for job in shop.jobs[::10]])
    cases = {
        "check": lambda: partial(workbench.check, shop, run.schedule),
        "right shift": lambda: breakdown(rng, run),
        "move": lambda: move(rng, run),
        "move among pins": lambda: move(rng, held),
        "reload with pins": lambda: partial(reload, held, shop),
    }
    times = milliseconds(cases)
    print(f"{len(run.schedule.operations):,} operations")
    print(f"{'':18}{'trials':>8}{'median ms':>12}{'worst ms':>12}{'to a check':>12}")
    for name, each in times.items():
        median = statistics.median(each)
        ratio = median / statistics.median(times["check"])
        print(f"{name:18}{len(each):8}{median:12.1f}{max(each):12.1f}{ratio:12.1f}")


if __name__ == "__main__":
    main(sys.argv[1])
