"""The policies of a simulation, from what the user calls them."""

import os
from collections.abc import Mapping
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
        return _trained(named, policy_title(named))
    if isinstance(named, Rule):
        return _with_parameters(named.name, "rule", named, named.parameters, {}, shared)
    text = os.fspath(named)
    name, _, listed = (part.strip() for part in text.partition(":"))
    name, registry = name.lower(), installed()
    is_known = isinstance(named, str) and name in (*registry.rules, *registry.solvers, AUTO)
    if not is_known and (Path(text).suffix.lower() == ".json" or os.path.isfile(text)):  # noqa: PTH113
        return _trained(read_policy(text), Path(text).name)
    if not is_known and name in registry.learners:
        cure = f"Train it with `workbench train {name}`, and give the policy file."
        raise InputError(f"{name} is a learner. {cure}", "policy")
    model, own = parameters_for(name), {}
    for pair in filter(str.strip, listed.split(",")):
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals or key in own:
            raise InputError(f'"{text}" cannot be used. Write it like atcs:k1=3,k2=0.1.', "policy")
        own[key] = value
    if name in registry.rules:
        return _with_parameters(name, "rule", registry.rules[name], model, own, shared)
    return _with_parameters(name, "vns" if name == "vns" else "solver", name, model, own, shared)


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
    listed = ",".join(f"{key}={value}" for key, value in given.items())
    return Contender(f"{name}:{listed}" if listed else name, kind, subject, parameters)


def _trained(policy: Policy, label: str) -> Contender:
    if learner_of(policy).learns_from != "scenario":
        problem = f"A policy of {policy.learner} chooses repairs, and cannot run a simulation."
        raise InputError(f"{problem} Give it to `workbench reschedule`.", label)
    return Contender(label, "trained", policy, {})
