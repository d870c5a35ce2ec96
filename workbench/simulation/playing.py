"""Plays a plan with uncertain durations and failures.

Every machine keeps its operations and their order. Each starts as soon as it can, but not before
its pin, nor before its planned start where the plan waits on purpose.
"""

import math
from typing import NamedTuple

import numpy as np

from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.jit import Array, Record, helper, kernel
from workbench.engine.precedence import running_order
from workbench.engine.working_time import place, tick_after, work_before
from workbench.simulation.drawing import exponential, normal, ticks

_MOST_RESTARTS = 20
"""Then an unbroken operation is let through, or a play might never end."""

_STATE = np.dtype(
    [
        ("free", "i8"),
        ("setup_row", "u8"),
        ("fails_at", "i8"),
        ("repaired_at", "i8"),
    ],
    align=True,
)


class Trouble(NamedTuple):
    sigma: float  # of the logarithm of each duration's factor
    mtbf: float  # 0: no failures
    mttr: float


class Stage(NamedTuple):
    """One thread's scratch space."""

    plan: Solution
    order: Array
    holds: Array  # no operation starts earlier
    played: Solution
    states: Array
    streams: Array  # for the durations, then for each machine's failures


def new_stage(flat: FlatShop, plan: Solution, now: int) -> Stage:
    streams = np.zeros((len(flat.machines) + 1, 1), np.uint64)
    holds = flat.operations["release"].copy()
    states = np.zeros(len(flat.machines), _STATE)
    stage = Stage(plan, running_order(flat, plan), holds, plan.copy(), states, streams)
    play(flat, stage, Trouble(0.0, 0.0, 0.0), now, True)
    return stage


@kernel
def play(flat: FlatShop, stage: Stage, trouble: Trouble, now: int, finds_holds: bool) -> None:
    """Writes `stage.played`. To find where the plan waits on purpose, play it without trouble."""
    for at in range(len(flat.machines)):
        machine, state = flat.machines[at], stage.states[at]
        # The end of its history may be a running operation's, and so is uncertain too.
        state.free = machine.free if machine.free > machine.history_end else now
        state.setup_row, state.repaired_at = machine.setup_row, now
        _next_failure(trouble, state, stage.streams[at + 1])
    starts, ends = stage.played.starts, stage.played.ends
    for op in stage.order:
        operation, mode = flat.operations[op], flat.modes[stage.plan.modes[op]]
        factor = math.exp(trouble.sigma * (normal(stage.streams[0]) - trouble.sigma / 2))
        ready = stage.holds[op]
        for link in range(operation.before_from, operation.after_from):
            before = flat.links[link]
            ready = max(ready, ends[before] + flat.operations[before].lag)
        if operation.history:
            if stage.plan.ends[op] > now:
                ends[op] = _finish(flat, stage, trouble, op, now, factor)
            continue
        if mode.duration:
            state = stage.states[mode.machine]
            setup = flat.setups[state.setup_row + mode.setup_column]
            if setup:
                state.free = _work(flat, stage, trouble, mode.machine, state.free, setup)
            ready = _opening(flat, stage, trouble, op, max(ready, state.free))
        if finds_holds and ready < stage.plan.starts[op]:
            ready = stage.holds[op] = stage.plan.starts[op]
        starts[op] = ends[op] = ready
        if mode.duration:
            duration = ticks(mode.duration * factor, 1)
            if operation.pausable:
                ends[op] = _work(flat, stage, trouble, mode.machine, ready, duration)
            else:
                ends[op] = _run_unbroken(flat, stage, trouble, op, ready, duration)
            state = stage.states[mode.machine]
            state.free, state.setup_row = ends[op], mode.setup_row


@helper
def _next_failure(trouble: Trouble, state: Record, stream: Array) -> None:
    state.fails_at = NEVER
    if trouble.mtbf:
        state.fails_at = state.repaired_at + ticks(trouble.mtbf * exponential(stream), 1)
        state.repaired_at = state.fails_at + ticks(trouble.mttr * exponential(stream), 1)


@helper
def _worked(flat: FlatShop, at: int, tick: int) -> int:
    machine = flat.machines[at]
    return work_before(flat.calendars, machine, machine.first_stretch, tick)[0]


@helper
def _work(flat: FlatShop, stage: Stage, trouble: Trouble, at: int, begin: int, work: int) -> int:
    """When a machine has done so much from `begin` on, pausing for shifts and failures."""
    machine, state = flat.machines[at], stage.states[at]
    while True:
        before = _worked(flat, at, begin)
        end = tick_after(flat.calendars, machine, machine.first_stretch, before + work - 1)[0] + 1
        if end <= state.fails_at:
            return end
        work -= max(0, _worked(flat, at, state.fails_at) - before)
        begin = max(begin, state.repaired_at)
        _next_failure(trouble, state, stage.streams[at + 1])


@helper
def _opening(flat: FlatShop, stage: Stage, trouble: Trouble, op: int, ready: int) -> int:
    """The first tick at which it can start. An unbroken one needs room for its planned time."""
    mode = flat.modes[stage.plan.modes[op]]
    machine, state = flat.machines[mode.machine], stage.states[mode.machine]
    pausable = flat.operations[op].pausable
    while True:
        work = _worked(flat, mode.machine, ready)
        start = place(flat.calendars, machine, machine.first_stretch, mode, pausable, work)[0]
        if start < state.fails_at:
            return start
        ready = max(start, state.repaired_at)
        _next_failure(trouble, state, stage.streams[mode.machine + 1])


@helper
def _run_unbroken(
    flat: FlatShop, stage: Stage, trouble: Trouble, op: int, start: int, duration: int
) -> int:
    """It overruns its shift if it must, and begins again after a failure."""
    mode = flat.modes[stage.plan.modes[op]]
    state = stage.states[mode.machine]
    for _ in range(_MOST_RESTARTS):
        if start + duration <= state.fails_at:
            break
        start = stage.played.starts[op] = _opening(flat, stage, trouble, op, state.fails_at)
        duration = max(duration, mode.duration if flat.operations[op].history else 0)
    return start + duration


@helper
def _finish(
    flat: FlatShop, stage: Stage, trouble: Trouble, op: int, now: int, factor: float
) -> int:
    """The end of an operation that is running now. Only what is left of it is uncertain."""
    at = flat.modes[stage.plan.modes[op]].machine
    left = ticks((_worked(flat, at, stage.plan.ends[op]) - _worked(flat, at, now)) * factor, 1)
    if flat.operations[op].pausable:
        end = _work(flat, stage, trouble, at, now, left)
    else:
        end = _run_unbroken(flat, stage, trouble, op, now, left)
    stage.states[at].free = max(stage.states[at].free, end)
    return end
