"""Where each setting of a study goes: to the case, or to the methods that have it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from workbench.formats.policies import learner_of, read_policy
from workbench.model.errors import Fault, InputError, suggestion
from workbench.model.limits import MOST_TICKS
from workbench.model.objective import objective_from
from workbench.model.parameters import Parameters
from workbench.model.policy import Policy
from workbench.plugin.registry import AUTO, installed
from workbench.runs.contenders import parameters_for
from workbench.runs.request import MOST_WORKERS
from workbench.simulation.settings import SCENARIO_KEYS
from workbench.studies.document import Grid, Method, Settings, Setup, number, refuse, value_text

BUDGET = ("time_limit", "iterations", "threads")
UPSET = ("event", "at", "size", "price", "freeze")

_NUMBERS: dict[str, Callable[[str, Any], Any]] = {
    "time_limit": partial(number, least=0, most=10**6),
    "iterations": partial(number, least=0, most=10**15, whole=True),
    "threads": partial(number, least=1, most=MOST_WORKERS, whole=True),
    "energy": partial(number, least=0, most=10**9, whole=True),
    "training_seed": partial(number, least=0, most=10**9, whole=True),
    "at": partial(number, least=0, most=1),
    "size": partial(number, least=0.001, most=1000),
    "price": partial(number, least=0, most=10**12),
    "freeze": partial(number, least=0, most=MOST_TICKS, whole=True),
}


class Point(NamedTuple):
    axes: dict[str, str]
    settings: Settings


class Entrant(NamedTuple):
    """A method that has been looked up."""

    kind: str
    """solver, rule, repair, learner, or policy for a file."""
    name: str
    parameters: type[Parameters]
    other_keys: tuple[str, ...]
    policy: Policy | None = None

    @property
    def keys(self) -> list[str]:
        return [*self.parameters.model_fields, *self.other_keys]


def case_keys(setup: Setup) -> list[str]:
    keys = list(SCENARIO_KEYS) if setup.scenarios else ["objective", "energy"]
    if setup.task == "repair":
        keys += UPSET
    return [*keys, "training_seed"] if setup.task in ("simulate", "repair") else keys


def entrant_of(method: Method, setup: Setup, task: str, folder: Path) -> Entrant:
    registry, name = installed(), method.name.lower()
    learns_from = "scenario" if setup.scenarios else "plan"
    learners = [key for key, each in registry.learners.items() if each.learns_from == learns_from]
    repairing = (*BUDGET, "solver") if task == "repair" else ()
    if name.endswith(".json") and task in ("simulate", "repair"):
        policy = read_policy(folder / method.name)
        if learner_of(policy).name not in learners:
            raise InputError(f"A policy of {policy.learner} cannot {task}. Choose another.")
        return Entrant("policy", policy.learner, Parameters, repairing, policy)
    known = {
        "solve": [AUTO, *registry.solvers],
        "simulate": [*registry.rules, AUTO, *registry.solvers, *learners],
        "repair": [*registry.repairs, *learners],
        "train": learners,
    }[task]
    if name not in known:
        cure = suggestion(name, known) + registry.absentees()
        raise InputError(f'No method "{method.name}" is installed for the task {task}. {cure}')
    if name in learners and task != "solve":
        others = repairing or ("threads",)
        return Entrant("learner", name, registry.learners[name].parameters, others)
    if task == "simulate":
        kind = "rule" if name in registry.rules else "solver"
        return Entrant(kind, name, parameters_for(name), ())
    if task == "solve":
        return Entrant("solver", name, solver_parameters(name), BUDGET)
    solver = (setup.settings | method.settings).get("solver", AUTO)
    return Entrant("repair", name, solver_parameters(solver), repairing)


def solver_parameters(name: Any) -> type[Parameters]:
    return Parameters if name == AUTO else installed().named("solver", str(name)).parameters


def keys_of(axis: str, values: list[Any]) -> set[str]:
    return {key for value in values for key in _settings_of(axis, value)}


def points_of(grid: Grid) -> Iterator[Point]:
    for values in product(*grid.values()):
        pairs = list(zip(grid, values, strict=True))
        settings = {key: v for pair in pairs for key, v in _settings_of(*pair).items()}
        yield Point({axis: value_text(value) for axis, value in pairs}, settings)


def require_known(keys: Iterable[str], known: Collection[str], problem: str) -> None:
    if unknown := sorted(set(keys) - set(known)):
        cures = {key: suggestion(key, known) if known else "Remove it." for key in unknown}
        raise InputError(Fault(key, problem, cure) for key, cure in cures.items())


def picked(settings: Settings, keys: Iterable[str]) -> Settings:
    return {key: settings[key] for key in keys if key in settings}


def checked(settings: Settings, keys: Iterable[str]) -> Settings:
    """Those of these keys that it has, which are the study's own and not a plugin's."""
    chosen = picked(settings, keys)
    return {key: _NUMBERS[key](key, v) if key in _NUMBERS else v for key, v in chosen.items()}


def weights_of(settings: Settings) -> dict[str, float]:
    if not isinstance(given := settings.get("objective", "makespan"), str):
        raise refuse("objective", given, 'Write it like "makespan=0.5,energy=0.5".')
    return objective_from(given).weights


def _settings_of(axis: str, value: Any) -> Settings:
    """A table sets several keys at once."""
    if isinstance(value, dict):
        return {key: each for key, each in value.items() if key != "label"}
    return {axis: value}
