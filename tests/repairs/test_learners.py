"""The Q-learning reschedulers: what they learn, what they say, and how they are kept."""

import json
import threading
from dataclasses import replace

import pytest

import workbench
from tests.repairs.test_events import breakdown, plan_of, step
from workbench import InputError, RunStore
from workbench.cli.main import main
from workbench.formats.generator.classic import taillard_shop
from workbench.model.events import Breakdown, event_document
from workbench.model.origin import NO_PRICES
from workbench.model.timeline import Timeline
from workbench.plugin.registry import installed
from workbench_q_reschedule.failures import failure_of
from workbench_q_reschedule.states import fitted_edges, signs_of, state_of
from workbench_q_reschedule.trials import Trial

SHORT = {"episodes": 12, "iterations": 200}


@pytest.fixture(scope="module")
def base():
    shop = taillard_shop(5, 4, 840612802, 398197754)
    return workbench.solve(shop, solver="anneal", iterations=5000, workers=1)


@pytest.fixture(scope="module")
def policy(base):
    return workbench.train("q-reschedule", base, parameters=SHORT)


def quick_or_thrifty():
    """A is quick and thrifty. B is as quick and wasteful, so energy would rather wait for A."""
    modes = [
        {"machine": "A", "duration": 1, "energy": 1},
        {"machine": "B", "duration": 1, "energy": 50},
    ]
    jobs = [{"id": str(n), "operations": [{"id": "1", "modes": modes}]} for n in range(12)]
    return plan_of(jobs, [(str(n), "1", "A", n, n + 1) for n in range(12)])


def choice(policy, plan, event, **options):
    run = workbench.reschedule(plan, [event], policy, iterations=200, workers=1, **options)
    return run.notices[-1].removesuffix(".").split()[-1], run.notices[:-1]


@pytest.mark.parametrize("repair", ["right-shift", "partial", "total"])
def test_training_sees_the_same_repairs_as_a_planner(base, repair):
    timeline = Timeline(base.shop, base.schedule)
    for episode in range(5):
        failure = failure_of(timeline, 0, episode, (0.25, 0.5))
        outcome = Trial(timeline, failure).outcome(repair, base.objective, NO_PRICES, 900, episode)
        options = {"iterations": 900, "seed": episode, "workers": 1}
        run = workbench.reschedule(base, [event_document(failure)], repair, **options)
        assert outcome.value == run.value - base.value


def test_the_state_of_the_paper_on_a_worked_example():
    jobs = [{"id": n, "operations": [step("1", d)]} for n, d in zip("XYZ", (2, 3, 9), strict=True)]
    shop, plan = plan_of(
        jobs, [("X", "1", "A", 0, 2), ("Y", "1", "A", 4, 7), ("Z", "1", "A", 9, 18)]
    )
    plan = replace(plan, kpis={"makespan": 18})
    signs = [
        signs_of(shop, plan, Breakdown(time=time, machine="A", duration=length))
        for time, length in ((2, 2), (6, 4), (12, 1))
    ]
    assert [(s.third, s.share) for s in signs] == [(0, 0), (1, 3 / 12), (2, 1)]
    assert signs[1].push == pytest.approx(2 / 18)
    edges = fitted_edges("paper", signs)
    assert [state_of("paper", edges, s) for s in signs] == [0, 13, 26]


@pytest.mark.parametrize("preset", ["strong", "paper"])
def test_the_weight_decides_what_the_multi_objective_policy_takes(preset):
    plan, settings = quick_or_thrifty(), {"episodes": 200, "iterations": 200, "weights": [0, 1]}
    policy = workbench.train("mo-q-reschedule", plan, parameters={**settings, "preset": preset})
    assert choice(policy, plan, breakdown(1, 4), objective="makespan")[0] != "right-shift"
    if preset == "strong":  # The paper's last rewards come from failures of different lengths.
        assert choice(policy, plan, breakdown(1, 4), objective="energy")[0] == "right-shift"
    (slides,) = installed().learners[policy.learner].pictures(policy)
    first, *_, last = slides.frames.values()
    assert first.marked != last.marked


