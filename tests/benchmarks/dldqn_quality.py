"""Measures `dldqn` on the shops of Luo, Wang, Yang and Yi (2021).

    python tests/benchmarks/dldqn_quality.py ../shared/benchmarks
    python tests/benchmarks/dldqn_quality.py ../shared/benchmarks --parts timed --set preset=paper

timed: makespans against the optima and the paper's Table 3.
equal: the network against other policies in the same double loop, with as many plans each.

The folder holds jsp/NAME.txt. Only `timed` depends on the clock.
"""

import argparse
import sys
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


PARTS = {"timed": timed, "equal": equal}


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
    options = parser.parse_args()
    sys.stdout.reconfigure(line_buffering=True)
    missed = [part for part in options.parts if not PARTS[part](options)]
    sys.exit(f"missed the target of: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
