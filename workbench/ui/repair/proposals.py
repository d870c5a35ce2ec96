"""What each event's dialog is filled in with, from where the planner pointed."""

from itertools import count
from typing import NamedTuple

from workbench.model.events import (
    Advance,
    Breakdown,
    Cancel,
    DueChange,
    NewJob,
    Overrun,
    Repaired,
)
from workbench.model.shop import Job
from workbench.model.timeline import Step
from workbench.ui.plan.model import Plan
from workbench.ui.repair.rush_order import fresh_steps


class Spot(NamedTuple):
    """A place on the chart. Without a pointer, it has only the selection."""

    plan: Plan
    now: int
    tick: int | None = None
    machine: str | None = None
    step: Step | None = None

    @property
    def time(self) -> int:
        return max(self.now, self.tick or 0)

    @property
    def some_step(self) -> Step:
        """Its own, or else the next to end."""
        steps = self.plan.timeline.steps
        return self.step or min(steps, key=lambda step: (step.end <= self.time, step.end))


def breakdown(spot: Spot) -> Breakdown:
    machine = spot.machine or spot.some_step.machine
    return Breakdown(time=spot.time, machine=machine, duration=_usual_length(spot.plan, hours=2))


def repaired(spot: Spot) -> Repaired:
    machines = spot.plan.shop.machines
    down = (m.id for m in machines if any(begin <= spot.time < end for begin, end in m.down))
    return Repaired(time=spot.time, machine=spot.machine or next(down, machines[0].id))


def rush_order(spot: Spot) -> NewJob:
    """Due after twice its work, and weighing as much as any other, or more."""
    jobs, model = spot.plan.shop.jobs, spot.some_step.job
    routes = spot.plan.timeline.routes
    name = next(name for number in count(1) if (name := f"Rush {number}") not in routes)
    due = spot.time
    for step in routes[model.id]:
        span = spot.plan.timeline.working[step.machine].earliest(due, 2 * step.mode.duration)
        due = (span[1] if span else due) + step.operation.lag
    job = Job(
        id=name,
        family=model.family,
        due=due,
        weight=max(3, *(job.weight for job in jobs)),
        operations=fresh_steps(model),
    )
    return NewJob(time=spot.time, job=job)


def overrun(spot: Spot) -> Overrun:
    step = spot.some_step
    return Overrun(
        time=max(spot.now, min(spot.time, step.end - 1)),
        job=step.job.id,
        operation=step.operation.id,
        extra=_usual_length(spot.plan, hours=1),
    )


def due_change(spot: Spot) -> DueChange:
    """Pointing at a bar names the order, and says nothing of when the news came."""
    job = spot.some_step.job
    due = spot.plan.timeline.completion(job) if job.due is None else job.due
    return DueChange(time=spot.now, job=job.id, due=due)


def cancellation(spot: Spot) -> Cancel:
    return Cancel(time=spot.now, job=spot.some_step.job.id)


def advance(spot: Spot) -> Advance:
    return Advance(time=spot.time)


def _usual_length(plan: Plan, hours: int) -> int:
    """Without a time unit, a mean operation stands for an hour."""
    if plan.clock.seconds_per_tick:
        return max(hours * 3600 // plan.clock.seconds_per_tick, 1)
    return max(round(hours * float((plan.layout.end - plan.layout.start).mean())), 1)
