"""Measures ann-vns or rl-vns against the rules, a fixed search of equal effort, and random choices.

    python tests/benchmarks/learned_vns.py rl-vns shahrabi
    python tests/benchmarks/learned_vns.py ann-vns adibi --set preset=paper --set interarrival=300

It trains with one seed and simulates with another. Differences are paired, with 95% intervals.
"""

import argparse
import time
from dataclasses import replace
from unittest import mock

import workbench
from workbench.engine.decoding.vns import Tuning
from workbench.runs.simulating import SCENARIO_KEYS
from workbench.simulation.estimates import estimate, paired_difference
from workbench.simulation.tuned_search import Searches, in_ticks

RULES = ["spt", "fifo", "lifo", "edd"]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("learner", choices=["ann-vns", "rl-vns"])
    parser.add_argument("scenario")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--jobs", type=int, default=200)
    parser.add_argument("--replications", type=int, default=8)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--same-points", action="store_true", help="compare single searches too")
    parser.add_argument("--out", help="write the policy to this file")
    options = parser.parse_args()
    given = dict(setting.split("=", 1) for setting in options.set)
    began = time.process_time()
    policy = workbench.train(options.learner, options.scenario, parameters=given)
    print(f"Trained in {time.process_time() - began:.0f} s of CPU")
    if options.out:
        workbench.write_policy(policy, options.out)
    settings = {key: value for key, value in given.items() if key in SCENARIO_KEYS}
    settings |= {"jobs": options.jobs, "warm_up": options.jobs // 6}

    def simulate(policies, replications=options.replications):
        sizes = {"replications": replications, "workers": options.workers}
        return workbench.simulate(options.scenario, policies, seed=1, settings=settings, **sizes)

    comparison = simulate([policy, *RULES])
    (learned, *rules), kpi = comparison.outcomes, comparison.scenario.objective
    start = policy.content["start"]
    fixed = of_equal_effort(learned, start, simulate)
    random = replace(policy, name="random", content=policy.content | {"choices": "random"})
    print(f"{'':46}{kpi:>16}{'less the learned':>18}{'evaluations':>13}")
    for outcome in [learned, *simulate([label(fixed, start), random]).outcomes, *rules]:
        difference = paired_difference(outcome.samples[kpi], learned.samples[kpi])
        effort = f"{outcome.kpis['evaluations'].mean:,.0f}" if outcome not in rules else ""
        print(f"{outcome.policy:46}{text(outcome.kpis[kpi]):>16}{text(difference):>18}{effort:>13}")
    shares = {name: each.mean for name, each in learned.kpis.items() if name.endswith("_percent")}
    print(*(f"{name} {share:.1f}" for name, share in shares.items() if share), sep=", ")
    if options.same_points:
        with mock.patch.object(Searches, "follow", beside(fixed, start == "random")):
            samples = simulate(policy, max(2, options.replications // 2)).outcomes[0].samples
        excess, spent = (estimate(samples[name]) for name in ("excess", "more_evaluations"))
        print(
            f"At the same points the fixed search is worse by {excess.mean:.2f} ± "
            f"{excess.ci95:.2f}, with {spent.mean:+.0f} evaluations"
        )
    print(f"In all {time.process_time() - began:.0f} s of CPU")


def of_equal_effort(learned, start, simulate):
    """The policy's mean q_max and dr, with N, then q_max, set to match its evaluations."""
    means = {name: value.mean for name, value in learned.kpis.items()}
    pilot = Tuning(round(means["N"]), round(means["q_max"]), round(means["dr"], 2))
    spent = simulate(label(pilot, start), 1).kpis["evaluations"].mean
    steps = pilot.n * pilot.q_max * means["evaluations"] / spent
    loops = max(1, round(steps / pilot.q_max))
    return Tuning(loops, round(steps / loops), pilot.dr)


def beside(fixed, from_random):
    """Both search at each point. They take turns to be followed, so that neither is favoured."""
    sums = {}

    def follow(searches, tuning, situation, spent=0):
        planner = searches._planner
        simulation = planner.simulation
        tuning = in_ticks(tuning, simulation.scenario.objective, situation)
        both = own, other = [planner.search(each, from_random) for each in (tuning, fixed)]
        planner.follow(both[planner.points % 2].plan)
        count, excess, more = sums.get(simulation, (0, 0, 0))
        count, excess = count + 1, excess + other.value - own.value
        more += other.evaluations - own.evaluations - spent
        sums[simulation] = count, excess, more
        simulation.figures |= {"excess": excess / count, "more_evaluations": more / count}
        return own

    return follow


def label(tuning, start):
    return f"vns:N={tuning.n},q_max={tuning.q_max},dr={tuning.dr:g},start={start}"


def text(figure):
    return f"{figure.mean:,.0f} ± {figure.ci95:,.0f}"


if __name__ == "__main__":
    main()
