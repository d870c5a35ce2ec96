import os
import signal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# A shell starts background jobs deaf to Ctrl-C, which some tests send.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """Keeps each test away from the user's runs and settings. Compiled kernels stay shared."""
    monkeypatch.setenv("WORKBENCH_HOME", str(tmp_path / "workbench-home"))
    monkeypatch.delenv("WORKBENCH_DB", raising=False)


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmarks and reference tools, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("the benchmark folder ../shared is not here")
    return folder


def pytest_collection_modifyitems(items):
    """Each of xdist's two workers starts on one half, so they seldom compile the same kernel."""
    needs_no_kernels = {"ui", "formats", "reports", "model", "packaging"}
    here = Path(__file__).parent
    items.sort(key=lambda item: item.path.relative_to(here).parts[0] in needs_no_kernels)
