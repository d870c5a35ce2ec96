"""The annealing loop: propose a move, time what it touches, and keep or undo it."""

import math

from workbench.engine.annealing.flows import update_flows
from workbench.engine.annealing.guide import (
    beats_best,
    catch_if_unbeaten,
    guide_value,
    update_slopes,
)
from workbench.engine.annealing.journal import begin_move, keep_move, save_as_best, undo_move
from workbench.engine.annealing.moves import propose_move
from workbench.engine.annealing.proposal import drag_along
from workbench.engine.annealing.queues import relink_moved
from workbench.engine.annealing.slack import update_slack
from workbench.engine.annealing.state import NOW, Chain, Goal
from workbench.engine.annealing.timing import retime
from workbench.engine.arrays import FlatShop
from workbench.engine.chance import below, fraction
from workbench.engine.jit import inlined, kernel

_PATIENT_SHARE = 0.005
"""Of the moves are timed to the end whatever the forecast says, since shifts can fool it."""


@kernel
def anneal(flat: FlatShop, goal: Goal, chain: Chain, iterations: int) -> int:
    settings, stream = goal.settings[0], chain.stream
    value = guide_value(goal, chain.figures[NOW])
    for _ in range(iterations):
        _refresh_forecasts(flat, goal, chain)
        kind, draw = 0, fraction(stream)
        while goal.move_shares[kind] <= draw:
            kind += 1
        begin_move(chain)
        propose_move(flat, goal, chain, kind, _pick(goal, chain))
        if not drag_along(flat, chain):
            undo_move(chain)
            continue
        relink_moved(flat, chain)
        # Drawing the threshold first lets the timing give up early.
        ceiling = value - settings.temperature * math.log(1 - fraction(stream))
        patience = math.inf if fraction(stream) < _PATIENT_SHARE else settings.patience
        if retime(flat, goal, chain, ceiling + patience):
            catch_if_unbeaten(goal, chain)
            new_value = guide_value(goal, chain.figures[NOW])
            if new_value <= ceiling:
                value = new_value
                keep_move(chain)
                if beats_best(goal, chain):
                    save_as_best(chain)
                continue
        undo_move(chain)
    return iterations


@inlined
def _refresh_forecasts(flat: FlatShop, goal: Goal, chain: Chain) -> None:
    """Each takes a pass over the plan, so it waits until moves have changed a share of that."""
    counters, count = chain.counters[0], len(flat.operations)
    if counters.changes >= counters.flows_due:
        update_slopes(goal, chain)
        update_flows(flat, goal, chain)
        counters.flows_due = counters.changes + 1 + (counters.critical + len(flat.jobs)) // 2
    if counters.changes >= counters.slack_due:
        update_slack(flat, goal, chain)
        counters.slack_due = counters.changes + 1 + count // 2


@inlined
def _pick(goal: Goal, chain: Chain) -> int:
    critical, stream = chain.counters[0].critical, chain.stream
    if critical and fraction(stream) < goal.settings[0].critical_share:
        op = chain.critical[below(stream, critical)]
        if not chain.anchors[op].stays:
            return op
    return chain.movable[below(stream, len(chain.movable))]
