"""Finds how late each operation may end before some order costs more."""

from workbench.engine.annealing.guide import job_slope
from workbench.engine.annealing.state import (
    LATE_JOBS,
    NOBODY,
    SLOPES,
    TARDINESS,
    Chain,
    Goal,
)
from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.jit import helper
from workbench.engine.working_time import tick_after, work_before


@helper
def update_slack(flat: FlatShop, goal: Goal, chain: Chain) -> None:
    """A backward pass. It lets unbroken operations pause, so it errs on the hopeful side."""
    nodes, marks, stack = chain.nodes, chain.marks, chain.stack
    settings, slopes, count = goal.settings[0], chain.figures[SLOPES], len(flat.operations)
    stacked = 0
    for op in range(count):
        operation, node = flat.operations[op], nodes[op]
        marks[op].unvisited = operation.after_to - operation.after_from
        marks[op].unvisited += node.machine != NOBODY and node.after < count
        stack[stacked] = op
        stacked += marks[op].unvisited == 0
    while stacked:
        stacked -= 1
        op = stack[stacked]
        operation, node, mark = flat.operations[op], nodes[op], marks[op]
        latest, slope = NEVER, 0.0
        if operation.ends_job:
            job = flat.jobs[operation.job]
            if slopes[TARDINESS] or slopes[LATE_JOBS]:
                latest = job.due
            if settings.overshoot_slope:
                latest = min(latest, int(settings.target))
            latest = (
                max(latest, node.end)
                if job_slope(settings, slopes, job, node.end) == 0
                else node.end
            )
            slope = job_slope(settings, slopes, job, latest + 1)
        for link in range(operation.after_from, operation.after_to):
            after = marks[flat.links[link]]
            if after.latest_start - operation.lag < latest:
                latest, slope = after.latest_start - operation.lag, after.late_slope
        mode = flat.modes[node.mode]
        mark.latest_start = mark.latest_work = latest
        if node.machine != NOBODY:
            machine = flat.machines[mode.machine]
            if latest < NEVER // 2:
                mark.latest_work = work_before(flat.calendars, machine, node.stretch, latest)[0]
            if node.after < count:
                following, after = nodes[node.after], marks[node.after]
                work = after.latest_work - flat.modes[following.mode].duration - following.setup
                if work < mark.latest_work:
                    mark.latest_work, slope = work, after.late_slope
            if mark.latest_work < NEVER // 2:
                work = mark.latest_work - mode.duration
                mark.latest_start = tick_after(flat.calendars, machine, node.stretch, work)[0]
            if node.before < count:
                marks[node.before].unvisited -= 1
                stack[stacked] = node.before
                stacked += marks[node.before].unvisited == 0
        mark.late_slope = slope
        for link in range(operation.before_from, operation.after_from):
            before = flat.links[link]
            marks[before].unvisited -= 1
            stack[stacked] = before
            stacked += marks[before].unvisited == 0
