"""With real worker processes, and a plugin that misbehaves on request."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from workbench import write_shop
from workbench.formats.generator.classic import taillard_shop
from workbench.runs.study_store import StudyStore
from workbench.studies.jobs import _source_digest

PLUGIN = """
import os, time
import workbench

class Mood(workbench.Parameters):
    log: str = ""

class Moody(workbench.Solver):
    name, parameters = "moody", Mood
    features = frozenset({"alternatives", "releases"})

    def solve(self, search):
        with open(search.parameters.log, "a") as log:
            print(search.seed, file=log)
        if search.seed == 1:
            os._exit(7)
        if search.seed == 2 or (search.seed == 5 and os.environ.get("STUCK")):
            time.sleep(600)
        if search.seed == 3:
            raise ValueError("no mood")
        (job,) = search.shop.jobs
        (mode,) = job.operations[0].modes
        only = workbench.Placement(job.id, "1", mode.machine, 0, mode.duration)
        search.report(workbench.Schedule((only,)))

@workbench.hookimpl
def register_solvers(register):
    register(Moody())
"""
COMMAND = "import typer; from workbench.cli.study import study; typer.run(study)"


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_a_crash_a_hang_and_a_kill_cost_only_their_own_run(write, tmp_path, store):
    (about := tmp_path / "moody-1.dist-info").mkdir()
    (about / "METADATA").write_text("Metadata-Version: 2.1\nName: moody\nVersion: 1\n")
    (about / "entry_points.txt").write_text("[workbench]\nmoody = moody\n")
    (tmp_path / "moody.py").write_text(PLUGIN)
    write_shop(taillard_shop(1, 1, 1, 2), tmp_path / "shop.json")
    log = tmp_path / "log"
    text = f"shops = 'shop.json'\nmethods = 'moody'\nlog = '{log}'\n"
    command = [sys.executable, "-c", COMMAND, write(f"{text}seeds = [0, 5]")]
    command += ["--workers", "1", "--db", store.path, "--json"]
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}

    shelf, deadline = StudyStore(store.path), time.monotonic() + 120
    with subprocess.Popen(command, env={**environment, "STUCK": "1"}) as first:
        while not (shelf.trials(1) and "5" in log.read_text()) and first.poll() is None:
            assert time.monotonic() < deadline or first.kill()
            time.sleep(0.05)
        first.send_signal(signal.SIGKILL)

    write(f"{text}seeds = 6\ntimeout = 2")
    second = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=200)
    assert second.returncode == 1, second.stderr
    (row,) = json.loads(second.stdout)["experiments"]["study"]["rows"]
    assert list(row["samples"]) == ["0", "4", "5"]
    for seed, words in {"1": "exit code 7", "2": "hung", "3": "no mood"}.items():
        assert words in row["errors"][seed]
    assert log.read_text().split() == ["0", "5", "1", "2", "3", "4", "5"]


def test_an_outside_plugins_runs_are_made_again_once_its_code_changes(tmp_path, monkeypatch):
    source = tmp_path / "mine.py"
    monkeypatch.setitem(sys.modules, "mine", type("Module", (), {"__file__": str(source)}))
    digests = []
    for code in (b"a = 1\n", b"a = 1\r\n", b"a = 2\n"):
        source.write_bytes(code)
        digests.append(_source_digest("mine"))
    assert digests[0] == digests[1] != digests[2]
