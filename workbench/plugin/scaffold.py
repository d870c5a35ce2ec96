"""The package that `workbench plugins new` writes. Its solver is the tutorial's."""

import keyword
import re
from importlib.util import find_spec
from pathlib import Path
from string import Template

from workbench.model.errors import InputError
from workbench.plugin.registry import AUTO, installed

_PROJECT = """\
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"

[project]
name = "$name"
version = "0.1.0"

[project.entry-points.workbench]
$name = "$module"
"""

_SOLVER = """\
import random

from pydantic import Field

import workbench


class Settings(workbench.Parameters):
    swaps: int = Field(2, ge=1, le=20, title="Swaps", description="How many make one step.")


class $title(workbench.Solver):
    name = "$name"
    summary = "Swaps operations at random, and keeps what is no worse."
    parameters = Settings
    features = workbench.Decoder.features

    def prepare(self, shop, objective):
        workbench.Decoder(shop)  # Compiles before the clock starts.

    def solve(self, search):
        decoder, chance = workbench.Decoder(search.shop), random.Random(search.seed)
        order, machines = decoder.encode(search.initial)
        best = None
        for step in search.steps():
            trial = order.copy()
            for _ in range(search.parameters.swaps if step else 0):
                a, b = chance.choices(range(len(trial)), k=2)
                trial[a], trial[b] = trial[b], trial[a]
            kpis = decoder.kpis(trial, machines)
            rank = kpis and search.objective.rank(kpis)
            if rank and (best is None or rank <= best):
                if rank != best:
                    search.report(decoder.schedule(trial, machines))
                order, best = trial, rank


@workbench.hookimpl
def register_solvers(register):
    register($title())
"""

_TEST = """\
import workbench


def test_it_conforms():
    assert workbench.check_plugin("$name") == []


def test_it_puts_the_urgent_order_first():
    steps = [{"id": "1", "modes": [{"machine": "Saw", "duration": 5}]}]
    jobs = [{"id": "A", "due": 10, "operations": steps}, {"id": "B", "due": 5, "operations": steps}]
    shop = workbench.Shop.from_dict({"machines": [{"id": "Saw"}], "jobs": jobs})
    assert workbench.solve(shop, "tardiness", solver="$name", iterations=100).value == 0
"""


def write_package(folder: Path) -> None:
    """The folder's name is the plugin's and its solver's."""
    name = folder.name
    module = name.replace("-", "_")
    if not re.fullmatch(r"[a-z][a-z0-9]*(-[a-z0-9]+)*", name) or len(name) > 40:
        cure = "Use up to 40 lower-case letters, digits and hyphens, like my-solver."
        raise InputError(f'"{name}" cannot name a plugin. {cure}')
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError("It exists, and may hold your work. Choose another name.", str(folder))
    registry, spec = installed(), find_spec(module)
    taken = {AUTO, *registry.solvers, *(plugin.name for plugin in registry.plugins)}
    if name in taken or keyword.iskeyword(module) or (spec and spec.origin):
        raise InputError(f'A solver, a plugin or Python already uses "{name}". Choose another.')
    title = name.title().replace("-", "")
    if title in ("Settings", "Field") or keyword.iskeyword(title):
        title += "Solver"
    files = {
        "pyproject.toml": _PROJECT,
        f"{module}/__init__.py": _SOLVER,
        f"test_{module}.py": _TEST,
    }
    try:
        (folder / module).mkdir(parents=True)
        for file, template in files.items():
            text = Template(template).substitute(name=name, module=module, title=title)
            (folder / file).write_text(text, encoding="utf-8")
    except OSError as error:
        problem = f"It cannot be written: {error.strerror}. Choose another place."
        raise InputError(problem, str(folder)) from None
