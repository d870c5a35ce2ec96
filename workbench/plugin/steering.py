"""An outside learner's view of a simulation."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from workbench.model.parameters import checked_parameters
from workbench.plugin.registry import installed

if TYPE_CHECKING:
    from workbench.simulation import replication
    from workbench.simulation.rule import Rule


class Simulation:
    """One replication, to step through. From `Training.simulation`, or handed to `Learner.steer`.

    Machines serve first come, first served, until `use` gives them a rule.
    """

    def __init__(self, inner: replication.Simulation) -> None:
        self._inner = inner
        self.scenario = inner.scenario

    @property
    def now(self) -> int:
        return self._inner.now

    def use(self, rule: str | Rule, **parameters: float) -> None:
        """Machines choose by this rule from now on."""
        chosen = installed().named("rule", rule) if isinstance(rule, str) else rule
        self._inner.use(chosen, **checked_parameters(chosen.parameters, parameters, chosen.name))

    def advance(self, ticks: int | None = None) -> bool:
        """Runs for so many ticks, or to the end. False once it has ended, or was stopped."""
        if ticks is None:
            return self._inner.advance()
        if ticks < 1:
            raise ValueError("ticks must be 1 or more.")
        return self._inner.advance(self.now + ticks)

    def observe(self) -> dict[str, float]:
        """How things stand, and totals since tick 0, whose differences describe a stretch."""
        tally = self._inner.tally()
        return {
            "present": tally.present,
            "queued_work": float(tally.queued_work.sum()),
            "overdue": tally.overdue,
            "finished": tally.left,
            "flow_time": tally.flow_time,
            "tardiness": tally.tardiness,
            "processed": float(tally.processed.sum()),
            "available": float(tally.available.sum()),
        }

    def kpis(self) -> dict[str, float]:
        """As `simulate` reports them."""
        return self._inner.kpis()

    def record(self, name: str, value: float) -> None:
        """Adds to a series that is plotted over time."""
        self._inner.record(name, value)


class Steering(NamedTuple):
    """The controller of a learner that has `steer`."""

    steer: Callable[[Simulation], None]

    def drive(self, simulation: replication.Simulation) -> None:
        self.steer(Simulation(simulation))
        simulation.advance()
