"""How long `workbench solve` takes to compile, to reach its search, and to stop.

    python -m tests.benchmarks.start_and_stop

The peer is a bare `import numba`, which no start can beat.
"""

import os
import subprocess
import sys
import tempfile
import threading
import time

from workbench.formats.generator.classic import taillard_shop
from workbench.formats.generator.plant import plant_shop
from workbench.runs.conduct import conduct
from workbench.runs.request import new_run
from workbench.runs.worker import Worker


def seconds_for(*arguments):
    began = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - began


def seconds_to_stop(worker, shop, objective):
    stop, asked = threading.Event(), []

    def ask():
        asked.append(time.perf_counter())
        stop.set()

    timer = threading.Timer(1.5, ask)

    def follow(run):
        if run.schedule and timer.ident is None:
            timer.start()

    conduct(new_run(shop, objective, time_limit=600), worker=worker, stop=stop, on_progress=follow)
    return time.perf_counter() - asked[0]


def main(scratch):
    os.environ |= {"WORKBENCH_HOME": scratch, "WORKBENCH_CACHE": scratch}
    peer = min(seconds_for("-c", "import numba") for _ in range(3))

    def show(what, seconds):
        print(f"{what:52}{seconds:6.2f} s {seconds / peer:6.1f} × the peer", flush=True)

    solve = ("-m", "workbench", "solve", "machine-shop", "--time-limit", "0")
    show("import numba", peer)
    show("the first solve, which compiles", seconds_for(*solve))
    show("a later solve with no time to search, start to exit", seconds_for(*solve))
    with Worker() as worker:
        for shop, objective in [
            (plant_shop(200, 1), "tardiness"),
            (plant_shop(2000, 1), "tardiness"),
            (taillard_shop(20, 20, 840612802, 398197754), "makespan"),
            (taillard_shop(1000, 100, 840612802, 398197754), "makespan"),
        ]:
            size = sum(len(job.operations) for job in shop.jobs)
            show(
                f"stopping, {objective} of {size:,} operations",
                seconds_to_stop(worker, shop, objective),
            )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder)
