"""The keys of a scenario that `--set` can change. Values may be text, as typed."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from workbench.model.errors import Fault, InputError, suggestion
from workbench.simulation.scenario import Scenario

SCENARIO_KEYS = {
    "interarrival": "The mean time between two arrivals, in ticks.",
    "load": "Instead of interarrival: the bottleneck's load with changeovers, like 0.85.",
    "jobs": "The arrivals in one replication.",
    "warm_up": "The first so many orders to leave are left out of the figures.",
    "due_factor": "An order is due after so many times its work: 3, or normal(2, 0.4).",
    "mix": "The products' shares of the arrivals, like 70/30/0.",
    "mix_changes": "Ticks with new shares, like 400000:0/50/50,544000:70/30/0.",
    "mtbf": "The mean time between a machine's failures, in ticks. 0: none.",
    "mttr": "The mean time to repair, in ticks.",
    "objective": "What planning makes least: flow_time, tardiness, makespan or plan_value.",
}


def with_settings(
    scenario: Scenario, settings: Mapping[str, Any], notify: Callable[[str], None]
) -> Scenario:
    if not settings:
        return scenario
    if unknown := [key for key in settings if key not in SCENARIO_KEYS]:
        problem = "there is no such setting."
        raise InputError(Fault(key, problem, suggestion(key, SCENARIO_KEYS)) for key in unknown)
    changes = {key: _value_of(key, value) for key, value in settings.items()}
    load = changes.pop("load", None)
    document = scenario.to_dict() | changes
    if "due_factor" in changes:
        _remove(document["products"], "due_in")
    for key in changes.keys() & {"mtbf", "mttr"}:
        _remove(document["machines"], key)
    if changes.get("mtbf") == 0:
        _remove([document, *document["machines"]], "mtbf", "mttr")
    jobs = changes.get("jobs")
    if "warm_up" not in changes and isinstance(jobs, int) and 0 < jobs <= scenario.warm_up:
        document["warm_up"] = jobs * scenario.warm_up // scenario.jobs
        notify(f"The warm-up is cut to {document['warm_up']:,} jobs, to fit the shorter run.")
    scenario = Scenario.from_dict(document)
    if load is None:
        return scenario
    if "interarrival" in changes:
        raise InputError("load and interarrival set the same thing. Keep one.")
    if not isinstance(load, int | float) or not 0.01 <= load <= 10:
        raise InputError(
            f'"{load}" cannot be used. Give a share from 0.01 to 10, like 0.85.', "load"
        )
    return with_load(scenario, load)


def with_load(scenario: Scenario, load: float) -> Scenario:
    from workbench.simulation.load import bottleneck

    share = bottleneck(scenario, with_changeovers=True).share
    interarrival = float(f"{scenario.interarrival * share / load:.3g}")
    return Scenario.from_dict(scenario.to_dict() | {"interarrival": max(0.001, interarrival)})


def _remove(tables: list[dict[str, Any]], *keys: str) -> None:
    for table in tables:
        for key in keys:
            table.pop(key, None)


def _value_of(key: str, value: Any) -> Any:
    """Text that makes no sense stays text, for the scenario's own checks to refuse."""
    if not isinstance(value, str):
        return value
    if key == "mix":
        return [_number(share) for share in re.split(r"[/,]", value.strip("[] "))]
    if key == "mix_changes":
        pairs = (change.partition(":") for change in value.split(",") if change.strip())
        return [{"at": _number(at), "mix": _value_of("mix", mix)} for at, _, mix in pairs]
    return _number(value)


def _number(text: str) -> float | str:
    try:
        number = float(text)
    except ValueError:
        return text.strip()
    return int(number) if math.isfinite(number) and number.is_integer() else number
