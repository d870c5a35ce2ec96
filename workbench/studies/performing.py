"""Carries out a batch of trials, in the worker process."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

from workbench.formats.policies import policy_document, policy_from
from workbench.model.errors import InputError, WorkbenchError
from workbench.model.events import events_from
from workbench.model.origin import Prices
from workbench.model.policy import Policy
from workbench.model.run import Run
from workbench.model.shop import Shop
from workbench.plugin.learner import Trouble
from workbench.plugin.registry import installed
from workbench.runs import replications, training
from workbench.runs.contenders import Contender, contender_from
from workbench.runs.following import Publish
from workbench.runs.request import new_run
from workbench.runs.rescheduling import chosen_repair, new_repair
from workbench.runs.simulating import Experiment
from workbench.runs.study_store import Trial
from workbench.runs.worker import execute_here
from workbench.simulation.controllers import Controller
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario
from workbench.studies.jobs import Batch, version_of
from workbench.studies.products import plan_document, run_from
from workbench.studies.upsets import events_for

Outcome = tuple[dict[str, float], dict[str, Any] | None]
"""Figures and product."""

_version_of = cache(version_of)
"""It stays that of the code which this process has imported."""


def perform(batch: Batch, publish: Publish, stop_requested: Callable[[], bool]) -> None:
    """Publishes each `trial` as it ends, and `compiling` whenever the clock stops or starts."""
    job = batch.job
    for (kind, name), version in job.versions.items():
        if (theirs := _version_of((kind, name))) != version:
            raise InputError(
                f"The {kind} {name} has version {theirs} in the worker, and {version} here. "
                "Install the same everywhere, and start again after editing a plugin."
            )
    performer = _Performer(batch, publish)
    publish(compiling=False)
    for seed in batch.seeds:
        publish(trial=performer.trial(seed))


def _never() -> bool:
    """A study stops a run by ending its process: half a run is no result."""
    return False


def _of_equal_effort(
    model: dict[str, float], pilot: dict[str, float] | None = None
) -> dict[str, Any]:
    """A learner's mean parameters. After a pilot run with those, N and q_max are corrected."""
    if not model.keys() >= {"N", "q_max", "dr", "evaluations"}:
        raise InputError("effort_of needs a learner that sets N, q_max and dr, like rl-vns.")
    loops, steps = max(1, round(model["N"])), max(1, round(model["q_max"]))
    if pilot and pilot["evaluations"]:
        total = loops * steps * model["evaluations"] / pilot["evaluations"]
        loops = max(1, round(total / steps))
        steps = max(1, round(total / loops))
    return {"N": loops, "q_max": steps, "dr": model["dr"]}


