"""ann-vns and rl-vns: their papers' examples, what they learn, and how they are kept and used."""

import json
import subprocess
import sys
from dataclasses import replace
from itertools import count, pairwise

import numpy as np
import pytest

import workbench
from tests.simulation.scenarios import random_scenario, scenario
from workbench import InputError, Shop
from workbench.engine.flatten import flatten
from workbench.formats.generator.classic import taillard_shop
from workbench.model.objective import objective_from
from workbench.plugin.registry import installed
from workbench.runs.training import execute, new_lesson
from workbench.simulation import tuned_search
from workbench.simulation.tuned_search import Situation, Trial
from workbench_ann_vns import choosing as by_network
from workbench_ann_vns import content as ann
from workbench_ann_vns.tables import PAPER
from workbench_rl_vns import choosing as by_table
from workbench_rl_vns import content as rl
from workbench_rl_vns.paper import density, reward_for
from workbench_rl_vns.states import STATES

TIME = "uniform(20, 100)"
SMALL = scenario(
    [[("A", TIME), ("B", TIME)], [("B", TIME), ("A", TIME)]],
    name="small",
    interarrival=80,
    jobs=30,
    warm_up=5,
    initial_jobs=3,
    due_factor=3,
)
KINDS = {
    "ann": ("ann-vns", {"points": 30, "effort": 50, "passes": 200}),
    "ann-paper": ("ann-vns", {"preset": "paper", "passes": 20_000}),
    "rl": ("rl-vns", {"points": 30, "effort": 50}),
    "rl-paper": ("rl-vns", {"preset": "paper", "points": 120, "census": True}),
}


def trained(kind, subject=SMALL, resume=None, **changes):
    learner, parameters = KINDS[kind]
    return workbench.train(learner, subject, parameters=parameters | changes, resume=resume)


@pytest.fixture(scope="module")
def policies():
    return {kind: trained(kind) for kind in KINDS}


def outcome(policy, subject=SMALL, **options):
    return workbench.simulate(subject, policy, **{"replications": 2, **options}).outcomes[0]


def tuned(policy, shop, objective="flow_time"):
    notices, learner = [], installed().learners[policy.learner]
    return learner.tune(policy, shop, objective_from(objective), notices.append), notices


def shop_of(routes, now=0, **job):
    """A step is its time, or its time and its pinned start. Steps take machines in turn."""

    def operation(number, step):
        time, start = step if isinstance(step, tuple) else (step, None)
        pin = {} if start is None else {"pin": {"machine": "AB"[number], "start": start}}
        return {"id": number, "modes": [{"machine": "AB"[number], "duration": time}], **pin}

    jobs = [
        {"id": name, "operations": [operation(*each) for each in enumerate(route)], **job}
        for name, route in enumerate(routes)
    ]
    return Shop.from_dict({"now": now, "machines": [{"id": "A"}, {"id": "B"}], "jobs": jobs})


@pytest.mark.parametrize(
    ("loops", "flat_at", "height", "reward"),
    [(100, 34, 0.0653, -1), (50, 37, 3.2148, 1), (25, 24, 0.0049, -1)],
)
def test_rewards_are_those_of_shahrabis_table_4(loops, flat_at, height, reward):
    assert density(1 - flat_at / loops) == pytest.approx(height, abs=1e-4)
    assert reward_for(loops, flat_at) == reward


def test_a_middling_curve_earns_nothing_and_a_level_one_is_punished():
    assert [reward_for(10, 4), reward_for(10, 0)] == [0, -1]


@pytest.mark.parametrize(
    ("orders", "time", "number"),
    [(2, 24.9, 1), (3, 25, 2), (4, 50, 7), (10, 75, 12), (11, 60, 15), (15, 0, 13), (16, 99, 20)],
)
def test_states_are_those_of_shahrabis_table_1(orders, time, number):
    assert STATES["paper"].state_of(orders, time) + 1 == number


def test_the_table_follows_the_update_of_shahrabis_figure_3():
    content = rl.content_of(trained("rl-paper", points=0))
    planner = tuned_search.new_episode(SMALL, 0, 0, lambda: False)
    searches = tuned_search.Searches(planner, from_random=True)
    agent = by_table.steps(content, planner, searches, at_random=False)
    steps, series = [next(agent) for _ in range(40)], planner.simulation.series
    pairs = zip(series["N"], series["dr"], strict=True)
    actions = [content.actions.index((loops, 50, dr)) for (_, loops), (_, dr) in pairs]
    values, visits = np.zeros((20, 8)), np.zeros((20, 8))
    for (step, after), action in zip(pairwise(steps), actions, strict=False):
        at = step.state, action
        visits[at] += 1
        target = step.reward + 0.8 * values[after.state].max()
        values[at] += (target - values[at]) / visits[at]
    assert values.any()
    assert np.array(content.values) == pytest.approx(values)
    assert content.visits == visits.tolist()


