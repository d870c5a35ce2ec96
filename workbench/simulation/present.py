"""Kernels between a replication and a plan: the work still to start as a flat shop, and back."""

from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.jit import Array, kernel
from workbench.simulation.layout import GONE, HELD, NONE, QUEUED, Floor, World
from workbench.simulation.queues import join, route
from workbench.simulation.stations import free_at


@kernel
def describe(world: World, floor: Floor, flat: FlatShop, steps: Array) -> tuple[int, int, int]:
    """Fills `flat` and each operation's step. Returns the numbers of jobs, operations and modes.

    What a machine holds stays there, and shows only in when that machine and that order are free.
    """
    now, trip = floor.clock[0].now, world.terms[0].usual_trip
    for at in range(len(floor.stations)):
        machine, station = flat.machines[at], floor.stations[at]
        machine.free, machine.setup_row = free_at(station, now), station.setup_row
    jobs = operations = modes = links = 0
    for slot in range(floor.clock[0].slots_used):
        order = floor.orders[slot]
        first, ready = order.step, max(now, order.ready)
        if order.place == HELD:
            held = floor.steps[first]
            first, ready = first + 1, held.end + trip + world.tasks[held.task].lag
        if order.place == GONE or first > order.last_step:
            continue
        job = flat.jobs[jobs]
        job.release, job.due, job.weight = order.release, order.due, order.weight
        job.first, job.last = operations, operations + order.last_step - first
        for index in range(first, order.last_step + 1):
            step, operation = floor.steps[index], flat.operations[operations]
            task, steps[operations] = world.tasks[step.task], index
            operation.job, operation.release, operation.lag = jobs, ready, task.lag + trip
            operation.pausable, operation.ends_job = task.pausable, index == order.last_step
            operation.modes_from, operation.before_from = modes, links
            for each in range(task.modes_from, task.modes_to):
                flat.modes[modes] = world.modes[each]
                flat.modes[modes].duration += step.time
                flat.modes[modes].latest_start = NEVER
                modes += 1
            flat.links[links] = operations - 1
            links += index > first
            operation.after_from, flat.links[links] = links, operations + 1
            links += index < order.last_step
            operation.modes_to, operation.after_to = modes, links
            operations += 1
        jobs += 1
    return jobs, operations, modes


@kernel
def follow(
    world: World, floor: Floor, flat: FlatShop, steps: Array, plan: Solution, by_start: Array
) -> None:
    """Each machine will take its operations in the plan's order, each as soon as it can."""
    for station in floor.stations:
        station.first = station.last = station.planned = NONE
        station.queued_work, station.free_since = 0, floor.clock[0].now
    for place in range(len(by_start) - 1, -1, -1):
        op = by_start[place]
        step, station = floor.steps[steps[op]], floor.stations[flat.modes[plan.modes[op]].machine]
        choice = plan.modes[op] - flat.operations[op].modes_from
        step.mode, step.start = world.tasks[step.task].modes_from + choice, plan.starts[op]
        step.followed_by, station.planned = station.planned, steps[op]
    for slot in range(floor.clock[0].slots_used):
        order = floor.orders[slot]
        if order.place != GONE and order.place != HELD:
            route(world, floor, order)
        if order.place == QUEUED:
            join(world, floor, slot)
