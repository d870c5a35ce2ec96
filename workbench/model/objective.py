"""What makes one plan better than another."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from workbench.model.clock import Clock
from workbench.model.errors import InputError, suggestion
from workbench.model.kpis import KPI_LABELS, KPI_NAMES, kpi_text
from workbench.model.shop import Shop

TIE_BREAKERS = ("tardiness", "makespan")

_DIGITS = 12
"""Sums of floats that agree to this many digits count as a tie."""


@dataclass(frozen=True)
class Objective:
    """Least sum of weight × KPI / scale, within limits. Ties go to tardiness, then makespan."""

    weights: dict[str, float]
    limits: dict[str, float] = field(default_factory=dict, kw_only=True)
    scales: dict[str, float] = field(default_factory=dict, kw_only=True)
    """Filled in before the search of a weighted sum. A lone KPI counts in its own unit."""
    trade_off: bool = field(default=False, kw_only=True)
    """True asks for a front over the KPIs in `weights`. The sum then picks its balanced plan."""

    @property
    def sole_kpi(self) -> str | None:
        return next(iter(self.weights)) if len(self.weights) == 1 else None

    @property
    def named(self) -> set[str]:
        """The KPIs that are weighed or limited."""
        return {*self.weights, *self.limits}

    @property
    def factors(self) -> dict[str, float]:
        """What one unit of each KPI adds to the value."""
        if self.sole_kpi:
            return {self.sole_kpi: 1}
        return {name: weight / self.scales.get(name, 1) for name, weight in self.weights.items()}

    def value(self, kpis: Mapping[str, float]) -> float:
        return sum(factor * kpis[name] for name, factor in self.factors.items())

    def excess(self, kpis: Mapping[str, float]) -> float:
        """How far the limits are overstepped, each as a share of itself. 0 if they are kept."""
        shares = ((kpis[name] - most) / max(abs(most), 1) for name, most in self.limits.items())
        return sum(share for share in shares if share > 1e-9)

    def rank(self, kpis: Mapping[str, float]) -> tuple[float, ...]:
        """A sort key: the better plan has the smaller one."""
        figures = (self.excess(kpis), self.value(kpis), *(kpis[name] for name in TIE_BREAKERS))
        return tuple(map(rounded, figures))

    def __str__(self) -> str:
        if self.trade_off:
            return ",".join(self.weights)
        return self.sole_kpi or ",".join(f"{k}={weight:g}" for k, weight in self.weights.items())


def rounded(figure: float) -> float:
    return figure if figure == int(figure) else float(f"{figure:.{_DIGITS}g}")


def objective_from(
    goal: str | Mapping[str, float], limits: Mapping[str, float | str] | None = None
) -> Objective:
    """Reads "tardiness", "makespan=0.5,energy=0.5" or a mapping of weights."""
    if isinstance(goal, str):
        terms = [term.partition("=") for term in goal.split(",")]
        pairs: list[tuple[str, object]] = [(k, weight if sign else 1) for k, sign, weight in terms]
    else:
        pairs = list(goal.items())
    weights = _by_kpi(pairs, "objective", "makespan=0.5,energy=0.5")
    if any(weight < 0 for weight in weights.values()) or not any(weights.values()):
        raise InputError(
            "Weights cannot be negative, and at least one must be above 0.", "objective"
        )
    return Objective(
        {name: weight for name, weight in weights.items() if weight},
        limits=_by_kpi(list((limits or {}).items()), "limit", "makespan=4800"),
    )


def trade_off_from(
    kpis: str | Iterable[str], limits: Mapping[str, float | str] | None = None
) -> Objective:
    """Reads "makespan,energy", or a list of names."""
    names = kpis.split(",") if isinstance(kpis, str) else list(kpis)
    if len(names) not in (2, 3) or any("=" in name for name in names):
        raise InputError("Name two or three KPIs, like makespan,energy.", "objectives")
    return replace(objective_from(",".join(names), limits), trade_off=True)


def objective_label(objective: Objective) -> str:
    """The objective in a planner's words."""
    if objective.trade_off:
        return " against ".join(KPI_LABELS[name] for name in objective.weights).capitalize()
    if objective.sole_kpi:
        return KPI_LABELS[objective.sole_kpi]
    return " + ".join(f"{w:g} × {KPI_LABELS[k].lower()}" for k, w in objective.weights.items())


def value_text(objective: Objective, value: float, clock: Clock) -> str:
    return kpi_text(objective.sole_kpi, value, clock) if objective.sole_kpi else f"{value:.4f}"


def _by_kpi(pairs: list[tuple[str, object]], source: str, example: str) -> dict[str, float]:
    numbers = {}
    for typed, given in pairs:
        name = typed.strip().lower().replace("-", "_")
        if name not in KPI_NAMES:
            cure = f"Write it like {example}." if name.isdigit() else suggestion(name, KPI_NAMES)
            raise InputError(f'"{typed}" is not a KPI. {cure}', source)
        if name in numbers:
            raise InputError(f"{name} is given twice. Keep one.", source)
        try:
            numbers[name] = float(given)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            numbers[name] = math.nan
        if not math.isfinite(numbers[name]):
            raise InputError(f'{name} needs a number, not "{given}". Write {example}.', source)
    return numbers


def waiting_pays(shop: Shop, objective: Objective) -> bool:
    """Whether starting an operation later than it could may give a better plan."""
    named = objective.named
    idles = shop.idle_policy == "span" and any(machine.idle_power for machine in shop.machines)
    if "cost" in named and shop.tariff:
        return idles or len({window.price for window in shop.tariff}) > 1
    return "energy" in named and idles
