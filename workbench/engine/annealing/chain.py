"""The two things that Python asks of a chain: take a plan, and anneal it for a while."""

import math

import numpy as np

from workbench.engine.annealing.flows import update_flows
from workbench.engine.annealing.guide import beats_best, guide_value, update_slopes
from workbench.engine.annealing.journal import begin_move, keep_move, save_as_best, undo_move
from workbench.engine.annealing.moves import propose_move
from workbench.engine.annealing.proposal import drag_along
from workbench.engine.annealing.queues import relink_moved
from workbench.engine.annealing.state import NOW, Chain, Goal
from workbench.engine.annealing.timing import retime
from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.jit import kernel


@kernel
def anneal(flat: FlatShop, goal: Goal, chain: Chain, iterations: int) -> int:
    settings, counters, stream = goal.settings[0], chain.counters[0], chain.stream
    count, tune = len(flat.operations), goal.tune
    value = guide_value(goal, chain.figures[NOW])
    for _ in range(iterations):
        if counters.staleness > tune[6] * count:
            update_slopes(goal, chain)
            update_flows(flat, goal, chain)
        if counters.critical and fraction(stream) < tune[7]:
            op = chain.critical[below(stream, counters.critical)]
        else:
            op = below(stream, count)
        kind, draw = 0, fraction(stream)
        while goal.move_shares[kind] <= draw:
            kind += 1
        begin_move(chain)
        propose_move(flat, goal, chain, kind, op)
        tune[20+kind] += 1
        if not drag_along(flat, chain):
            undo_move(chain)
            continue
        relink_moved(flat, chain)
        allowed_rise = -settings.temperature * math.log(1 - fraction(stream))
        # The forecast is blind to what waiting saves, and shifts can fool it.
        patient = settings.waits or settings.counts_cost or fraction(stream) < tune[8]
        if retime(flat, goal, chain, np.inf if patient else allowed_rise):
            new_value = guide_value(goal, chain.figures[NOW])
            if new_value - value <= allowed_rise:
                tune[30+kind] += new_value != value
                tune[40+kind] += abs(new_value - value)
                tune[50+kind] += counters.journalled
                value = new_value
                keep_move(chain)
                counters.staleness += counters.journalled
                if beats_best(goal, chain):
                    save_as_best(chain)
                continue
        tune[60+kind] += counters.journalled
        undo_move(chain)
    return iterations
