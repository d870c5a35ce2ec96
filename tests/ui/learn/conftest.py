"""Learners that the window has never heard of, which train only as far as a test lets them."""

import threading

import pytest

from tests.ui.simulate.conftest import here  # noqa: F401
from workbench.model.pictures import HeatMap, Lines, Slides
from workbench.plugin.learner import Learner
from workbench.plugin.registry import Plugin, installed
from workbench.plugin.solver import Parameters


class Counting(Parameters):
    steps: int = 4
    second: int = 0
    third: int = 0
    obscure: int = 0


class Counter(Learner):
    name, summary, parameters, learns_from = "counter", "Counts <b>up</b>.", Counting, "plan"

    def __init__(self):
        self.allowed, self.trainings, self.fault = threading.Semaphore(0), [], None

    def train(self, training):
        self.trainings.append(training)
        count = training.resumed.content["count"] if training.resumed else 0
        while count < training.parameters.steps and not training.should_stop():
            if self.allowed.acquire(timeout=0.01):
                if self.fault:
                    raise self.fault
                count += 1
                curves = {"Count": [(step, step) for step in range(1, count + 1)]}
                done = count / training.parameters.steps
                training.report({"count": count}, done=done, curves=curves)

    def verify(self, policy):
        int(policy.content["count"])

    def choose_repair(self, policy, trouble, notify):
        return "right-shift"

    def pictures(self, policy):
        count = policy.content["count"]
        frames = {
            f"weight {weight}": HeatMap(
                title="Table",
                row_title="State",
                column_title="Action",
                rows=["<i>early</i>", "late"],
                columns=["a", "b"],
                values=[[0, weight * count], [None, 1]],
                value_title="Reward",
                visits=[[1, count], [0, 2]],
                marked=[(0, 1)],
            )
            for weight in (10, 20, 30)
        }
        line = Lines(title="Line", x_title="x", y_title="y", series={"a": [(0, 1)], "b": []})
        return [Slides(title="Tables", slider_title="Weight", frames=frames, shown_first=1), line]


class Tuner(Counter):
    name, learns_from, tunes, usual_scenario = "tuner", "scenario", "atcs", "shahrabi"

    def tune(self, policy, shop, objective, notify):
        return {"k1": policy.content["count"]}

    def controller(self, policy, scenario):
        return self

    def drive(self, simulation):
        simulation.use(installed().rules["fifo"])
        simulation.record("knob", 7)
        simulation.advance()


@pytest.fixture
def learners(here, monkeypatch):  # noqa: F811
    """Name it before `planner`: the window lists the learners when it is made."""
    registry, made = installed(), {each.name: each for each in (Counter(), Tuner())}
    monkeypatch.setattr(registry, "plugins", [*registry.plugins, Plugin("t", "1", {"l": made})])
    for name, learner in made.items():
        monkeypatch.setitem(registry.learners, name, learner)
    monkeypatch.setattr("workbench.runs.following._SECONDS_BETWEEN_SAVES", 0.05)
    return made
