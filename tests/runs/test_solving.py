import signal

import pytest

import workbench
from workbench import InfeasibleError, InputError, RunStore, Schedule
from workbench.formats.examples import examples
from workbench.formats.generator.classic import taillard_shop


@pytest.fixture(scope="module")
def shop():
    return workbench.read_shop(examples()[0].path)


def test_auto_takes_tabu_only_where_it_can_honour_everything(shop):
    plain = taillard_shop(4, 4, 1, 2)
    tasks = [(plain, "makespan"), (plain, "flow_time"), (shop, "makespan")]
    assert [workbench.solve(*t, iterations=9).solver for t in tasks] == ["tabu", "anneal", "anneal"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"solver": "tabu"}, "tabu cannot honour this shop's .*shifts"),
        ({"solver": "taboo"}, 'Did you mean "tabu"'),
        ({"solver": "atcs", "parameters": {"k3": 1}}, "no such parameter"),
        ({"solver": "atcs", "parameters": {"k1": 0}}, "greater than or equal to 0.001"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"workers": 0}, "workers"),
        ({"seed": 1.5}, "seed"),
        ({"initial": Schedule(())}, "starting plan does not fit"),
    ],
)
def test_a_bad_request_is_refused(shop, arguments, words):
    with pytest.raises(InputError, match=words):
        workbench.solve(shop, **arguments)


def test_a_run_in_place_of_its_schedule_is_pointed_out(shop):
    run = workbench.solve(shop, solver="spt")
    with pytest.raises(TypeError, match=r"give run\.schedule"):
        workbench.solve(shop, initial=run)
    with pytest.raises(TypeError, match=r"give run\.schedule"):
        workbench.check(shop, run)


def test_runs_of_one_shop_share_their_scales(shop):
    one = workbench.solve(shop, "makespan=1,energy=1", solver="spt")
    other = workbench.solve(shop, {"makespan": 1, "energy": 9}, iterations=100, seed=3)
    fifo = workbench.solve(shop, solver="fifo").kpis
    assert (
        one.objective.scales
        == other.objective.scales
        == {k: fifo[k] for k in ("makespan", "energy")}
    )


def test_waiting_is_limited_and_the_planner_is_told(shop):
    run = workbench.solve(shop, "cost", iterations=20_000)
    assert run.kpis["makespan"] <= run.objective.limits["makespan"]
    assert "Waiting can pay" in run.notices[0]
    assert run.value < workbench.solve(shop, "energy", iterations=20_000).kpis["cost"]


def test_a_limit_that_is_not_met_is_an_error_and_keeps_no_run(shop):
    store, bound = RunStore(), workbench.solve(shop, solver="spt").bound
    with pytest.raises(InfeasibleError, match="No plan can be within"):
        workbench.solve(shop, limits={"makespan": bound - 1}, store=store)
    with pytest.raises(InfeasibleError, match="No plan was found within"):
        workbench.solve(shop, limits={"setup_time": 1}, iterations=100, store=store)
    assert store.runs() == []


def test_ctrl_c_returns_the_best_so_far_and_keeps_it(shop):
    def interrupt(run):
        if run.status == "running" and run.schedule and not sent:
            sent.append(True)
            signal.raise_signal(signal.SIGINT)

    sent, store = [], RunStore()
    run = workbench.solve(shop, time_limit=60, on_progress=interrupt, store=store)
    assert run.status == "stopped"
    assert store.load(run.id) == run
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
