"""The event loop. Its sources are the machines, then the orders on the move, then the arrivals."""

from workbench.engine import heap
from workbench.engine.jit import Record, inlined, kernel
from workbench.simulation.agenda import book, next_event
from workbench.simulation.drawing import draw_order, exponential, ticks
from workbench.simulation.layout import (
    ARRIVALS,
    FAR,
    GONE,
    HELD,
    LAST_ARRIVAL,
    LATEST,
    MOVING,
    NONE,
    WARM,
    Floor,
    World,
)
from workbench.simulation.queues import changeover, join, route, take
from workbench.simulation.stations import (
    count_presence,
    fail,
    rebook,
    take_stock,
    tick_with,
    time_held,
    wake,
    worked,
)

BUSY, REACHED, DISTURBED, ENDED, OVERLOADED, ORDERS_FULL, LOG_FULL = range(7)

_MOST_RESTARTS = 1000
"""An unbroken operation that failures spoil so often will never be done."""


@kernel
def run(world: World, floor: Floor, until: int, pauses: bool, events: int) -> int:
    """Handles up to so many events, and says why it stopped.

    If it `pauses`, it stops after an arrival or a failure, before any machine chooses.
    """
    outcome = _loop(world, floor, until, pauses, events)
    take_stock(world, floor, LATEST)
    return outcome


@inlined
def _loop(world: World, floor: Floor, until: int, pauses: bool, events: int) -> int:
    clock, count = floor.clock[0], len(floor.stations)
    for _ in range(events):
        tick, source = next_event(floor.agenda)
        if tick > clock.now:
            if clock.disturbed:
                clock.disturbed = False
                if pauses:
                    return DISTURBED
            while clock.awake:
                clock.awake -= 1
                _serve(world, floor, floor.awake[clock.awake])
            if clock.left == world.terms[0].jobs:
                return ENDED
            tick, source = next_event(floor.agenda)
            if tick > until:
                clock.now = max(clock.now, until)
                return REACHED if tick < FAR else OVERLOADED
            clock.now = tick
        if clock.logged == len(floor.log):
            return LOG_FULL
        if source < count:
            station = floor.stations[source]
            if station.acts_at <= station.fails_at:
                _act(world, floor, station, source)
                continue
            fail(world, floor, source)
            clock.disturbed = True
            if clock.log_to:
                _log(floor, NONE, source, tick, station.repaired_at)
            if station.restarts > _MOST_RESTARTS:
                return OVERLOADED
        elif source == count:
            _deliver(world, floor)
        elif clock.present >= clock.most_present:
            return OVERLOADED
        elif clock.present == len(floor.orders):
            return ORDERS_FULL
        else:
            _admit(world, floor)
    return BUSY


@inlined
def _admit(world: World, floor: Floor) -> None:
    terms, clock = world.terms[0], floor.clock[0]
    slot = clock.free_slot
    if slot == NONE:
        slot = clock.slots_used
        clock.slots_used += 1
    else:
        clock.free_slot = floor.orders[slot].behind
    order = floor.orders[slot]
    draw_order(world, floor, slot)
    order.ready = clock.now
    route(world, floor, order)
    join(world, floor, slot)
    count_presence(world, floor)
    floor.ordered[order.product] += 1
    clock.present += 1
    clock.arrived += 1
    clock.disturbed = True
    if clock.arrived in (terms.warm_up, terms.jobs):
        take_stock(world, floor, WARM if clock.arrived == terms.warm_up else LAST_ARRIVAL)
    if clock.arrived >= terms.initial_jobs:
        clock.next_arrival += terms.interarrival * exponential(floor.streams[ARRIVALS])
    tick = ticks(clock.next_arrival, 0) if clock.arrived < terms.jobs else FAR
    book(floor.agenda, len(floor.stations) + 1, tick)


