import textwrap

import pytest

import workbench
from tests.studies.benches import InProcess
from workbench.studies import running


@pytest.fixture
def store(tmp_path):
    return workbench.RunStore(tmp_path / "runs.db")


@pytest.fixture
def write(tmp_path):
    def write(text, name="study.toml"):
        path = tmp_path / name
        path.write_text(f'format = "workbench-study/1"\n{textwrap.dedent(text)}', encoding="utf-8")
        return path

    return write


@pytest.fixture
def made(monkeypatch):
    """Runs studies without starting processes, and lists the (task, method, seed) that are run."""
    runs = []
    monkeypatch.setattr(running, "LocalBenches", lambda cores: InProcess(runs))
    return runs
