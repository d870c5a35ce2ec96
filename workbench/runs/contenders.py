"""The policies of a simulation, from what the user calls them."""

import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, NamedTuple

from pydantic import Field, create_model

from workbench.formats.policies import learner_of, read_policy
from workbench.model.errors import InputError, suggestion
from workbench.model.parameters import Parameters, checked_parameters
from workbench.model.policy import Policy, policy_title
from workbench.plugin.registry import AUTO, installed
from workbench.simulation.rule import Rule

Named = str | os.PathLike[str] | Rule | Policy
"""Text is a rule, a solver or a policy file. Parameters may follow a name: `atcs:k1=3,k2=0.1`."""


class VnsAtEachEvent(Parameters):
    N: int = Field(4, ge=0, le=10**6, title="Outer loops (N)")
    q_max: int = Field(50, ge=1, le=10**6, title="Local steps (q_max)")
    dr: float = Field(0.0, ge=0, title="Threshold (dr)")
    start: Literal["plan", "random"] = Field(
        "plan", title="First plan", description="plan: the one so far, with a new order last."
    )


class Contender(NamedTuple):
    label: str
    kind: Literal["rule", "vns", "solver", "trained"]
    subject: Any  # a Rule, a solver's name or a Policy
    parameters: dict[str, Any]


def parameters_for(name: str) -> type[Parameters]:
    """Those of a rule, or of a solver that plans again at each event."""
    registry = installed()
    if name in registry.rules:
        return registry.rules[name].parameters
    if name == "vns":
        return VnsAtEachEvent
    if name != AUTO and name not in registry.solvers:
        known = [*registry.rules, AUTO, *registry.solvers]
        problem = f'There is no rule, solver or policy file "{name}". {suggestion(name, known)}'
        raise InputError(problem, "policy")
    iterations = Field(1000, ge=0, le=10**9, title="Steps at each event")
    base = Parameters if name == AUTO else registry.solvers[name].parameters
    return create_model("AtEachEvent", __base__=base, iterations=(int, iterations))


def contender_from(named: Named, shared: Mapping[str, Any]) -> Contender:
    """It takes those of the `shared` parameters that it has, unless it is given its own."""
    if isinstance(named, Policy):
        return _trained(named, policy_title(named), {})
    if isinstance(named, Rule):
        return _with_parameters(named.name, "rule", named, named.parameters, {}, shared)
    text = os.fspath(named)
    if file := re.fullmatch(r"(.*\.json)(?::(.*))?", text, re.I | re.S):
        return _trained(read_policy(file[1]), Path(file[1]).name, _pairs(file[2] or "", text))
    name, _, listed = text.partition(":")
    name, registry = name.strip().lower(), installed()
    if name not in (*registry.rules, *registry.solvers, AUTO):
        if os.path.isfile(text):  # noqa: PTH113 (Path.is_file raises where a folder is closed)
            return _trained(read_policy(text), Path(text).name, {})
        if name in registry.learners:
            cure = f"Train it with `workbench train {name}`, and give the policy file."
            raise InputError(f"{name} is a learner. {cure}", "policy")
    model, own = parameters_for(name), _pairs(listed, text)
    if name in registry.rules:
        return _with_parameters(name, "rule", registry.rules[name], model, own, shared)
    return _with_parameters(name, "vns" if name == "vns" else "solver", name, model, own, shared)


def _pairs(listed: str, text: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for pair in filter(str.strip, listed.split(",")):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or key in pairs:
            raise InputError(f'"{text}" cannot be used. Write it like atcs:k1=3,k2=0.1.', "policy")
        pairs[key] = value
    return pairs


def _label(name: str, given: Mapping[str, Any]) -> str:
    listed = ",".join(f"{key}={value}" for key, value in given.items())
    return f"{name}:{listed}" if listed else name


def _with_parameters(
    name: str,
    kind: Literal["rule", "vns", "solver"],
    subject: Any,
    model: type[Parameters],
    own: dict[str, str],
    shared: Mapping[str, Any],
) -> Contender:
    given = {key: value for key, value in shared.items() if key in model.model_fields} | own
    parameters = checked_parameters(model, given, name)
    if kind == "rule" and not all(isinstance(each, int | float) for each in parameters.values()):
        raise InputError(f"The rule {name} has a parameter that is no number.", "policy")
    return Contender(_label(name, given), kind, subject, parameters)


def _trained(policy: Policy, name: str, own: dict[str, str]) -> Contender:
    learner = learner_of(policy)
    if learner.learns_from != "scenario":
        problem = f"A policy of {policy.learner} chooses repairs, and cannot run a simulation."
        raise InputError(f"{problem} Give it to `workbench reschedule`.", name)
    if own:
        parameters = checked_parameters(learner.parameters, policy.parameters | own, learner.name)
        policy = replace(policy, parameters=parameters)
        learner_of(policy)
    return Contender(_label(name, own), "trained", policy, {})
