"""A real scheduler and two worker processes, all on loopback."""

import os
import subprocess
import sys
from contextlib import ExitStack

import pytest

from workbench import write_shop
from workbench.formats.generator.classic import taillard_shop
from workbench.studies.running import study

distributed = pytest.importorskip("distributed")

STUDY = """
    shops = ["shop.json"]
    iterations = 200
    [experiments.plans]
    methods = ["spt", "anneal"]
    grid.iterations = [100, 400, 900]
    seeds = 4
    [experiments.repairs]
    task = "repair"
    plan = "anneal:iterations=100"
    methods = ["total", { name = "q-reschedule", episodes = 4 }]
    seeds = 3
    [experiments.rules]
    scenarios = ["heger"]
    methods = ["spt"]
    jobs = 300
    warm_up = 0
"""
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """The workers have a folder and a home of their own, where no shop or store is."""
    (elsewhere := tmp_path / "elsewhere").mkdir()
    environment = {**os.environ, "WORKBENCH_HOME": str(elsewhere), "TMPDIR": str(elsewhere)}
    with ExitStack() as stack:
        scheduler = stack.enter_context(
            distributed.LocalCluster(
                n_workers=0,
                host="127.0.0.1",
                scheduler_port=0,
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
            )
        )
        command = [sys.executable, "-m", "distributed.cli.dask_worker", scheduler.scheduler_address]
        workers = {}
        for name, nanny in (("doomed", "--no-nanny"), ("lasting", "--nanny")):
            arguments = [*command, *LOOPBACK, "--nthreads", "1", "--name", name, nanny]
            workers[name] = subprocess.Popen(arguments, cwd=elsewhere, env=environment)
            stack.enter_context(workers[name])
            stack.callback(workers[name].terminate)
        scheduler.wait_for_workers(2, timeout=90)
        yield scheduler, workers["doomed"], elsewhere


def figures_of(results):
    return {
        (each.experiment.name, row.variant.label, trial.seed): trial.error
        or {name: value for name, value in trial.figures.items() if name != "decision_ms"}
        for each in results.scores
        for row, trial in each.trials
    }


def test_the_results_are_those_of_a_local_run_though_a_worker_is_killed(
    write, store, made, cluster, tmp_path
):
    scheduler, doomed, elsewhere = cluster
    write_shop(taillard_shop(6, 5, 1, 2), tmp_path / "shop.json")
    path, killed_at = write(STUDY), []
    local = study(path, on_notice=print)

    def kill_under_way(progress):
        busy = [each.name for each in list(scheduler.scheduler.workers.values()) if each.processing]
        if not killed_at and progress.done and "doomed" in busy:
            killed_at.append(progress.done / progress.total)
            doomed.kill()

    address = scheduler.scheduler_address
    remote = study(
        path, scheduler=address, store=store, on_progress=kill_under_way, on_notice=print
    )
    assert 0 < killed_at[0] < 1
    assert (remote.failed, remote.missing, len(figures_of(remote))) == (0, 0, 35)
    assert figures_of(remote) == figures_of(local)
    assert not list(elsewhere.rglob("*.db"))
