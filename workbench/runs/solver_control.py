"""Lets any solver steer a simulation: at each event it plans an ordinary shop."""

from dataclasses import dataclass
from typing import Any

from workbench.engine.flatten import solution_of
from workbench.model.errors import InputError, SolverError
from workbench.model.objective import Objective
from workbench.model.run import Run
from workbench.plugin.registry import installed
from workbench.plugin.search import Search
from workbench.simulation.as_shop import shop_to_plan
from workbench.simulation.replanning import Replanner
from workbench.simulation.replication import Simulation


@dataclass(frozen=True)
class BySolver:
    name: str
    parameters: dict[str, Any]
    """The solver's own, and `iterations` for each event."""

    def drive(self, simulation: Simulation) -> None:
        planner, kpi = Replanner(simulation), simulation.scenario.objective
        goal = Objective({kpi: 1})
        if kpi == "plan_value":
            weights = {"makespan": 5.0, "tardiness": 2.0}
            goal = Objective(weights, scales=dict.fromkeys(weights, 1))
        own = {key: value for key, value in self.parameters.items() if key != "iterations"}
        while planner.next_point():
            shop = shop_to_plan(planner)
            try:
                solver = installed().choose(self.name, shop, goal)
            except InputError as error:
                raise InputError(f"{error} Or set another objective.", "policy") from None
            solver.prepare(shop, goal)
            run = Run(
                shop=shop,
                objective=goal,
                solver=solver.name,
                iterations=self.parameters["iterations"],
                seed=planner.points,
            )
            parameters = solver.parameters(**own)
            search = Search(run, parameters, None, lambda **_: None, simulation.should_stop)
            solver.solve(search)
            if search.best:
                planner.follow(solution_of(shop, planner.flat, search.best))
            elif not simulation.should_stop():
                raise SolverError(f"It found no plan at tick {simulation.now:,}.")
