"""The window's wording, in planners' terms."""

from workbench.model.objective import Objective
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
    return GOALS[objective.sole_kpi] if objective.sole_kpi else WEIGHTED_GOAL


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
    modes = (mode for job in shop.jobs for operation in job.operations for mode in operation.modes)
    if not any(machine.power or machine.idle_power for machine in shop.machines) and not any(
        mode.energy or mode.power for mode in modes
    ):
        idle["energy"] = idle["cost"] = "no machine has a power"
    if not shop.tariff:
        idle["cost"] = "the shop has no tariff"
    return idle
