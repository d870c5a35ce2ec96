"""Which queue an order joins, and which order a machine takes from its queue."""

import math
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]
from numba import types
from numba.extending import intrinsic

from workbench.engine.arrays import NEVER
from workbench.engine.chance import fraction
from workbench.engine.jit import Record, inlined
from workbench.simulation.layout import CHOICES, NONE, QUEUED, Floor, World
from workbench.simulation.stations import free_at, tick_with, wake, worked


@intrinsic
def _call(_: Any, address: Any, first: Any, second: Any) -> Any:
    """Calls the C function `double (void *, void *)` at an address, with two arrays' data.

    An address is only a number, so one cached kernel serves every rule.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = context.get_value_type(types.voidptr)
        function = ir.FunctionType(ir.DoubleType(), [pointer, pointer])
        arrays = zip(signature.args[1:], values[1:], strict=True)
        data = [context.make_array(kind)(context, builder, each).data for kind, each in arrays]
        callee = builder.inttoptr(values[0], function.as_pointer())
        return builder.call(callee, [builder.bitcast(each, pointer) for each in data])

    return types.float64(address, first, second), generate


@inlined
def route(world: World, floor: Floor, order: Record) -> int:
    """Sends it where the plan says, or else to the machine that would finish it first."""
    step = floor.steps[order.step]
    task = world.tasks[step.task]
    order.mode = task.modes_from if step.mode == NONE else step.mode
    if step.mode == NONE and task.modes_to - task.modes_from > 1:
        soonest = NEVER
        for index in range(task.modes_from, task.modes_to):
            at = world.modes[index].machine
            station = floor.stations[at]
            work = worked(world, station, at, free_at(station, floor.clock[0].now))
            work += station.queued_work + step.time + world.modes[index].duration
            end = tick_with(world, station, at, work - 1)
            if end < soonest:
                order.mode, soonest = index, end
    mode = world.modes[order.mode]
    order.duration = step.time + mode.duration
    floor.stations[mode.machine].queued_work += order.duration
    return mode.machine


@inlined
def join(world: World, floor: Floor, slot: int) -> None:
    order = floor.orders[slot]
    at = world.modes[order.mode].machine
    station = floor.stations[at]
    if station.first == NONE:
        station.first = slot
    else:
        floor.orders[station.last].behind = slot
    station.last = slot
    order.place, order.behind = QUEUED, NONE
    wake(floor, at)


@inlined
def take(world: World, floor: Floor, station: Record) -> int:
    """Takes an order out of a queue that is not empty. NONE if the planned one is not there yet."""
    orders, ahead, slot = floor.orders, NONE, station.first
    if station.planned != NONE:
        while orders[slot].step != station.planned:
            ahead, slot = slot, orders[slot].behind
            if slot == NONE:
                return NONE
    elif floor.clock[0].priority and slot != station.last:
        ahead, slot = _most_urgent(world, floor, station)
    if ahead == NONE:
        station.first = orders[slot].behind
    else:
        orders[ahead].behind = orders[slot].behind
    if slot == station.last:
        station.last = ahead
    station.queued_work -= orders[slot].duration
    return slot


@inlined
def changeover(world: World, station: Record, order: Record) -> int:
    return world.setups[station.setup_row + world.modes[order.mode].setup_column]


@inlined
def _most_urgent(world: World, floor: Floor, station: Record) -> tuple[int, int]:
    """The slot ahead of it in the queue, and its own."""
    clock, waiting, slot = floor.clock[0], floor.waiting[0], station.first
    length = durations = changeovers = 0
    while slot != NONE:
        order = floor.orders[slot]
        length += 1
        durations += order.duration
        changeovers += changeover(world, station, order)
        slot = order.behind
    waiting.now, waiting.queue_length = clock.now, length
    waiting.mean_duration, waiting.mean_changeover = durations / length, changeovers / length
    ahead, slot = NONE, station.first
    best_ahead, best, highest = ahead, slot, -math.inf
    while slot != NONE:
        order = floor.orders[slot]
        _describe(order, floor.steps[order.step].time, waiting)
        waiting.changeover = changeover(world, station, order)
        waiting.chance = fraction(floor.streams[CHOICES])
        priority = _call(clock.priority, floor.waiting, floor.parameters)
        if priority > highest:
            best_ahead, best, highest = ahead, slot, priority
        ahead, slot = slot, order.behind
    return best_ahead, best


@inlined
def _describe(order: Record, time: int, waiting: Record) -> None:
    waiting.duration, waiting.queued_at = order.duration, order.ready
    waiting.release, waiting.weight = order.release, order.weight
    waiting.work_left, waiting.steps_left = order.work_left, order.last_step - order.step + 1
    waiting.due = math.inf if order.due == NEVER else order.due
    share = (order.work - order.work_left + time) / order.work
    waiting.operation_due = order.release + share * (waiting.due - order.release)