def test_the_network_learns_adibis_table_1(policies):
    chooser = by_network.Chooser(ann.content_of(policies["ann-paper"]))
    for (orders, mean, variance, misc, due_in), wanted in PAPER:
        situation = Situation(orders, mean, variance, mean, due_in)
        chosen = tuned_search.in_ticks(
            chooser.choose(situation, misc, None), "plan_value", situation
        )
        assert chosen == pytest.approx(wanted, rel=0.05)


def test_the_error_is_there_for_any_hidden_size(policies):
    def error(policy):
        return policy.curves["Error of the network (E)"][-1]

    passes, small = error(trained("ann-paper", hidden=1))
    assert passes == 20_000
    assert small > 10 * error(policies["ann-paper"])[1]


def test_a_situation_leaves_out_what_has_begun():
    shop = shop_of([[(5, 0), (3, 5)], [(2, 5), 10], [20, 60]], now=6, due=106)
    assert tuned_search.situation_of(flatten(shop), 6) == pytest.approx((2, 30, 1400 / 3, 15, 100))


def test_misc_counts_from_now():
    flat, random = flatten(shop_of([[20, 60]], now=1000, due=1050)), np.random.default_rng(0)
    assert tuned_search.random_value(flat, 1000, "plan_value", random) == 5 * 80 + 2 * 30


@pytest.mark.parametrize("kind", ["ann", "rl"])
def test_effort_goes_where_it_pays(kind, monkeypatch):
    """Made-up trials, in which a search gains only if many orders are present."""
    costs = [2.4 * each.n * each.q_max for each in tuned_search.candidates(1000)]

    def trials(*_):
        for position in count(1):
            orders = (2, 3, 3, 12)[position % 4]
            gains = [np.log(cost) * (orders > 10) for cost in costs]
            yield Trial(position, Situation(orders, 60, 0, 60, 0), 300, gains, costs, 1)

    monkeypatch.setattr(tuned_search, "trials", trials)
    policy = trained(kind, effort=1000, points=80, **{"passes": 2000} if kind == "ann" else {})
    few, many = (tuned(policy, shop_of([[60, 60]] * orders))[0] for orders in (2, 12))
    # Three quarters of the points take an eighth of the effort, which leaves the rest twice it.
    ladder = tuned_search.candidates(1000)
    assert few["q_max"] == pytest.approx(ladder[0].q_max, rel=0.1)
    assert many["q_max"] == pytest.approx(ladder[8].q_max, rel=0.1)


@pytest.mark.parametrize("kind", KINDS)
def test_a_stopped_training_goes_on_to_the_same_policy(kind, policies, tmp_path):
    learner, parameters = KINDS[kind]
    lesson = new_lesson(learner, SMALL, parameters=parameters)

    def after_looks(most):
        looks, changes = count(), {}
        execute(lesson, changes.update, lambda: next(looks) >= most)
        return next(looks), replace(lesson.policy, **changes)

    # In the midst of the second episode, or of the fitting.
    early = {"ann": 110, "ann-paper": 50, "rl": 10, "rl-paper": 10}[kind]
    stopped = after_looks(after_looks(10**9)[0] - early)[1]
    assert 0 < stopped.done < 1
    workbench.write_policy(stopped, tmp_path / "stopped.json")
    resumed = trained(kind, resume=workbench.read_policy(tmp_path / "stopped.json"))
    assert (resumed.content, resumed.curves) == (policies[kind].content, policies[kind].curves)


@pytest.mark.parametrize("kind", ["ann", "rl"])
def test_a_finished_training_takes_more_points_but_no_other_effort(kind, policies):
    assert trained(kind, resume=trained(kind, points=10)).content == policies[kind].content
    with pytest.raises(InputError, match="another effort"):
        trained(kind, resume=policies[kind], effort=60)


@pytest.mark.parametrize("kind", KINDS)
def test_a_simulation_repeats_on_any_threads_and_beats_no_search(kind, policies):
    before = json.dumps(policies[kind].content)
    alone, together = (outcome(policies[kind], workers=workers) for workers in (1, 2))
    assert alone.samples == together.samples
    assert json.dumps(policies[kind].content) == before
    assert alone.series.keys() == {"N", "q_max", "dr"}
    assert alone.kpis["flow_time"].mean < outcome("vns:N=0").kpis["flow_time"].mean