class _Performer:
    def __init__(self, batch: Batch, publish: Publish) -> None:
        self._job, self._products, self._publish = batch.job, batch.products, publish
        self._arguments, self._began, self._status = batch.job.arguments, 0.0, ""

    def trial(self, seed: int) -> Trial:
        self._began, self._status, error = time.perf_counter(), "", ""
        try:
            figures, product = getattr(self, f"_{self._job.task}")(seed)
        except Exception as fault:
            sort = "" if isinstance(fault, WorkbenchError) else f"{type(fault).__name__}: "
            figures, product, error = {}, None, f"{sort}{fault}"
        finite = {name: float(value) for name, value in figures.items() if math.isfinite(value)}
        seconds = time.perf_counter() - self._began
        return Trial(self._job.key, seed, seconds, finite, error, product)

    def _solve(self, seed: int) -> Outcome:
        shop, objective = self._job.subject, self._arguments["objective"]
        assert isinstance(shop, Shop)
        run = self._execute(new_run(shop, objective, solver=self._job.method, **self._budget(seed)))
        return {"value": run.objective.value(run.kpis), **run.kpis}, plan_document(run)

    def _repair(self, seed: int) -> Outcome:
        plan, given, figures = self._plan, self._arguments, dict[str, float]()
        events, strategy = events_for(plan, seed, given), self._job.method
        price = given.get("price", 0)
        if self._policy:
            strategy, figures = self._choice(self._policy, events, price)
        terms = {"price": price, "freeze": given.get("freeze", 0), "solver": given["solver"]}
        run = self._execute(new_repair(plan, events, strategy, **terms, **self._budget(seed)))
        assert run.disturbance is not None
        value = run.objective.value(run.kpis) + price * run.disturbance.moved
        rise = value - plan.objective.value(plan.kpis)
        return {
            "value": value,
            "rise": rise,
            **run.kpis,
            **run.disturbance._asdict(),
        } | figures, None

    def _choice(
        self, policy: Policy, events: list[dict[str, Any]], price: float
    ) -> tuple[Any, dict[str, float]]:
        plan = self._plan
        assert plan.schedule is not None
        if len({event["time"] for event in events}) > 1:
            return policy, {}  # It chooses again after each repair.
        happened = events_from(events, plan.shop)
        trouble = Trouble(plan.shop, plan.schedule, happened, plan.objective, Prices(price))
        chosen_repair(policy, trouble, lambda notice: None)  # The first choice imports its code.
        began = time.perf_counter()
        name = chosen_repair(policy, trouble, lambda notice: None).name
        figures = {"decision_ms": 1000 * (time.perf_counter() - began)}
        return name, figures | {f"chose_{each}": each == name for each in installed().repairs}

    def _train(self, seed: int) -> Outcome:
        lesson = training.new_lesson(
            self._job.method,
            self._plan if "plan" in self._products else self._job.subject,
            parameters=self._arguments["parameters"],
            seed=seed,
            workers=self._job.threads,
            resume=self._policy,
        )
        changes: dict[str, Any] = {}
        training.execute(lesson, self._recording(changes), _never)
        policy = replace(replace(lesson.policy, **changes), status="finished", stage="")
        ends = {title: curve[-1][1] for title, curve in policy.curves.items() if curve}
        return ends, policy_document(policy)

    def _simulate(self, seed: int) -> Outcome:
        scenario, contender, controller = self._steering
        self._follow(status="running")
        simulation = Simulation(scenario, 0, seed, _never)
        replications.drive(controller, simulation, contender)
        figures = simulation.kpis() | simulation.figures
        return figures | ({"cut_short": 1} if simulation.overloaded else {}), None

    @cached_property
    def _steering(self) -> tuple[Scenario, Contender, Controller]:
        scenario, given = self._job.subject, self._arguments
        assert isinstance(scenario, Scenario)
        parameters = given.get("parameters", {})
        if "model" in self._products:
            parameters = parameters | _of_equal_effort(**self._products)
        contender = contender_from(self._policy or self._job.method, parameters)
        experiment = Experiment(scenario, (contender,), 1, 0, 1, given["scored"], ())
        controller = replications.prepared(experiment, contender, self._follow, _never)
        return scenario, contender, controller

    @cached_property
    def _plan(self) -> Run:
        assert isinstance(self._job.subject, Shop)
        return run_from(self._products["plan"], self._job.subject)

    @cached_property
    def _policy(self) -> Policy | None:
        trained = self._products.get("policy")
        return policy_from(trained) if trained else self._job.policy

    def _budget(self, seed: int) -> dict[str, Any]:
        given = {
            key: self._arguments.get(key) for key in ("time_limit", "iterations", "parameters")
        }
        return {**given, "seed": seed, "workers": self._job.threads}

    def _execute(self, run: Run) -> Run:
        changes: dict[str, Any] = {}
        execute_here(run, None, self._recording(changes), _never)
        return replace(run, **changes)

    def _recording(self, record: dict[str, Any]) -> Publish:
        def publish(**changes: Any) -> None:
            record.update(changes)
            self._follow(**changes)

        return publish

    def _follow(self, status: str = "", **_: Any) -> None:
        """Loading and compiling count neither in a run's time, nor towards its timeout."""
        if status in ("", self._status):
            return
        if "compiling" in (status, self._status):
            self._publish(compiling=status == "compiling")
        self._began, self._status = time.perf_counter(), status
