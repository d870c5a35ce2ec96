"""What a comparison of policies means, in plain words. Free of Qt."""

from typing import Literal, NamedTuple

from workbench.model.clock import Clock
from workbench.simulation.estimates import Estimate, paired_difference
from workbench.simulation.results import LABELS, SHARES, TIMES, Comparison, Outcome

Rank = Literal["best", "level", "same", "worse", "untested", "overloaded"]

FIGURES = LABELS | {"flow_time": "Lead time", "tardiness": "Tardiness"}
SHORT_FIGURES = FIGURES | {
    "late_share": "Late",
    "changeover_share": "Changeovers",
    "work_in_process": "In process",
    "evaluations": "Evaluations",
}
_STANDINGS = {
    "best": "✓ Best",
    "level": "≈ Level with the best",
    "same": "= Same as the best",
    "untested": "? Needs more runs",
    "overloaded": "! Overloaded",
}
_UNRANKED = ("utilisation", "evaluations")
"""Less of these is not better."""


class Standing(NamedTuple):
    number: int
    """Its place among the policies that were asked for."""
    outcome: Outcome
    rank: Rank
    behind: Estimate | None = None
    """Its figure less the best policy's, run by run."""


class Unit(NamedTuple):
    scale: float
    suffix: str

    def text(self, value: Estimate | float) -> str:
        mean, half = value if isinstance(value, Estimate) else (value, None)
        size = abs(mean * self.scale)
        decimals = 0 if size >= 100 or not size else 1 if size >= 1 else 2 if size >= 0.1 else 3
        shown = (each * self.scale for each in (mean, half) if each is not None)
        return " ± ".join(f"{each:,.{decimals}f}" for each in shown) + self.suffix

    def difference(self, value: Estimate | float) -> str:
        return self.text(value).replace("%", " points")


def figures_of(comparison: Comparison) -> list[str]:
    """Those that all policies have. One that is 0 throughout says nothing of this shop."""
    outcomes = comparison.outcomes
    return [
        name
        for name in comparison.kpis
        if all(name in each.kpis for each in outcomes)
        and (name == "flow_time" or any(each.kpis[name].mean for each in outcomes))
    ]


def criteria_of(comparison: Comparison) -> list[str]:
    """The figures to judge by, the scenario's own aim first."""
    names = [name for name in figures_of(comparison) if name in LABELS and name not in _UNRANKED]
    return sorted(names, key=lambda name: name != comparison.scenario.objective)


def standings(comparison: Comparison, figure: str) -> list[Standing]:
    """The best first. The figures of an overloaded shop rank nothing."""
    ordered = sorted(
        enumerate(comparison.outcomes), key=lambda e: (e[1].overloaded, e[1].kpis[figure].mean)
    )
    best, found = ordered[0][1], []
    for number, outcome in ordered:
        if outcome.overloaded or outcome is best:
            found.append(Standing(number, outcome, "overloaded" if outcome.overloaded else "best"))
            continue
        behind = paired_difference(outcome.samples[figure], best.samples[figure])
        rank: Rank = "worse" if behind.excludes_zero else "level"
        if outcome.samples[figure] == best.samples[figure]:
            rank = "same"
        elif behind.ci95 is None:
            rank = "untested"
        found.append(Standing(number, outcome, rank, behind))
    return found


def verdict(ranking: list[Standing], figure: str, clock: Clock) -> tuple[str, str]:
    """A headline, and what it rests on."""

    def having(*ranks: Rank) -> list[str]:
        return [each.outcome.policy for each in ranking if each.rank in ranks]

    best, name, unit = ranking[0].outcome, FIGURES[figure].lower(), unit_of(figure, ranking, clock)
    if best.overloaded:
        text = "Orders arrive faster than they leave, so the figures rank nothing."
        return "The shop cannot keep up", f"{text} Lower the load, or add capacity."
    runs = len(best.samples[figure])
    if len(ranking) == 1:
        value = unit.text(best.kpis[figure])
        return f"Under {best.policy}, {name}: {value}", "Tick more policies to compare them."
    if having("untested"):
        text = "One run cannot tell a real difference from luck. Ask for 10 or more."
        return f"{best.policy} leads on {name}, but in only one run", text
    equals, sentences = having("best", "level", "same"), []
    headline = f"{best.policy} is best on {name}"
    if len(equals) > 1:
        headline = f"No clear winner on {name}"
    if level := having("level"):
        lead = f"The lead of {best.policy} over {_listed(level)} may be luck"
        sentences.append(f"{lead}: more runs may settle it.")
    if same := having("same"):
        sentences.append(f"{_listed([best.policy, *same])} gave the very same figures.")
    if worse := [each for each in ranking if each.rank == "worse"]:
        assert worse[0].behind
        gap = unit.difference(worse[0].behind.mean)
        margin = f"by {gap}" + " or more" * (len(worse) > 1)
        sentences.append(
            f"{best.policy} beats {_listed(having('worse'))}, {margin}. That is a real difference: "
            f"over {runs:,} runs on the same orders and failures, luck hardly explains it."
        )
    if overloaded := having("overloaded"):
        sentences.append(f"Under {_listed(overloaded)} the shop cannot keep up.")
    return headline, " ".join(sentences)


def standing_text(standing: Standing, unit: Unit) -> str:
    if standing.rank == "worse" and standing.behind:
        return f"✕ Worse by {unit.difference(standing.behind)}"
    return _STANDINGS[standing.rank]


def unit_of(figure: str, ranking: list[Standing], clock: Clock) -> Unit:
    """One for all policies, so that their figures can be compared at a glance."""
    usual, seconds = ranking[0].outcome.kpis[figure].mean, clock.seconds_per_tick
    if figure in SHARES:
        return Unit(100, "%")
    if figure in TIMES and seconds:
        return Unit(seconds / 60, " min") if usual * seconds < 3600 else Unit(seconds / 3600, " h")
    return Unit(1, "")


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
