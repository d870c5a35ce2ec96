"""atcs-dqn against the rules, its static pair, its look-up and random choices, on fresh orders.

    python tests/benchmarks/learned_atcs.py [POLICY_FILE]... [--scenario NAME] [--replications N]

Without a file it trains the default first. Each change is paired with the first policy's static
pair, and each agent also with its own baselines. `heger` is run with a changing mix too.
"""

import argparse
from dataclasses import replace
from pathlib import Path

import workbench
from workbench.simulation.estimates import paired_difference

RULES = ["fifo", "edd", "spt", "simset", "atcs"]
PUBLISHED_PAIRS = ["atcs:k1=3,k2=0.01", "atcs:k1=1,k2=0.61"]
BASELINES = ["static", "lookup", "random"]
CHANGING = {"mix_changes": "400000:0/50/50,544000:70/30/0"}
SEED = 2021


def change(samples, baseline):
    difference, mean = paired_difference(samples, baseline), sum(baseline) / len(baseline)
    return f"{difference.mean / mean:+7.1%} ± {difference.ci95 / mean:4.1%}"


def compare(scenario, settings, policies, rules, replications):
    contenders = [
        replace(policy, name=f"{name} {each}", parameters=policy.parameters | {"policy": each})
        for name, policy in policies.items()
        for each in [*BASELINES, "agent"]
    ]
    outcomes = workbench.simulate(
        scenario,
        [*contenders, *rules],
        replications=replications,
        seed=SEED,
        settings=settings,
        workers=1,
    ).outcomes
    figure = contenders[0].content["figure"]
    samples = {each.policy: each.samples[figure] for each in outcomes}
    print(f"\n{scenario} {settings or ''}: mean {figure}, {replications} replications")
    for each in outcomes:
        against = change(samples[each.policy], outcomes[0].samples[figure])
        print(f"  {each.policy:24} {each.kpis[figure].mean:8.1f} {against}")
    for name in policies:
        against = (
            f"{each} {change(samples[f'{name} agent'], samples[f'{name} {each}'])}"
            for each in BASELINES
        )
        print(f"  {name} agent against its own: {', '.join(against)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--scenario", default="heger")
    parser.add_argument("--replications", type=int, default=40)
    given = parser.parse_args()
    policies = {path.stem: workbench.read_policy(path) for path in given.files}
    policies = policies or {"default": workbench.train("atcs-dqn", given.scenario)}
    is_heger = given.scenario == "heger"
    for settings in [{}, CHANGING] if is_heger else [{}]:
        rules = RULES + PUBLISHED_PAIRS * is_heger
        compare(given.scenario, settings, policies, rules, given.replications)


if __name__ == "__main__":
    main()
