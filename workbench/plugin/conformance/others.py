"""What repairs, learners, rules, scenarios and file formats promise."""

import math
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any

import workbench
from workbench.model.errors import InputError
from workbench.model.features import FEATURES
from workbench.model.policy import Policy
from workbench.model.run import Run
from workbench.model.shop import Shop
from workbench.plugin.conformance.outcome import Checks, expect
from workbench.plugin.conformance.shops import shop_with
from workbench.plugin.file_format import FileFormat, can
from workbench.plugin.learner import Learner
from workbench.plugin.repair import Repair
from workbench.simulation.rule import Rule
from workbench.simulation.scenario import Scenario

_SHORT = {"jobs": 12, "warm_up": 0}
_RUSH = {"id": "Rush", "operations": [{"id": "1", "modes": [{"machine": "Saw", "duration": 2}]}]}
_EVENTS: dict[str, dict[str, Any]] = {
    "breakdown": {"machine": "Saw", "duration": 9},
    "new_job": {"job": _RUSH},
    "overrun": {"job": "Order 2", "operation": "30", "extra": 4},
    "due_change": {"job": "Order 2", "due": 5},
    "cancel": {"job": "Order 1"},
    "advance": {},
}


def of_repair(repair: Repair) -> Checks:
    for kind in _EVENTS:
        yield f"mends a plan after {kind}", partial(_mend, repair.name, kind)
    yield "mends a plan after one event upon another", partial(_mend, repair.name, *_EVENTS)

    def repeats() -> None:
        one, other = (_mend(repair.name, "breakdown").schedule for _ in range(2))
        expect(one == other, "Two repairs with the same seed and iterations differ.")

    yield "repeats itself", repeats


def of_learner(learner: Learner) -> Checks:
    policies: list[Policy] = []
    subject = _plan() if learner.learns_from == "plan" else learner.usual_scenario or "heger"

    def train(resume: Policy | None = None) -> None:
        stop = threading.Event()

        def follow(policy: Policy) -> None:
            if policy.content and policy.status == "running":
                stop.set()

        options: dict[str, Any] = {"resume": resume, "on_progress": follow, "stop": stop}
        policies.append(workbench.train(learner.name, subject, workers=1, **options))

    def survives_file() -> None:
        with _scratch(".json") as path:
            workbench.write_policy(policies[0], path)
            policies[0] = workbench.read_policy(path)

    def refuses_damage() -> None:
        try:
            learner.verify(replace(policies[0], content={"something": "else"}))
        except Exception:
            return
        expect(False, "Its verify() passes content that it did not write. Raise ValueError.")

    def has_use() -> None:
        uses = ("choose_repair",) if learner.learns_from == "plan" else ("steer", "controller")
        is_able = learner.tunes or any(can(learner, use, Learner) for use in uses)
        expect(is_able, f"Give it {uses[0]}(), or tunes and tune().")

    yield "has a use", has_use
    yield "reports content, and stops on request", train
    yield "reads its policy from a file", survives_file
    yield "refuses a damaged policy", refuses_damage
    policy = policies[0]
    if can(learner, "choose_repair", Learner):
        yield "chooses a repair", partial(_mend, policy, "breakdown")
    if can(learner, "steer", Learner) or can(learner, "controller", Learner):
        yield "steers a simulation", partial(_simulate, subject, policy)
    if learner.tunes:
        tuned = partial(workbench.solve, policy=policy, iterations=20, workers=1)
        yield f"sets the parameters of {learner.tunes}", partial(tuned, shop_with())
    yield "resumes", partial(train, policy)


def of_rule(rule: Rule) -> Checks:
    steps = [{"machine": "Saw", "time": "uniform(1, 9)"}]
    bare = {"interarrival": 2, "machines": [{"id": "Saw"}], "products": [{"id": 1, "steps": steps}]}
    yield "runs a shop without due dates", partial(_simulate, Scenario.from_dict(bare), rule)
    yield "runs a shop with changeovers", partial(_simulate, "heger", rule)


def of_scenario(scenario: Scenario) -> Checks:
    def survives_file() -> None:
        expect(Scenario.from_dict(scenario.to_dict()) == scenario, "Use Scenario.from_dict.")

    yield "can be stored", survives_file
    yield "runs", partial(_simulate, scenario, "fifo")


def of_format(chosen: FileFormat) -> Checks:
    def writes(method: str, content: Shop | Run, *notify: Any) -> None:
        with _scratch(chosen.suffix) as path, suppress(InputError):  # It may refuse, with a reason.
            getattr(chosen, method)(content, path, *notify)
            expect(path.stat().st_size, "It wrote nothing.")

    def reads_back(shop: Shop) -> None:
        notices: list[str] = []
        with _scratch(chosen.suffix) as path:
            try:
                chosen.write_shop(shop, path, notices.append)
            except InputError:
                return
            again = chosen.read_shop(path, lambda _: None)
        expect(isinstance(again, Shop), "read_shop must return a Shop.")
        is_same = replace(again, name=shop.name) == shop
        expect(is_same or notices, "The shop comes back changed, and no notice says what is lost.")

    def refuses(content: bytes) -> None:
        with _scratch(chosen.suffix) as path, suppress(InputError):
            path.write_bytes(content)
            chosen.read_shop(path, lambda _: None)
            expect(False, "It raised no InputError.")

    methods = [each for each in ("read_shop", "write_shop", "write_plan") if can(chosen, each)]
    yield "has a use", partial(expect, methods, "Give it read_shop, write_shop or write_plan.")
    if "write_plan" in methods:
        yield "writes a plan", partial(writes, "write_plan", _plan())
    if "write_shop" in methods:
        yield "writes a shop", partial(writes, "write_shop", shop_with(FEATURES), lambda _: None)
    if "read_shop" in methods:
        yield "refuses an empty file with InputError", partial(refuses, b"")
        yield "refuses a foreign file with InputError", partial(refuses, b"\xff\x00%PDF\n1 ; x")
    if {"read_shop", "write_shop"} <= set(methods):
        yield "reads back a classic job shop", partial(reads_back, shop_with())
        yield "reads back a shop with every feature", partial(reads_back, shop_with(FEATURES))


@cache
def _plan() -> Run:
    shop = shop_with(FEATURES.keys() - {"start_pins"})
    return workbench.solve(shop, solver="anneal", iterations=200, workers=1)


def _mend(strategy: str | Policy, *kinds: str) -> Run:
    events = [{"type": kind, "time": 3 + n, **_EVENTS[kind]} for n, kind in enumerate(kinds)]
    return workbench.reschedule(_plan(), events, strategy, iterations=50, workers=1)


def _simulate(scenario: Any, policy: Any) -> None:
    def figures() -> list[float]:
        result = workbench.simulate(scenario, policy, replications=2, settings=_SHORT, workers=2)
        return [each.mean for each in result.outcomes[0].kpis.values()]

    first = figures()
    expect(all(map(math.isfinite, first)), "A figure of the simulation is no number.")
    expect(first == figures(), "Two simulations with the same seed differ.")


@contextmanager
def _scratch(suffix: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="workbench-") as folder:
        (path := Path(folder, f"trial{suffix}")).touch()
        yield path
