"""What a solver plugin implements."""

from abc import ABC, abstractmethod
from typing import ClassVar

from workbench.model.features import FEATURES, features_of
from workbench.model.kpis import KPI_NAMES
from workbench.model.objective import Objective
from workbench.model.parameters import Parameters
from workbench.model.shop import Shop
from workbench.plugin.search import Search


class Solver(ABC):
    """A method that makes plans. Keep its module light, and import heavy things in `prepare`."""

    name: str
    summary: str = ""
    parameters: type[Parameters] = Parameters

    features: ClassVar[frozenset[str]] = frozenset()
    """The shop features that it honours. A shop with any other is refused."""

    objectives: ClassVar[frozenset[str]] = frozenset(KPI_NAMES)
    """The KPIs that its objective may name."""

    makes_fronts: ClassVar[bool] = False
    """Whether it takes an objective whose `trade_off` is true, and reports plans all along it."""

    stays_close: ClassVar[bool] = False
    """Whether it minds a search's `origin` and `kept`. These are internal, as this is."""

    _is_off = False
    _fault = ""
    """What it did wrong when it was asked about a task. It is not asked again."""

    @property
    def _barred(self) -> str:
        return f"{self.name} is switched off." if self._is_off else self._fault

    def strength(self, shop: Shop, objective: Objective) -> float:
        """`auto` takes the strongest solver that fits. Rules have 0, `anneal` 50, `tabu` 70."""
        return 0

    def objection(self, shop: Shop, objective: Objective) -> str | None:
        """A sentence on why it refuses, where `features` and `objectives` cannot say it."""
        return None

    def missing(self) -> str | None:
        """If it cannot run on this computer: a sentence on what to install."""
        return None

    def prepare(self, shop: Shop, objective: Objective) -> None:  # noqa: B027 - optional
        """Imports and compiles what this task needs, before the clock starts."""

    @abstractmethod
    def solve(self, search: Search) -> None:
        """Calls `search.report` with each better plan, until done or `search.should_stop()`."""


def refusal(solver: Solver, shop: Shop, objective: Objective) -> str | None:
    """Why the solver cannot take this task, if it cannot."""
    if absent := solver._barred or solver.missing():
        return absent
    if objective.trade_off and not solver.makes_fronts:
        return f"{solver.name} finds one plan, not a front."
    if unmet := [FEATURES[name] for name in features_of(shop) if name not in solver.features]:
        return f"{solver.name} cannot honour this shop's {', '.join(unmet)}."
    if unmet := sorted(objective.named - solver.objectives):
        able = ", ".join(name for name in KPI_NAMES if name in solver.objectives)
        return f"{solver.name} cannot aim for {', '.join(unmet)}, only for {able}."
    return solver.objection(shop, objective) or solver._barred or None
