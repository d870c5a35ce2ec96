"""How fast `workbench.Decoder` gives a plan's KPIs, beside a plain Python loop and the checker.

    python tests/benchmarks/decoder_speed.py

The loop knows only a classic job shop and its makespan, and fills no gaps.
"""

import time
from collections import defaultdict

import numpy as np

import workbench
from workbench.formats.examples import examples
from workbench.formats.generator.classic import taillard_shop


def plain_makespan(routes, order):
    steps, ready, free = [iter(route) for route in routes], [0] * len(routes), defaultdict(int)
    for job in order:
        machine, duration = next(steps[job])
        ready[job] = free[machine] = max(ready[job], free[machine]) + duration
    return max(ready)


def per_second(function, *arguments):
    began, calls = time.process_time(), 0
    while time.process_time() - began < 0.4:
        for _ in range(10):
            function(*arguments)
        calls += 10
    return calls / (time.process_time() - began)


def main():
    example = next(each.path for each in examples() if each.path.stem == "machine-shop")
    shops = {f"{n} x {m}": taillard_shop(n, m, 1, 2) for n, m in ((10, 10), (50, 20))}
    for name, shop in {**shops, "machine-shop": workbench.read_shop(example)}.items():
        decoder = workbench.Decoder(shop)
        order = np.random.default_rng(0).permutation(decoder.encode()[0])
        modes = [[step.modes[0] for step in job.operations] for job in shop.jobs]
        routes = [[(mode.machine, mode.duration) for mode in route] for route in modes]
        ours = per_second(decoder.kpis, order)
        loop = per_second(plain_makespan, routes, order.tolist())
        checker = per_second(workbench.check, shop, decoder.schedule(order))
        print(
            f"{name:13} {len(order):5} operations {ours:8,.0f} plans/s  "
            f"{ours / loop:5.1f} x the loop  {ours / checker:5.0f} x the checker"
        )


if __name__ == "__main__":
    main()
