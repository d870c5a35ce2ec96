"""Measures `ga` on Brandimarte's mk01 to mk10, against the best known and the published makespans.

    python tests/benchmarks/ga_quality.py ../shared/benchmarks
    python tests/benchmarks/ga_quality.py ../shared/benchmarks --set preset=paper --workers 1

The folder holds index.csv and fjsp/mkNN.fjs. The published makespans are those of the genetic
algorithm of Naimi, Nouiri and Cardin (2021).
"""

import argparse
import csv
import statistics
import sys
from pathlib import Path

import workbench

PUBLISHED = dict(
    zip(
        (f"mk{number:02}" for number in range(1, 11)),
        (42, 32, 206, 67, 179, 86, 164, 523, 342, 292),
        strict=True,
    )
)
MOST_MEAN_GAP = 0.04


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?", default=Path("../shared/benchmarks"))
    parser.add_argument("--shops", nargs="+", default=list(PUBLISHED), choices=list(PUBLISHED))
    parser.add_argument("--solver", default="ga")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--seconds", type=float, default=3)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    with (options.folder / "index.csv").open() as file:
        best_known = {row["file"]: row["best_known"] for row in csv.DictReader(file)}
    gaps, behind = [], []
    for name in options.shops:
        path = f"fjsp/{name}.fjs"
        run = workbench.solve(
            workbench.read_shop(options.folder / path),
            solver=options.solver,
            parameters=dict(setting.split("=", 1) for setting in options.set),
            time_limit=options.seconds,
            workers=options.workers,
            seed=options.seed,
        )
        gaps.append(run.value / float(best_known[path]) - 1)
        if run.value > PUBLISHED[name]:
            behind.append(name)
        print(
            f"{name}: {run.value:g} in {run.seconds:.1f} s, {gaps[-1]:.1%} above the best known "
            f"{best_known[path]}; published {PUBLISHED[name]}",
            flush=True,
        )
    mean = statistics.mean(gaps)
    print(f"mean gap {mean:.2%}; worse than published on {', '.join(behind) or 'none'}")
    sys.exit(1 if behind or mean > MOST_MEAN_GAP else 0)


if __name__ == "__main__":
    main()
