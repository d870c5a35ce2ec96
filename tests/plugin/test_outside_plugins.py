"""Plugins from another distribution, found by entry point and run in the worker."""

import json
import threading

import pytest

from workbench import Shop, SolverError
from workbench.cli.main import main
from workbench.plugin.registry import installed
from workbench.runs.conduct import conduct
from workbench.runs.request import new_run
from workbench.runs.store import RunStore
from workbench.runs.worker import Worker

STRANGER = """
import os, time
import workbench

class Moods(workbench.Parameters):
    mood: str = "good"

class Serial(workbench.Solver):
    name = "serial"
    parameters = Moods

    def solve(self, search):
        mood, rows, tick = search.parameters.mood, [], 0
        for job in search.shop.jobs:
            for operation in job.operations:
                mode = operation.modes[0]
                end = tick + mode.duration
                rows.append(workbench.Placement(job.id, operation.id, mode.machine, tick, end))
                tick = 0 if mood == "cheats" else end
        search.report(workbench.Schedule(tuple(rows)))
        if mood == "raises":
            raise KeyError("lost")
        if mood == "crashes":
            os._exit(7)
        if mood == "hangs":
            time.sleep(600)

@workbench.hookimpl
def register_solvers(register):
    register(Serial())
"""
STEP = {"id": "1", "modes": [{"machine": "M", "duration": 3}]}
SHOP = Shop.from_dict(
    {"machines": [{"id": "M"}], "jobs": [{"id": j, "operations": [STEP]} for j in "AB"]}
)


@pytest.fixture(autouse=True)
def strangers(tmp_path, monkeypatch):
    (tmp_path / "stranger.py").write_text(STRANGER)
    (tmp_path / "usurper.py").write_text(STRANGER.replace('"serial"', '"tabu"'))
    (tmp_path / "broken.py").write_text("import no_such_library")
    metadata = tmp_path / "stranger-2.5.dist-info"
    metadata.mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: stranger\nVersion: 2.5\n")
    points = "".join(f"{name} = {name}\n" for name in ("stranger", "usurper", "broken"))
    (metadata / "entry_points.txt").write_text(f"[workbench]\n{points}")
    monkeypatch.syspath_prepend(tmp_path)
    installed.cache_clear()
    yield
    installed.cache_clear()


def serial(mood):
    return new_run(SHOP, solver="serial", parameters={"mood": mood})


def test_broken_plugins_are_named_and_the_rest_is_listed(capsys):
    with pytest.raises(SystemExit):
        main(["plugins", "--json"])
    listed = {entry["name"]: entry for entry in json.loads(capsys.readouterr().out)}
    assert "no_such_library" in listed["broken"]["error"]
    assert listed["usurper"]["error"] == "The name tabu is taken."
    assert (listed["serial"]["version"], listed["tabu"]["plugin"]) == ("2.5", "tabu")


def test_a_solver_that_misbehaves_takes_down_only_its_run():
    store, stop = RunStore(), threading.Event()
    with Worker() as worker:
        for mood, words in [("cheats", "M is busy"), ("raises", "KeyError"), ("crashes", "code 7")]:
            with pytest.raises(SolverError, match=words):
                conduct(serial(mood), worker=worker, store=store)
        hung = conduct(
            serial("hangs"),
            worker=worker,
            stop=stop,
            on_progress=lambda run: run.schedule and stop.set(),
        )
        good = conduct(serial("good"), worker=worker)
    assert (hung.status, hung.value) == ("stopped", 6)
    assert (good.status, good.value, good.solver_version) == ("finished", 6, "2.5")
    assert [(run.status, run.kpis["makespan"]) for run in store.runs()] == [("failed", 6)] * 2
