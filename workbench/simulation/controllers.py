"""What steers a replication: a rule, a search with fixed parameters, or a learner's policy."""

from dataclasses import dataclass, field
from typing import Protocol

from workbench.engine.decoding.vns import Tuning
from workbench.simulation.replanning import Replanner
from workbench.simulation.replication import Simulation
from workbench.simulation.rule import Rule


class Controller(Protocol):
    def drive(self, simulation: Simulation) -> None:
        """Runs a fresh simulation until it has ended, and may `record` series and set `figures`.

        Several threads call it at once, so whatever changes must live in this call.
        """


@dataclass(frozen=True)
class ByRule:
    rule: Rule
    parameters: dict[str, float] = field(default_factory=dict)
    scored: bool = False
    """Whether to work out `plan_value` too, which takes a hundred times as long."""

    def drive(self, simulation: Simulation) -> None:
        simulation.use(self.rule, **self.parameters)
        if not self.scored:
            simulation.advance()
            return
        planner = Replanner(simulation)
        while planner.next_point():
            planner.score(planner.plan_by(self.rule, **self.parameters))


@dataclass(frozen=True)
class ByVns:
    tuning: Tuning
    from_random: bool = False

    def drive(self, simulation: Simulation) -> None:
        planner, evaluations = Replanner(simulation), 0
        while planner.next_point():
            alone = len(planner.flat.modes) == len(planner.flat.operations)
            alone = alone and len(planner.flat.jobs) == 1
            tuning = self.tuning._replace(n=0) if alone else self.tuning
            found = planner.search(tuning, self.from_random)
            planner.follow(found.plan)
            evaluations += found.evaluations
        simulation.figures["evaluations"] = evaluations / max(1, planner.points)
