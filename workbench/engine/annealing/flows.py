"""Finds the critical operations, and how much each one holds up."""

from workbench.engine.annealing.guide import job_slope
from workbench.engine.annealing.state import (
    ENERGY,
    MAKESPAN,
    NOBODY,
    NOW,
    SLOPES,
    VIOLATION,
    Chain,
    Goal,
)
from workbench.engine.arrays import FlatShop
from workbench.engine.jit import Array, helper


@helper
def update_flows(flat: FlatShop, goal: Goal, chain: Chain) -> None:
    """An order's cost per tick flows back from its last operation along the causes."""
    nodes, marks, critical, counters = chain.nodes, chain.marks, chain.critical, chain.counters[0]
    for op in critical[: counters.critical]:
        marks[op].critical = False
        marks[op].flow = marks[op].firm_flow = 0.0
    settings, slopes, found = goal.settings[0], chain.figures[SLOPES], 0
    makespan, last_slope = chain.figures[NOW, MAKESPAN], slopes[MAKESPAN]
    if settings.counts_energy and not flat.idles_by_span:
        for machine in flat.machines:
            last_slope += slopes[ENERGY] * machine.idle_rate
    for job in flat.jobs:
        end = nodes[job.last].end
        slope = job_slope(settings, slopes, job, end)
        if end == makespan:
            slope, last_slope = slope + last_slope, 0.0
        if slope > 0:
            found = _add_path(nodes, marks, critical, found, job.last, slope)
    if chain.figures[NOW, VIOLATION] > 0:
        for late in range(len(flat.operations)):
            if nodes[late].violation:
                found = _add_path(nodes, marks, critical, found, late, slopes[VIOLATION])
    for entry in range(found - 1, -1, -1):
        node, mark = nodes[critical[entry]], marks[critical[entry]]
        if node.cause != NOBODY:
            marks[node.cause].flow += mark.flow
            marks[node.cause].firm_flow += 0.0 if node.cushioned else mark.firm_flow
    counters.critical = found


@helper
def _add_path(
    nodes: Array, marks: Array, critical: Array, found: int, op: int, slope: float
) -> int:
    """Lists the new part of the path that leads to `op`, each operation after its cause."""
    marks[op].flow += slope
    marks[op].firm_flow += slope
    low = found
    while op != NOBODY and not marks[op].critical:
        marks[op].critical = True
        critical[found] = op
        found += 1
        op = nodes[op].cause
    high = found - 1
    while low < high:
        critical[low], critical[high] = critical[high], critical[low]
        low, high = low + 1, high - 1
    return found
