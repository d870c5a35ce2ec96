"""A job is all that decides a run, but for its seed. It needs no file, so it can travel."""

import hashlib
import json
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from workbench.model.policy import Policy
from workbench.model.shop import Shop
from workbench.plugin.registry import AUTO, installed
from workbench.simulation.scenario import Scenario
from workbench.studies.outline import Need

Part = tuple[str, str]
"""The kind and name of a solver, rule, repair or learner."""


class Subject(NamedTuple):
    content: Shop | Scenario
    hash: str


class Job(NamedTuple):
    key: str
    task: str
    method: str
    subject: Shop | Scenario
    arguments: dict[str, Any]
    needs: dict[str, Need]
    """By role: plan, policy, or for a search of equal effort its model and pilot."""
    versions: dict[Part, str]
    policy: Policy | None
    timeout: float
    kin: str
    """Equal for jobs that probably take about as long."""

    @property
    def threads(self) -> int:
        return self.arguments.get("threads", 1)


class Batch(NamedTuple):
    job: Job
    seeds: tuple[int, ...]
    products: dict[str, Any]
    """Of its needs, by role."""


def digest(*parts: object) -> str:
    text = json.dumps(parts, sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def version_of(part: Part) -> str:
    """An outside plugin's counts its source too, since authors edit without raising a version."""
    kind, name = part
    if name == AUTO:
        return _own_version()
    found = installed().named(kind, name)
    plugin, package = installed().plugin_of(found), type(found).__module__.partition(".")[0]
    return plugin.version if plugin.is_bundled else f"{plugin.version}+{_source_digest(package)}"


@cache
def _own_version() -> str:
    return version("shop-workbench")


def _source_digest(package: str) -> str:
    main = Path(getattr(sys.modules.get(package), "__file__", None) or "")
    files = sorted(main.parent.rglob("*.py")) if main.stem == "__init__" else [main]
    return digest([file.read_bytes().splitlines() for file in files if file.is_file()])[:8]