@inlined
def _serve(world: World, floor: Floor, at: int) -> None:
    """A free machine takes its next operation, or sleeps until it can work."""
    now, station = floor.clock[0].now, floor.stations[at]
    station.awake = False
    if station.holds != NONE or station.first == NONE:
        return
    work = worked(world, station, at, max(now, station.repaired_at))
    opens = tick_with(world, station, at, work)
    if opens > now:
        station.acts_at = opens
    else:
        slot = take(world, floor, station)
        if slot == NONE:
            return
        order = floor.orders[slot]
        step, setup = floor.steps[order.step], changeover(world, station, order)
        station.changeovers += setup
        if station.planned != NONE:
            # It knew what was coming, and has been changing over since it was free.
            idle_from = max(station.free_since, station.repaired_at)
            setup = max(0, setup - work + worked(world, station, at, idle_from))
            station.planned = step.followed_by
        order.place, step.mode = HELD, order.mode
        station.holds, station.since, station.setup_left = slot, now, setup
        station.duration, station.begun, station.restarts = order.duration, False, 0
        station.setup_row = world.modes[order.mode].setup_row
        time_held(world, station, at, step)
    rebook(floor, station, at)


@inlined
def _act(world: World, floor: Floor, station: Record, at: int) -> None:
    """It ends its operation, if it holds one, and looks for the next."""
    clock, slot = floor.clock[0], station.holds
    station.acts_at, station.holds = FAR, NONE
    rebook(floor, station, at)
    wake(floor, at)
    if slot == NONE:
        return
    order = floor.orders[slot]
    step = floor.steps[order.step]
    station.processed += station.duration
    station.free_since = clock.now
    clock.operations += 1
    if step.start < clock.log_to and clock.now > clock.log_from:
        entry = floor.log[clock.logged]
        entry.product, entry.release, entry.due = order.product, order.release, order.due
        entry.task, entry.duration = step.task, order.duration
        _log(floor, order.number, at, step.start, clock.now)
    if order.step == order.last_step:
        _leave(world, floor, slot)
        return
    order.work_left -= step.time
    order.step += 1
    to = route(world, floor, order)
    order.ready = clock.now
    if len(floor.vehicles) and to != at:
        order.ready = _carry(world, floor, at, to, step.trip)
    order.ready += world.tasks[step.task].lag
    if order.ready == clock.now:
        join(world, floor, slot)
    else:
        order.place = MOVING
        heap.push(floor.moving, clock.moving, order.ready, slot)
        clock.moving += 1
        book(floor.agenda, len(floor.stations), floor.moving[0].key)


@inlined
def _carry(world: World, floor: Floor, origin: int, to: int, trip: int) -> int:
    """Books the vehicle that can be there first, and returns when it delivers."""
    chosen, soonest = 0, 2 * FAR
    for index in range(len(floor.vehicles)):
        vehicle = floor.vehicles[index]
        there = max(vehicle.free_at, floor.clock[0].now)
        there += world.terms[0].empty_trip * (vehicle.machine != origin)
        if there < soonest:
            chosen, soonest = index, there
    floor.vehicles[chosen].free_at, floor.vehicles[chosen].machine = soonest + trip, to
    return soonest + trip


@inlined
def _deliver(world: World, floor: Floor) -> None:
    clock = floor.clock[0]
    join(world, floor, floor.moving[0].item)
    heap.remove(floor.moving, clock.moving, 0)
    clock.moving -= 1
    book(floor.agenda, len(floor.stations), floor.moving[0].key if clock.moving else FAR)


@inlined
def _leave(world: World, floor: Floor, slot: int) -> None:
    clock, order = floor.clock[0], floor.orders[slot]
    flow_time, tardiness = clock.now - order.release, order.weight * max(0, clock.now - order.due)
    clock.all_flow_time += flow_time
    clock.all_tardiness += tardiness
    if clock.left >= world.terms[0].warm_up:
        clock.flow_time += flow_time
        clock.tardiness += tardiness
        clock.late += clock.now > order.due
    count_presence(world, floor)
    clock.present -= 1
    clock.left += 1
    order.place, order.behind, clock.free_slot = GONE, clock.free_slot, slot


@inlined
def _log(floor: Floor, number: int, at: int, start: int, end: int) -> None:
    entry = floor.log[floor.clock[0].logged]
    entry.number, entry.machine, entry.start, entry.end = number, at, start, end
    floor.clock[0].logged += 1
