from pkgutil import resolve_name

import pytest

from workbench.runs.worker import execute_here


class WorkerHere:
    """Does a worker's jobs in this process, so that tests share the loaded kernels."""

    execute = staticmethod(execute_here)

    def perform(self, function, arguments, publish, stop_requested, **_):
        return resolve_name(function)(*arguments, publish, stop_requested)

    def close(self):
        pass


@pytest.fixture
def here(monkeypatch):
    monkeypatch.setattr("workbench.ui.simulate.chore.Worker", WorkerHere)
    monkeypatch.setattr("workbench.ui.solve.searcher.Worker", WorkerHere)
    monkeypatch.setattr("workbench.ui.simulate.chore._POLL_MILLISECONDS", 10)


def cells(table):
    model = table.model()
    columns = range(model.columnCount())
    return [[model.index(r, c).data() for c in columns] for r in range(model.rowCount())]


def finish(planner):
    """The first use of a kernel may have to compile it."""
    planner.until(lambda: planner.window.background.idle, seconds=300)
    planner.settle()
