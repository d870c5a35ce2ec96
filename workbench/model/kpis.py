"""The seven figures of a plan."""

from typing import NamedTuple

from workbench.model.clock import Clock
from workbench.model.shop import Machine, Mode, hours_per_tick
from workbench.model.timeline import Timeline

KPI_LABELS = {
    "makespan": "Makespan",
    "tardiness": "Weighted tardiness",
    "late_jobs": "Late orders",
    "flow_time": "Mean flow time",
    "setup_time": "Changeover time",
    "energy": "Energy",
    "cost": "Energy cost",
}
KPI_NAMES = tuple(KPI_LABELS)


class EnergyUse(NamedTuple):
    processing: float
    idle: float
    cost: float


def kpis_of(timeline: Timeline) -> dict[str, float]:
    jobs = timeline.shop.jobs
    uses = [energy_use(timeline, machine) for machine in timeline.shop.machines]
    tardiness = sum(job.weight * timeline.tardiness(job) for job in jobs)
    return {
        "makespan": timeline.makespan,
        "tardiness": int(tardiness) if tardiness == int(tardiness) else tardiness,
        "late_jobs": sum(timeline.tardiness(job) > 0 for job in jobs),
        "flow_time": sum(timeline.completion(job) - job.release for job in jobs) / len(jobs),
        "setup_time": sum(step.changeover + step.finished_changeover for step in timeline.steps),
        "energy": sum(use.processing + use.idle for use in uses),
        "cost": sum(use.cost for use in uses),
    }


def kpi_text(name: str, value: float, clock: Clock) -> str:
    """A figure with its unit."""
    if name == "late_jobs":
        return f"{value:,.0f}"
    if name == "energy":
        return f"{value:,.1f} kWh"
    if name == "cost":
        return f"{value:,.2f}"
    return clock.length(value)


def switched_on(timeline: Timeline, machine: Machine) -> tuple[int, int]:
    """The span in whose working time the machine draws power."""
    if timeline.shop.idle_policy == "horizon":
        return 0, timeline.makespan
    queue = timeline.queues[machine.id]
    return (queue[0].start, queue[-1].end) if queue else (0, 0)


def energy_of(mode: Mode, machine: Machine, hours: float) -> float:
    """kWh for a whole operation, where a tick is `hours` long."""
    if mode.duration == 0:
        return 0.0
    if mode.energy is not None:
        return mode.energy
    return (machine.power if mode.power is None else mode.power) * hours * mode.duration


def energy_use(timeline: Timeline, machine: Machine) -> EnergyUse:
    hours, working = hours_per_tick(timeline.shop), timeline.working[machine.id]
    on, queue = switched_on(timeline, machine), timeline.queues[machine.id]
    idle_rate = machine.idle_power * hours
    drawn = [energy_of(step.mode, machine, hours) for step in queue]
    idle_ticks = working.between(*on) - sum(step.mode.duration for step in queue)
    cost = 0.0
    if timeline.shop.tariff:
        cost = idle_rate * working.price_sum(*on) + sum(
            (kwh / step.mode.duration - idle_rate) * working.price_sum(step.start, step.end)
            for step, kwh in zip(queue, drawn, strict=True)
        )
    return EnergyUse(sum(drawn), idle_rate * idle_ticks, cost)
