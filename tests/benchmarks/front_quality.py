"""Measures makespan-energy fronts by hypervolume, against reference fronts and against pymoo.

    python tests/benchmarks/front_quality.py ../shared/shops
    python tests/benchmarks/front_quality.py ../shared/shops --shops mk01 mk04 --peer-seconds 0

It needs `pip install ".[benchmarks]"`.
The folder holds mkNN-energy.json and fronts.csv. A hypervolume's corner is the worst value of each
KPI plus 10% of its range: over the reference front, or over our front and the peer's together.
The peer is pymoo's NSGA-II on one core, with the usual operators for a flexible job shop and a
decoder in plain Python that fills gaps. Its time is CPU time, so a busy computer does not hurt it.
"""

import argparse
import csv
import random
import sys
import time
from pathlib import Path

import moocore
import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.core.sampling import Sampling
from pymoo.core.termination import NoTermination

import workbench

SHARE_OF_REFERENCE = 0.99


class FlexibleShop(Problem):
    """A genome is a job for each place in the order, then a mode for each operation."""

    def __init__(self, shop):
        at = {machine.id: index for index, machine in enumerate(shop.machines)}
        self.shop, self.idle = shop, [machine.idle_power for machine in shop.machines]
        self.modes = [
            [(at[mode.machine], mode.duration, mode.energy) for mode in operation.modes]
            for job in shop.jobs
            for operation in job.operations
        ]
        self.jobs = [number for number, job in enumerate(shop.jobs) for _ in job.operations]
        self.firsts = [self.jobs.index(job) for job in range(len(shop.jobs))]
        self.size = len(self.jobs)
        super().__init__(n_var=2 * self.size, n_obj=2, vtype=int)

    def decode(self, genome):
        """The makespan, the energy, and each operation's machine, start and end."""
        following, ready = self.firsts.copy(), [0] * len(self.firsts)
        queues, placed, energy = [[] for _ in self.idle], [None] * self.size, 0
        for job in genome[: self.size]:
            op, start = following[job], ready[job]
            machine, duration, kwh = self.modes[op][genome[self.size + op]]
            queue, place = queues[machine], 0
            for begins, ends in queue:
                if start + duration <= begins:
                    break
                if ends > start:
                    start = ends
                place += 1
            queue.insert(place, (start, start + duration))
            placed[op] = machine, start, start + duration
            following[job], ready[job] = op + 1, start + duration
            energy += kwh - self.idle[machine] * duration
        return max(ready), energy + sum(self.idle) * max(ready), placed

    def checked_point(self, genome):
        """Our checker must agree with the peer's decoder, or the two solve different problems."""
        *point, placed = self.decode(genome)
        names = [(job.id, operation.id) for job in self.shop.jobs for operation in job.operations]
        rows = (
            workbench.Placement(*name, self.shop.machines[machine].id, start, end)
            for name, (machine, start, end) in zip(names, placed, strict=True)
        )
        verdict = workbench.check(self.shop, workbench.Schedule(tuple(rows)))
        assert verdict.valid and np.allclose(point, point_of(verdict.kpis))
        return point

    def _evaluate(self, genomes, out, *_, **__):
        out["F"] = np.array([self.decode(genome)[:2] for genome in genomes.tolist()], float)


class RandomPlans(Sampling):
    def _do(self, problem, count, **_):
        orders = [random.sample(problem.jobs, problem.size) for _ in range(count)]
        modes = [[random.randrange(len(each)) for each in problem.modes] for _ in range(count)]
        return np.hstack([orders, modes])


class KeepSomeJobs(Crossover):
    """Some jobs keep their places, and the rest follow the other parent. Modes mix uniformly."""

    def __init__(self):
        super().__init__(n_parents=2, n_offsprings=2, prob=0.9)

    def _do(self, problem, parents, *_, random_state, **__):
        children, size, matings = parents.copy(), problem.size, parents.shape[1]
        kept = random_state.random((matings, len(problem.firsts))) < 0.5
        free = [~np.take_along_axis(kept, parent[:, :size], axis=1) for parent in parents]
        swapped = random_state.random((matings, size)) < 0.5
        for own, other in ((0, 1), (1, 0)):
            children[own, :, :size][free[own]] = parents[other, :, :size][free[other]]
            children[own, :, size:][swapped] = parents[other, :, size:][swapped]
        return children


class SwapAndReassign(Mutation):
    def _do(self, problem, genomes, *_, **__):
        genomes, size = genomes.copy(), problem.size
        for genome in genomes:
            one, other, op = (random.randrange(size) for _ in range(3))
            genome[one], genome[other] = genome[other], genome[one]
            genome[size + op] = random.randrange(len(problem.modes[op]))
        return genomes


def peer_front(shop, seconds, seed):
    random.seed(seed)
    problem = FlexibleShop(shop)
    algorithm = NSGA2(100, RandomPlans(), crossover=KeepSomeJobs(), mutation=SwapAndReassign())
    algorithm.setup(problem, termination=NoTermination(), seed=seed)
    until = time.thread_time() + seconds
    while time.thread_time() < until:
        algorithm.next()
    points = [problem.checked_point(genome) for genome in algorithm.opt.get("X").tolist()]
    return np.unique(points, axis=0), algorithm.evaluator.n_eval


def point_of(kpis):
    return kpis["makespan"], kpis["energy"]


def hypervolume_ratio(ours, theirs, corner_from):
    worst, best = corner_from.max(axis=0), corner_from.min(axis=0)
    corner = worst + 0.1 * np.where(worst > best, worst - best, 1)
    return moocore.hypervolume(ours, ref=corner) / moocore.hypervolume(theirs, ref=corner)


def reference_front(folder, name):
    with (folder / "fronts.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["shop"] == name]
    return np.array([point_of(row) for row in rows], float)


def measure(name, options):
    """Prints a line, and returns whether the targets are met."""
    shop = workbench.read_shop(options.folder / f"{name}.json")
    run = workbench.front(
        shop,
        solver=options.solver,
        time_limit=options.seconds,
        workers=options.workers,
        seed=options.seed,
    )
    ours, met = np.array([point_of(plan.kpis) for plan in run.front], float), True
    line = f"{name}: {run.solver} has {len(ours)} plans, from {ours[0]} to {ours[-1]}"
    if len(reference := reference_front(options.folder, name)):
        share = hypervolume_ratio(ours, reference, reference)
        line += f"; {share:.2%} of the reference"
        met &= share >= SHARE_OF_REFERENCE
    if options.peer_seconds:
        theirs, decoded = peer_front(shop, options.peer_seconds, options.seed)
        ratio = hypervolume_ratio(ours, theirs, np.vstack([ours, theirs]))
        line += f"; {ratio:.3f} times pymoo ({len(theirs)} plans of {decoded:,} decoded)"
        met &= ratio > 1
    print(line + ("" if met else "  MISSED"), flush=True)
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, nargs="?", default=Path("../shared/shops"))
    parser.add_argument("--shops", nargs="+", default=[f"mk{n:02}" for n in range(1, 11)])
    parser.add_argument("--solver", default="auto")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--peer-seconds", type=float, default=100, help="0 skips the peer")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    outcomes = [measure(f"{name}-energy", options) for name in options.shops]
    sys.exit(0 if all(outcomes) else 1)


if __name__ == "__main__":
    main()
