"""How each machine's working time is spent."""

from typing import NamedTuple

from workbench.model.timeline import Timeline


class MachineLoad(NamedTuple):
    """In working ticks. Processing, changeover and idle add up to available."""

    machine: str
    processing: int
    changeover: int
    idle: int
    available: int

    @property
    def utilisation(self) -> float:
        """The share of its working time spent processing, from 0 to 1."""
        return self.processing / self.available if self.available else 0.0


def plan_span(timeline: Timeline) -> tuple[int, int]:
    """From now, or from the first start in history, to the makespan."""
    return min(timeline.shop.now, *(step.start for step in timeline.steps)), timeline.makespan


def machine_loads(timeline: Timeline) -> list[MachineLoad]:
    """Over the plan's span, in the shop's order of machines."""
    span, loads = plan_span(timeline), []
    for machine, queue in timeline.queues.items():
        available = timeline.working[machine].between(*span)
        processing = sum(step.mode.duration for step in queue)
        needed = sum(step.changeover + step.finished_changeover for step in queue)
        # Changeovers in history are not checked, so there may have been less room than needed.
        changeover = min(needed, available - processing)
        idle = available - processing - changeover
        loads.append(MachineLoad(machine, processing, changeover, idle, available))
    return loads
