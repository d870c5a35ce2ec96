"""Operations per second of the simulator, as a ratio to a SimPy model of the same shop.

    python tests/benchmarks/simulation_speed.py [PEER_SCRIPT]

The peer is a script with `replicate(interarrival, jobs, warm_up, seed)`, which returns the mean
flow time of `adibi` under FIFO. Both run on one core and are timed in CPU time. They take turns, so
that a busy computer slows both alike. Ours is the whole of `workbench.simulate`.
"""

import runpy
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import workbench
from workbench.simulation.estimates import estimate

PEER = Path(__file__).resolve().parents[3] / "shared" / "tools" / "peer_simpy.py"
JOBS, WARM_UP, STEPS = 2200, 200, 10
TURNS, REPLICATIONS_IN_A_TURN = 20, 100
RULES = ("fifo", "spt", "atcs")


def compare(replicate, interarrival):
    settings = {"interarrival": interarrival, "jobs": JOBS, "warm_up": WARM_UP}
    options = {"settings": settings, "replications": REPLICATIONS_IN_A_TURN, "workers": 1}
    seconds, flows = Counter(), defaultdict(list)
    for seed in range(TURNS):
        for name in ("SimPy", *RULES):
            began = time.process_time()
            if name == "SimPy":
                flows[name].append(replicate(interarrival, JOBS, WARM_UP, seed))
            else:
                (outcome,) = workbench.simulate("adibi", name, seed=seed, **options).outcomes
                flows[name] += outcome.samples["flow_time"]
            seconds[name] += time.process_time() - began
    rates = {name: len(flows[name]) * JOBS * STEPS / seconds[name] for name in flows}
    print(f"interarrival {interarrival}")
    for name, rate in rates.items():
        flow = estimate(flows[name])
        print(
            f"  {name:6}{rate:12,.0f} a second {rate / rates['SimPy']:5.0f}×   "
            f"flow time {flow.mean:,.0f} ± {flow.ci95:.0f}"
        )


def main():
    replicate = runpy.run_path(sys.argv[1] if len(sys.argv) > 1 else str(PEER))["replicate"]
    workbench.simulate("adibi", RULES, replications=1)
    for interarrival in (200, 100):
        compare(replicate, interarrival)


if __name__ == "__main__":
    main()
