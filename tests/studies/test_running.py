import threading

import pytest

import workbench
from workbench.formats.examples import examples
from workbench.runs.study_store import StudyStore
from workbench.studies.running import study

SHOP = workbench.read_shop(examples()[0].path)
SOLVING = """
    shops = ["machine-shop"]
    objective = "tardiness"
    iterations = 300
"""


def rows_of(results, experiment="study"):
    return {row["method"]: row for row in results.to_dict()["experiments"][experiment]["rows"]}


def test_solving_gives_what_solve_gives_and_leaves_the_planners_runs_alone(write, made, store):
    path = write(f'{SOLVING}methods = ["edd", "anneal"]\nseeds = [3, 8]')
    values = {
        str(seed): workbench.solve(
            SHOP, "tardiness", solver="anneal", iterations=300, seed=seed, workers=1
        ).value
        for seed in (3, 8)
    }
    assert rows_of(study(path, store=store))["anneal"]["samples"] == values
    assert store.runs() == []
    for _ in range(2):
        best = min(row["best"] for row in rows_of(study(path, store=store, keep=True)).values())
    (kept,) = store.runs()
    assert store.load(kept.id).value == best


def test_simulating_gives_what_simulate_gives(write, made):
    path = write(
        'scenarios = "heger"\nmethods = "atcs"\ngrid.k2 = [0.1, 2]\njobs = 900\nwarm_up = 9'
    )
    settings = {"jobs": 900, "warm_up": 9}
    direct = workbench.simulate("heger", "atcs:k2=0.1", replications=5, settings=settings)
    row = rows_of(study(path))["atcs (k2=0.1)"]
    assert tuple(row["samples"].values()) == direct.outcomes[0].samples["tardiness"]
    assert (row["mean"], row["ci95"]) == direct.kpis["tardiness"]


def test_a_policy_is_trained_once_on_the_plan_and_chooses_among_the_same_repairs(
    write, made, store
):
    path = write("""
        task = "repair"
        shops = ["tiny"]
        plan = "spt"
        methods = ["right-shift", "partial", "total", "q-reschedule"]
        episodes = 6
        iterations = 100
        figures = ["makespan", "chose_*"]
        seeds = 4
    """)
    results = study(path, store=store, keep=True)
    assert [run[:2] for run in made if run[0] != "repair"] == [
        ("solve", "spt"),
        ("train", "q-reschedule"),
    ]
    (rows,) = results.scores[0].rows
    by_name = {row.variant.label: row.samples for row in rows}
    for trial in rows[-1].trials:
        (chosen,) = (name for name in by_name if trial.figures.get(f"chose_{name}"))
        assert trial.figures["makespan"] == by_name[chosen][trial.seed]
        assert by_name["total"][trial.seed] <= by_name["right-shift"][trial.seed]
    assert len(set(by_name["right-shift"].values())) > 1
    assert [policy.name for policy in store.policies()] == ["q-reschedule on tiny"]


def test_a_fixed_search_matches_the_effort_of_a_learner(write, made):
    path = write("""
        scenarios = ["shahrabi"]
        methods = ["rl-vns", { name = "vns", label = "fixed", effort_of = "rl-vns" }]
        figures = ["evaluations"]
        jobs = 12
        warm_up = 0
        points = 3
        effort = 100
        seeds = 1
    """)
    rows = rows_of(study(path))
    assert rows["fixed"]["mean"] == pytest.approx(rows["rl-vns"]["mean"], rel=0.15)


def test_an_events_file_is_repaired_as_reschedule_does(write, made, tmp_path):
    event = {"type": "breakdown", "time": 280, "machine": SHOP.machines[0].id, "duration": 900}
    (tmp_path / "events.json").write_text(str([event]).replace("'", '"'))
    keys = (
        'task = "repair"\nplan = "edd"\nmethods = "right-shift"\nevent = "events.json"\nseeds = 1'
    )
    plan = workbench.solve(SHOP, "tardiness", solver="edd")
    repaired = workbench.reschedule(plan, [event], "right-shift")
    assert rows_of(study(write(SOLVING + keys)))["right-shift"]["best"] == repaired.value


@pytest.mark.parametrize("event", ["new_job", "new_operation"])
def test_a_new_job_at_the_end_lengthens_the_plan(write, made, event):
    keys = f'task = "repair"\nplan = "spt"\nevent = "{event}"\nat = 1\nfigures = "rise"\nseeds = 2'
    row = rows_of(study(write(f'shops = "tiny"\nmethods = "right-shift"\n{keys}')))["right-shift"]
    assert row["best"] > 0


def test_only_what_is_missing_is_run(write, made, store):
    stop, seen = threading.Event(), []
    path = write(f'{SOLVING}methods = ["spt", "edd"]\nseeds = 2')
    halted = study(path, store=store, stop=stop, on_progress=lambda _: stop.set())
    assert halted.missing == 4 - len(made) > 0
    path = write(f'{SOLVING}methods = ["fifo", "spt", "edd"]\nseeds = 3', "moved.toml")
    assert study(path, store=store, on_progress=seen.append).missing == 0
    assert sorted(made) == [("solve", m, s) for m in ("edd", "fifo", "spt") for s in range(3)]
    assert seen[-1] == (9, 9, 0, 0)
    made.clear()
    study(path, store=store, again="edd")
    assert made == [("solve", "edd", seed) for seed in range(3)]


def test_a_failure_is_kept_passed_on_and_repeated_only_on_request(write, made, store):
    path = write(f"""{SOLVING}
        seeds = 1
        [experiments.plans]
        methods = ["tabu", "spt"]
        [experiments.repairs]
        task = "repair"
        plan = "tabu:iterations=300"
        methods = ["total"]
    """)
    study(path, store=store)
    results = study(path, store=store)
    assert (len(made), results.failed) == (2, 2)
    assert "tabu cannot" in rows_of(results, "plans")["tabu"]["errors"]["0"]
    assert "Its plan could not be made" in rows_of(results, "repairs")["total"]["errors"]["0"]
    study(path, store=store, again="failed", only="plans")
    assert made[2:] == [("solve", "tabu", 0)]


def test_deleting_a_study_spares_the_runs_that_another_shares(write, made, store):
    study(write(f'{SOLVING}methods = ["spt", "edd"]\nseeds = 1', "a.toml"), store=store)
    other = write(f'{SOLVING}methods = ["spt"]\nseeds = 1', "b.toml")
    study(other, store=store, keep=True)
    store.delete(store.runs()[0].id)
    StudyStore(store.path).delete_study(1)
    made.clear()
    study(other, store=store, keep=True)
    assert (made, len(store.runs())) == ([], 1)
    study(other.with_name("a.toml"), store=store)
    assert made == [("solve", "edd", 0)]
