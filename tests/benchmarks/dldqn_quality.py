"""Measures `dldqn` on the experiments of Luo, Wang, Yang and Yi (2021).

    python tests/benchmarks/dldqn_quality.py ../shared/benchmarks
    python tests/benchmarks/dldqn_quality.py ../shared/benchmarks --parts timed --set preset=paper

timed: makespans against the optima and the paper's Table 3.
equal: the network against other policies in the same double loop, with as many plans each.
mu: the sweep of mu on ft06.  new-job: keeping the old plan against planning again.

The folder holds jsp/NAME.txt. Only `timed` depends on the clock.
"""

import argparse
import sys
from itertools import product
from pathlib import Path
from statistics import mean

import workbench
from workbench.simulation.estimates import estimate, paired_difference

# The optimum, MAQL and ACDRL, from the paper's Table 3.
PUBLISHED = {
    "ft06": (55, 57, 58),
    "orb02": (888, 931, 1002),
    "orb03": (1005, 1095, 1150),
    "orb04": (1005, 1068, 1132),
    "orb05": (887, 976, 1045),
    "orb06": (1010, 1064, 1106),
    "orb07": (397, 424, 468),
    "orb08": (899, 956, 1022),
    "orb09": (934, 996, 1082),
}
ORBS = [name for name in PUBLISHED if name != "ft06"]
MOST_MEAN_GAP = 6.9
MASKED = {"preset": "paper", "masked": True, "reward": "growth"}


def gap(name, makespan):
    return 100 * (makespan / PUBLISHED[name][0] - 1)


def shown(figure):
    return f"{figure.mean:.2f}" + ("" if figure.ci95 is None else f" ± {figure.ci95:.2f}")


def solve(options, name, seed, parameters, workers=1, **budget):
    shop = workbench.read_shop(options.folder / f"jsp/{name}.txt")
    seed += options.first_seed
    return workbench.solve(
        shop, solver="dldqn", seed=seed, workers=workers, parameters=parameters, **budget
    )


def timed(options):
    parameters, gaps = dict(setting.split("=", 1) for setting in options.set), {}
    for name, (optimum, maql, acdrl) in PUBLISHED.items():
        seconds = options.seconds / 30 if name == "ft06" else options.seconds
        values = [
            solve(options, name, seed, parameters, options.workers, time_limit=seconds).value
            for seed in range(options.seeds)
        ]
        gaps[name] = gap(name, mean(values))
        print(
            f"{name}: {mean(values):g} in {seconds:.3g} s, {gaps[name]:.2f}% above the optimum "
            f"{optimum}; MAQL {maql}, ACDRL {acdrl}"
        )
    ours = mean(gaps[name] for name in ORBS)
    maql, acdrl = (mean(gap(name, PUBLISHED[name][column]) for name in ORBS) for column in (1, 2))
    print(f"mean gap on orb02-orb09: {ours:.2f}%; MAQL {maql:.1f}%, ACDRL {acdrl:.1f}%")
    return gaps["ft06"] == 0 and ours < MOST_MEAN_GAP


def equal(options):
    """A sample is one seed's mean gap over the eight shops."""

    def gaps(plans, parameters):
        return [
            mean(gap(n, solve(options, n, seed, parameters, iterations=plans).value) for n in ORBS)
            for seed in range(options.equal_seeds)
        ]

    def compare(title, plans, parameters, policies):
        learned, gains = gaps(plans, parameters), {}
        print(f"{title}, {plans:,} plans: network {shown(estimate(learned))}% above the optima")
        for policy in policies:
            other = gaps(plans, parameters | {"policy": policy})
            gains[policy] = paired_difference(other, learned)
            print(f"  {policy} {shown(estimate(other))}%; the network gains {shown(gains[policy])}")
        return gains["random"]

    gain = compare("strong", options.plans, {}, ["random", "rule"])
    compare("paper", options.paper_plans, {"preset": "paper"}, ["random"])
    compare("paper with masks and growth", options.paper_plans, MASKED, ["random"])
    return gain.mean > (gain.ci95 or 0)


def mu(options):
    def makespan(tenths, **parameters):
        parameters |= {"preset": "paper", "mu": tenths / 10}
        seeds = range(options.mu_seeds)
        runs = [solve(options, "ft06", seed, parameters, iterations=1000) for seed in seeds]
        return shown(estimate([run.value for run in runs]))

    print("ft06, the paper's preset, 1,000 plans")
    for tenths in range(11):
        print(
            f"mu {tenths / 10}: fixed {makespan(tenths, mu_decay=1)}, decaying {makespan(tenths)}"
        )
    return True


def new_job(options):
    """The paper's new job is one operation, which we put on M1. A whole one is a copy of J1."""
    for name in ("ft06", "la02", "orb06"):
        plan = solve(options, name, 0, {}, iterations=2 * options.plans)
        usual = mean(placement.end - placement.start for placement in plan.schedule.operations)
        jobs = {
            f"x{multiple}": [
                {"id": "1", "modes": [{"machine": "M1", "duration": round(multiple * usual)}]}
            ]
            for multiple in (1.0, 1.5, 2.0, 2.5)
        } | {"whole": plan.shop.to_dict()["jobs"][0]["operations"]}
        cells = {size: [] for size in jobs}
        for size, share in product(jobs, (0.2, 0.4, 0.6, 0.8)):
            job = {"id": "New", "operations": jobs[size]}
            events = [{"type": "new_job", "time": round(share * plan.value), "job": job}]
            kept = workbench.reschedule(plan, events, "right-shift")
            again = workbench.reschedule(plan, events, solver="dldqn", iterations=3000, workers=1)
            cells[size].append((kept.value, again.value))
        print(f"{name}, from {plan.value:g}: old plan kept / planned again, at 20, 40, 60 and 80%")
        for size, pairs in cells.items():
            print(f"  {size:6}", *(f"{kept:5g} /{again:5g} " for kept, again in pairs))
    return True


PARTS = {"timed": timed, "equal": equal, "mu": mu, "new-job": new_job}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?", default=Path("../shared/benchmarks"))
    parser.add_argument("--parts", nargs="+", default=list(PARTS), choices=list(PARTS))
    parser.add_argument("--first-seed", type=int, default=100)
    parser.add_argument("--seconds", type=float, default=30, help="timed; ft06 gets a thirtieth")
    parser.add_argument("--seeds", type=int, default=1, help="timed")
    parser.add_argument("--workers", type=int, default=2, help="timed")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE", help="timed")
    parser.add_argument("--plans", type=int, default=20_000, help="equal")
    parser.add_argument("--paper-plans", type=int, default=1000, help="equal")
    parser.add_argument("--equal-seeds", type=int, default=5)
    parser.add_argument("--mu-seeds", type=int, default=20)
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    missed = [part for part in options.parts if not PARTS[part](options)]
    sys.exit(f"missed the target of: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
