"""Fronts: the plans that no other beats on every KPI at once."""

from collections.abc import Iterable

from workbench.model.objective import TIE_BREAKERS, Objective, rounded
from workbench.model.schedule import Schedule


def front_of(objective: Objective, schedules: Iterable[Schedule]) -> tuple[Schedule, ...]:
    """In the order of the objective's first KPI. Of plans that are equal, the earlier is kept."""

    def figures(schedule: Schedule) -> tuple[float, ...]:
        return tuple(rounded(schedule.kpis[name]) for name in (*objective.weights, *TIE_BREAKERS))

    kept: list[tuple[tuple[float, ...], Schedule]] = []
    for schedule in sorted(schedules, key=figures):
        point = figures(schedule)[: len(objective.weights)]
        if not any(
            all(a <= b for a, b in zip(other, point, strict=True)) for other, _ in kept[::-1]
        ):
            kept.append((point, schedule))
    return tuple(schedule for _, schedule in kept)
