"""Gives a chain a plan to work on."""

import numpy as np

from workbench.engine.annealing.guide import beats_best, catch_if_unbeaten
from workbench.engine.annealing.journal import begin_move, enqueue, keep_move, save_as_best
from workbench.engine.annealing.queues import insert_after
from workbench.engine.annealing.state import ENERGY, NOBODY, NOW, SETUP_TIME, Chain, Goal
from workbench.engine.annealing.timing import count_idling, count_job, retime, time_operation
from workbench.engine.arrays import FlatShop, Solution
from workbench.engine.jit import Array, kernel
from workbench.engine.precedence import running_order
from workbench.engine.working_time import work_before


def load(flat: FlatShop, goal: Goal, chain: Chain, solution: Solution) -> None:
    """Takes its machines and their order, and its waiting if that can pay. Figures start afresh."""
    count, nodes = len(flat.operations), chain.nodes
    nodes[:] = 0
    nodes["mode"][:count], nodes["machine"][:count] = solution.modes, NOBODY
    nodes["machine"][count:] = np.arange(len(flat.machines))
    nodes["before"][count:] = nodes["after"][count:] = np.arange(count, len(nodes))
    nodes["end"][count:] = flat.machines["free"]
    chain.figures[NOW] = 0
    chain.figures[NOW, SETUP_TIME] = flat.machines["history_setup"].sum()
    chain.figures[NOW, ENERGY] = flat.modes["extra_energy"][solution.modes].sum()
    _load(flat, goal, chain, solution.starts, running_order(flat, solution))


def current_solution(chain: Chain) -> Solution:
    nodes = chain.nodes[: len(chain.best.modes)]
    return Solution(nodes["mode"].copy(), nodes["start"].copy(), nodes["end"].copy())


@kernel
def _load(flat: FlatShop, goal: Goal, chain: Chain, starts: Array, order: Array) -> None:
    nodes, figures, settings = chain.nodes, chain.figures[NOW], goal.settings[0]
    count = len(flat.operations)
    begin_move(chain)
    for index in range(len(flat.machines)):
        machine, ring = flat.machines[index], nodes[count + index]
        ring.work, ring.stretch = work_before(
            flat.calendars, machine, machine.first_stretch, machine.free
        )
    for op in order:
        mode = flat.modes[nodes[op].mode]
        if mode.queues:
            insert_after(flat, chain, nodes[count + mode.machine].before, op)
        if settings.lingers and starts[op] >= chain.anchors[op].start:
            nodes[op].hold = max(chain.anchors[op].start, 0)
        time_operation(flat, nodes, op)
        if settings.waits and nodes[op].start < starts[op]:
            nodes[op].hold = starts[op]
            time_operation(flat, nodes, op)
        # As a moved operation, it has its share of the figures counted by `retime`.
        chain.marks[op].moved_in = chain.counters[0].move
        enqueue(chain, op)
    for job in flat.jobs:
        count_job(settings, job, nodes[job.last].end, figures, 1)
    retime(flat, goal, chain, np.inf)
    if settings.counts_energy:
        count_idling(flat, nodes, figures, settings.counts_cost)
    keep_move(chain)
    if beats_best(goal, chain):
        save_as_best(chain)
    catch_if_unbeaten(goal, chain)
    chain.counters[0].flows_due = chain.counters[0].slack_due = 0
