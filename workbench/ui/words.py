"""The window's wording, in planners' terms."""

from collections.abc import Mapping

from workbench.model.clock import Clock
from workbench.model.kpis import kpi_text
from workbench.model.objective import Objective
from workbench.model.power import has_energy
from workbench.model.shop import Shop

GOALS = {
    "tardiness": "Meet due dates",
    "late_jobs": "Fewest late orders",
    "makespan": "Finish soonest",
    "flow_time": "Shortest lead time",
    "setup_time": "Least changeover time",
    "energy": "Least energy",
    "cost": "Lowest energy cost",
}
WEIGHTED_GOAL = "Weighted mix"

SHORT_KPIS = {
    "makespan": "Makespan",
    "tardiness": "Tardiness",
    "late_jobs": "Late orders",
    "flow_time": "Lead time",
    "setup_time": "Changeovers",
    "energy": "Energy",
    "cost": "Energy cost",
}

TIME_KPIS = ("makespan", "tardiness", "flow_time", "setup_time")

KPI_MEANINGS = {
    "tardiness": "The time by which orders are late, each multiplied by its weight.",
    "late_jobs": "The number of orders that end after their due date.",
    "makespan": "Makespan: the time from the start of the plan to the end of its last operation.",
    "flow_time": "Mean flow time: the time from an order's release to its completion.",
    "setup_time": "The working time that all machines spend on changeovers.",
    "energy": "What the machines draw, both processing and idle.",
    "cost": "The energy of each moment at that moment's price.",
}


def goal_of(objective: Objective) -> str:
    if objective.trade_off:
        return " vs ".join(SHORT_KPIS[kpi] for kpi in objective.weights).capitalize()
    return GOALS[objective.sole_kpi] if objective.sole_kpi else WEIGHTED_GOAL


def limits_text(limits: Mapping[str, float], clock: Clock) -> list[str]:
    return [
        f"finish by {clock.when(int(most))}"
        if kpi == "makespan" and clock.start
        else f"{SHORT_KPIS[kpi].lower()} at most {kpi_text(kpi, most, clock)}"
        for kpi, most in limits.items()
    ]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def size_of(shop: Shop) -> str:
    operations = sum(len(job.operations) for job in shop.jobs)
    counts = {"order": len(shop.jobs), "operation": operations, "machine": len(shop.machines)}
    return " · ".join(counted(count, noun) for noun, count in counts.items())


def idle_kpis(shop: Shop) -> dict[str, str]:
    """The KPIs that are 0 in every plan of this shop, each with the reason."""
    idle = {}
    if all(job.due is None for job in shop.jobs):
        idle["tardiness"] = idle["late_jobs"] = "no order has a due date"
    if not any(machine.setups for machine in shop.machines):
        idle["setup_time"] = "the shop has no changeovers"
    if not has_energy(shop):
        idle["energy"] = idle["cost"] = "no machine has a power"
    if not shop.tariff:
        idle["cost"] = "the shop has no tariff"
    return idle
