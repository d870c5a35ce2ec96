"""Draws orders. All of an order is drawn when it arrives, so no policy can change what comes."""

import math

from workbench.engine.arrays import NEVER
from workbench.engine.chance import below, fraction
from workbench.engine.jit import Array, Record, helper, inlined
from workbench.simulation.layout import (
    DUE_DATES,
    EXPONENTIAL,
    FAR,
    FIXED,
    NONE,
    NORMAL,
    PRODUCTS,
    ROUTES,
    TIMES,
    TRIPS,
    UNIFORM,
    Floor,
    World,
)


@helper
def exponential(stream: Array) -> float:
    """With a mean of 1."""
    return -math.log(1.0 - fraction(stream))


@helper
def normal(stream: Array) -> float:
    """Standard, by Marsaglia's polar method."""
    while True:
        x, y = 2 * fraction(stream) - 1, 2 * fraction(stream) - 1
        square = x * x + y * y
        if 0 < square < 1:
            return x * math.sqrt(-2 * math.log(square) / square)


@inlined
def ticks(value: float, least: int) -> int:
    return max(least, int(min(value, FAR) + 0.5))


@inlined
def _draw(law: Record, stream: Array) -> float:
    if law.kind == FIXED:
        return law.location
    if law.kind == UNIFORM:
        return law.location + law.scale * fraction(stream)
    if law.kind == EXPONENTIAL:
        return law.location * exponential(stream)
    value = law.location + law.scale * normal(stream)
    return value if law.kind == NORMAL else math.exp(value)


@inlined
def _draw_product(world: World, floor: Floor) -> int:
    clock, count = floor.clock[0], world.mixes.shape[1]
    if clock.arrived < world.terms[0].initial_products:
        return count + clock.arrived
    while clock.now >= world.mix_ends[clock.period]:
        clock.period += 1
    share, low, high = fraction(floor.streams[PRODUCTS]), 0, count - 1
    while low < high:
        middle = (low + high) >> 1
        if share < world.mixes[clock.period, middle]:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def draw_order(world: World, floor: Floor, slot: int) -> None:
    terms, clock, order, streams = world.terms[0], floor.clock[0], floor.orders[slot], floor.streams
    order.number, order.release = clock.arrived, clock.now
    order.product = _draw_product(world, floor)
    product, first = world.products[order.product], slot * terms.width
    order.step, order.last_step, order.weight = first, first + product.count - 1, product.weight
    for index in range(product.count):
        other = first + (below(streams[ROUTES], index + 1) if product.shuffled else index)
        floor.steps[first + index].task = floor.steps[other].task
        floor.steps[other].task = product.first + index
    work = 0
    for index in range(first, first + product.count):
        step = floor.steps[index]
        step.time = ticks(_draw(world.tasks[step.task].time, streams[TIMES]), 1)
        step.mode, step.start = NONE, FAR
        if len(floor.vehicles):
            step.trip = ticks(_draw(terms.trip, streams[TRIPS]), 0)
        work += step.time
    order.work = order.work_left = work
    order.due = NEVER
    if product.due_in != NEVER:
        order.due = clock.now + product.due_in
    elif terms.has_due_factor:
        order.due = clock.now + ticks(work * _draw(terms.due_factor, streams[DUE_DATES]), 0)