def test_a_price_makes_it_leave_alone_what_is_not_broken():
    """Half of the work could go to B at any time, which total repair finds when B fails, too."""
    plan, settings = quick_or_thrifty(), {"episodes": 80, "iterations": 300, "steered": False}
    for price, expected in ((0, "total"), (5, "right-shift")):
        policy = workbench.train("q-reschedule", plan, parameters={**settings, "price": price})
        assert choice(policy, plan, breakdown(0, 3, "B")) == (expected, ())


def test_a_policy_says_what_it_was_not_trained_on(base, policy):
    def doubts(plan, event, **options):
        return " ".join(choice(policy, plan, event, **options)[1])

    assert "not trained on this shop" in doubts(quick_or_thrifty(), breakdown(1, 150))
    assert "far outside" in doubts(base, breakdown(1, 5000, "M1"))
    assert "single breakdowns" in doubts(base, {"type": "advance", "time": 3})
    assert "trained for makespan" in doubts(base, breakdown(1, 150, "M1"), objective="flow_time")
    assert "like this one" in doubts(base, breakdown(10_000, 150, "M1")) + doubts(
        base, breakdown(0, 1, "M4")
    )
    assert "this shop" not in doubts(base, breakdown(1, 150, "M1"))


@pytest.mark.parametrize("preset", ["strong", "paper"])
def test_a_stopped_training_resumes_to_the_same_tables(base, preset, tmp_path):
    stop, store = threading.Event(), RunStore(tmp_path / "runs.db")
    options = {"parameters": {**SHORT, "preset": preset}, "seed": 3}
    whole = workbench.train("q-reschedule", base, **options)
    part = workbench.train(
        "q-reschedule",
        base,
        **options,
        store=store,
        stop=stop,
        on_progress=lambda p: p.done and stop.set(),
    )
    assert (part.status, 0 < part.done < 1) == ("stopped", True)
    workbench.write_policy(part, tmp_path / "part.json")
    part = workbench.read_policy(tmp_path / "part.json")
    resumed = workbench.train("q-reschedule", base, resume=part, store=store)
    assert (resumed.content, resumed.curves) == (whole.content, whole.curves)
    assert [(p.id, p.status) for p in store.policies()] == [(1, "finished")]
    assert store.load_policy(1) == resumed
    with pytest.raises(InputError, match="differs from this"):
        workbench.train("q-reschedule", quick_or_thrifty(), resume=part)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda d: d.update(format="workbench-policy/2"), "newer Shop Workbench"),
        (lambda d: d.update(format="workbench-shop/1"), "holds a shop, not a policy"),
        (lambda d: d.update(learner="gone"), '"gone" is not installed'),
        (lambda d: d.pop("content"), '"content" is missing'),
        (lambda d: d["content"].update(version=2), "newer Shop Workbench"),
        (lambda d: d["content"]["edges"].pop(), "damaged.*edges"),
        (lambda d: d["content"]["sheets"][0]["tables"]["objective"]["values"].pop(), "21 rows"),
    ],
)
def test_a_damaged_policy_file_is_refused(policy, tmp_path, damage, words):
    workbench.write_policy(policy, file := tmp_path / "policy.json")
    damage(document := json.loads(file.read_text()))
    file.write_text(json.dumps(document))
    with pytest.raises(InputError, match=f"policy.json: .*{words}"):
        workbench.read_policy(file)


def test_the_commands_train_keep_and_use_a_policy(base, tmp_path, monkeypatch, capsys):
    def command(line):
        with pytest.raises(SystemExit, match="0"):
            main(line.split())
        return capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    workbench.write_shop(base.shop, "shop.json")
    workbench.export(base, "plan.json")
    (tmp_path / "events.json").write_text(json.dumps([breakdown(50, 150, "M1")]))
    command("train q-reschedule shop.json --schedule plan.json --set episodes=9 --out p.json")
    assert [p["trained_on"] for p in json.loads(command("policies --json").out)] == [base.shop.name]
    printed = command("reschedule shop.json plan.json events.json --strategy p.json --iterations 9")
    assert "the policy chooses" in printed.err