def test_the_census_shares_out_states_and_rewards(policies):
    kpis = outcome(policies["rl-paper"]).kpis
    assert sum(kpis[f"state_{n}_percent"].mean for n in range(1, 21)) == pytest.approx(100)
    assert sum(kpis[f"reward_{r}_percent"].mean for r in (-1, 0, 1)) == pytest.approx(100)


@pytest.mark.parametrize("kind", ["ann-paper", "rl"])
def test_random_choices_ignore_what_was_learned(kind, policies):
    def loops(policy):
        return {value for _, value in outcome(policy, replications=1).series["N"]}

    random = trained(kind, resume=policies[kind], choices="random")
    assert len(loops(random) - loops(policies[kind])) >= 2


@pytest.mark.parametrize("kind", ["ann", "rl"])
@pytest.mark.parametrize("seed", range(3))
def test_it_trains_on_shifts_changeovers_and_vehicles(kind, seed):
    subject = random_scenario(seed, interarrival=15, initial_jobs=4)
    policy = trained(kind, subject, points=3)
    assert outcome(policy, subject, replications=1).kpis["evaluations"].mean > 1


@pytest.mark.parametrize("kind", ["ann", "rl", "rl-paper"])
def test_a_shop_with_nothing_to_plan_is_refused(kind):
    with pytest.raises(InputError, match="nothing to plan"):
        trained(kind, scenario([[("A", 1)]], interarrival=10**6))


def test_dr_is_converted_to_the_shops_ticks_and_objective(policies):
    policy = trained("rl-paper", points=0)  # takes the first action, with dr = 4

    def dr(time, objective="flow_time"):
        return tuned(policy, shop_of([[time, time]] * 5), objective)[0]["dr"]

    assert [dr(60), dr(6000), dr(2)] == pytest.approx([4, 240, 0.4])
    assert [dr(60, "tardiness"), dr(60, "setup_time")] == pytest.approx([20, 0])


@pytest.mark.parametrize("kind", ["ann", "rl"])
def test_it_says_when_a_shop_is_unlike_its_training(kind, policies):
    assert tuned(policies[kind], shop_of([[40, 80], [75, 45], [50, 70]]))[1] == []
    outside, other = tuned(policies[kind], shop_of([[40, 80]] * 90), "makespan")[1]
    assert "the number of orders is 90" in outside
    assert "trained for flow time" in other


@pytest.mark.parametrize("kind", KINDS)
def test_it_sets_the_parameters_of_vns(kind, policies):
    shop, policy = taillard_shop(5, 4, 840612802, 398197754), policies[kind]
    run = workbench.solve(shop, policy=policy, iterations=300, workers=1)
    chosen = tuned(policy, shop, "makespan")[0]
    assert (run.solver, run.status) == ("vns", "finished")
    assert chosen.items() <= run.parameters.items()
    assert ("N" in chosen) == kind.endswith("paper")


@pytest.mark.parametrize("kind", KINDS)
def test_damage_to_any_part_is_refused(kind, policies, tmp_path):
    policy, path = policies[kind], tmp_path / "policy.json"
    cuts = (
        ["weights"] if kind.startswith("ann") else ["values", "visits", "costs", "actions", "met"]
    )
    damaged = [{key: "x"} for key in policy.content]
    damaged += [{key: policy.content[key][1:]} for key in cuts]
    for damage in damaged:
        workbench.write_policy(replace(policy, content=policy.content | damage), path)
        with pytest.raises(InputError, match="damaged"):
            workbench.read_policy(path)
    workbench.write_policy(replace(policy, content={"version": 2}), path)
    with pytest.raises(InputError, match="newer"):
        workbench.read_policy(path)


def test_the_picture_of_the_table_has_its_visits_and_choices(policies):
    table, over_time = installed().learners["rl-vns"].pictures(policies["rl"])
    assert sum(row[0] for row in table.visits) == 30
    assert table.values[-1] == [None] * 12
    row, column = max(table.marked, key=lambda cell: table.visits[cell[0]][0])
    assert table.values[row][column] == max(table.values[row])
    assert len(over_time.series["Outer loops (N)"]) == 150


def test_reading_and_drawing_need_no_numba(policies, tmp_path):
    for kind, policy in policies.items():
        workbench.write_policy(policy, tmp_path / f"{kind}.json")
    script = """
import sys, workbench
from workbench.formats.policies import learner_of
for policy in map(workbench.read_policy, sys.argv[1:]):
    assert learner_of(policy).pictures(policy)
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script, *tmp_path.glob("*.json")], check=True)
