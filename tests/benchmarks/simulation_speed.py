"""Operations per second of the simulator, as a ratio to a SimPy model of the same shop.

    python tests/benchmarks/simulation_speed.py [PEER_SCRIPT]

The peer is a script that takes INTERARRIVAL JOBS WARM_UP REPLICATIONS and prints JSON with
`flow_time`, `ci95` and `operations_per_s`. Both run `adibi` on one core, and are timed in CPU time.
"""

import json
import resource
import subprocess
import sys
import time
from pathlib import Path

import workbench

PEER = Path(__file__).resolve().parents[3] / "shared" / "tools" / "peer_simpy.py"
JOBS, WARM_UP, STEPS = 2200, 200, 10


def peer(script, interarrival, replications):
    """Its figures, and its operations per second without its start-up."""

    def run(jobs, warm_up, count):
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        arguments = map(str, (script, interarrival, jobs, warm_up, count))
        output = subprocess.check_output([sys.executable, *arguments])
        return json.loads(output), resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    figures, seconds = run(JOBS, WARM_UP, replications)
    return figures, replications * JOBS * STEPS / (seconds - run(1, 0, 2)[1])


def ours(rule, interarrival, replications):
    settings = {"interarrival": interarrival, "jobs": JOBS, "warm_up": WARM_UP}
    workbench.simulate("adibi", rule, replications=1, settings=settings)
    began = time.process_time()
    result = workbench.simulate(
        "adibi", rule, replications=replications, settings=settings, workers=1
    )
    return result.kpis["flow_time"], result.operations / (time.process_time() - began)


def main():
    script = sys.argv[1] if len(sys.argv) > 1 else PEER
    for interarrival in (200, 100, 75):
        figures, their_rate = peer(script, interarrival, 10)
        flow = f"{figures['flow_time']:.0f} ± {figures['ci95']:.0f}"
        print(f"interarrival {interarrival}: SimPy {their_rate:,.0f} a second, flow time {flow}")
        for rule in ("fifo", "spt", "atcs"):
            flow, rate = ours(rule, interarrival, 200)
            print(
                f"  {rule:5}{rate:12,.0f} a second, {rate / their_rate:4.0f} times as many, "
                f"flow time {flow.mean:.0f} ± {flow.ci95:.0f}"
            )


if __name__ == "__main__":
    main()
