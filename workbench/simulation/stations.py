"""A machine's time: its shifts, the operation that it holds, and its failures."""

from workbench.engine.jit import Record, helper, inlined
from workbench.engine.working_time import place, tick_after, work_before
from workbench.simulation.agenda import book
from workbench.simulation.drawing import exponential, ticks
from workbench.simulation.layout import FAILURES, NONE, Floor, World


@inlined
def worked(world: World, station: Record, at: int, tick: int) -> int:
    """The ticks of its shifts in [0, tick)."""
    if station.always:
        return tick
    work, station.stretch = work_before(world.calendars, world.machines[at], station.stretch, tick)
    return work


@inlined
def tick_with(world: World, station: Record, at: int, work: int) -> int:
    """The tick of its shifts that has `work` before it."""
    if station.always:
        return work
    return tick_after(world.calendars, world.machines[at], station.stretch, work)[0]


@inlined
def free_at(station: Record, now: int) -> int:
    return max(now, station.repaired_at) if station.holds == NONE else station.acts_at


@inlined
def rebook(floor: Floor, station: Record, at: int) -> None:
    book(floor.agenda, at, min(station.acts_at, station.fails_at))


@inlined
def wake(floor: Floor, at: int) -> None:
    """Has it choose, if it is free and has a queue. No processor foresees that: so no branch."""
    clock, station = floor.clock[0], floor.stations[at]
    wakes = (station.holds == NONE) & (station.first != NONE) & (not station.awake)
    station.awake |= wakes
    floor.awake[clock.awake] = at
    clock.awake += wakes


@inlined
def time_held(world: World, station: Record, at: int, step: Record) -> None:
    """Places what is left of the changeover and the operation, from `station.since` on."""
    if station.always:
        station.resumes = station.since + station.setup_left
        station.acts_at = station.resumes + station.duration
    else:
        work = worked(world, station, at, station.since) + station.setup_left
        pausable = world.tasks[step.task].pausable
        station.resumes, station.acts_at, _, _ = place(
            world.calendars, world.machines[at], station.stretch, station, pausable, work
        )
    if not station.begun:
        step.start = station.resumes
    step.end = station.acts_at


@inlined
def fail(world: World, floor: Floor, at: int) -> None:
    """An operation resumes after the repair. One that cannot pause begins again."""
    now, station, stream = floor.clock[0].now, floor.stations[at], floor.streams[FAILURES + at]
    station.repaired_at = now + ticks(station.mttr * exponential(stream), 1)
    station.fails_at = station.repaired_at + ticks(station.mtbf * exponential(stream), 1)
    if station.holds != NONE:
        step = floor.steps[floor.orders[station.holds].step]
        spent = _between(world, station, at, station.since, now)
        station.setup_left = max(0, station.setup_left - spent)
        done = _between(world, station, at, station.resumes, now)
        if done and world.tasks[step.task].pausable:
            station.begun = True
            station.duration -= done
            station.processed += done
        elif done:
            station.restarts += 1
        station.since = station.repaired_at
        time_held(world, station, at, step)
    rebook(floor, station, at)


@helper
def _between(world: World, station: Record, at: int, begin: int, end: int) -> int:
    return max(0, worked(world, station, at, end) - worked(world, station, at, begin))


@inlined
def count_presence(world: World, floor: Floor) -> None:
    """Call it before the number of orders present changes."""
    clock, width = floor.clock[0], world.terms[0].bin_ticks
    while clock.bins < len(floor.curve) and (clock.bins + 1) * width <= clock.now:
        rest = (clock.bins + 1) * width - clock.counted_to
        floor.curve[clock.bins] = clock.presence + clock.present * float(rest)
        clock.bins += 1
    clock.presence += clock.present * float(clock.now - clock.counted_to)
    clock.counted_to = clock.now


@helper
def take_stock(world: World, floor: Floor, moment: int) -> None:
    clock = floor.clock[0]
    count_presence(world, floor)
    floor.moments[moment].tick, floor.moments[moment].presence = clock.now, clock.presence
    for at in range(len(floor.stations)):
        station, stock = floor.stations[at], floor.stocks[moment, at]
        stock.processed, stock.changeovers = station.processed, station.changeovers
        stock.available = _between(world, station, at, 0, clock.now)
        if station.holds != NONE:
            stock.processed += _between(world, station, at, station.resumes, clock.now)
