"""Parts of a replication as ordinary shops: a stretch that has run, or the work still to start."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np

from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.flatten import owners_of_modes
from workbench.engine.jit import Array
from workbench.model.errors import InputError
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Job, MachineState, Mode, Operation, Shop
from workbench.simulation.building import world_of
from workbench.simulation.layout import NONE
from workbench.simulation.replanning import Replanner
from workbench.simulation.replication import Simulation
from workbench.simulation.scenario import Scenario, all_products, catalogue_of

_catalogue_of = lru_cache(maxsize=4)(catalogue_of)


def watch(simulation: Simulation, begin: int, end: int) -> None:
    """Has a fresh simulation log what runs in [begin, end), and end once that is over."""
    simulation.floor.clock["log_from"], simulation.floor.clock["log_to"] = begin, end


def stretch_of(simulation: Simulation) -> tuple[Shop, Schedule]:
    """What a watched simulation has logged. Failures are downtime, and orders lack other steps."""
    floor, catalogue = simulation.floor, _catalogue_of(simulation.scenario)
    log = floor.log[: floor.clock["logged"][0]]
    done = log[log["number"] != NONE]
    if not len(done):
        ended = f"The replication ends at tick {simulation.now:,}. " * (
            not floor.clock["present"][0]
        )
        raise InputError(f"No machine works in this stretch. {ended}Choose another.")
    begin = int(done["start"].min())
    failures = log[(log["number"] == NONE) & (log["end"] > begin)]
    down = defaultdict(list)
    for at, *span in failures[["machine", "start", "end"]].tolist():
        down[at].append(tuple(span))
    done = done[np.argsort(done["number"], kind="stable")]
    routes = np.split(done, np.flatnonzero(np.diff(done["number"])) + 1)
    jobs, placements = [], []
    for route in routes:
        jobs.append(job := _job_of(simulation, catalogue, route))
        for operation, span in zip(job.operations, route[["start", "end"]].tolist(), strict=True):
            placements.append(Placement(job.id, operation.id, operation.modes[0].machine, *span))
    machines = [replace(each, down=tuple(down[at])) for at, each in enumerate(catalogue.machines)]
    shop = replace(catalogue, now=begin, machines=tuple(machines), jobs=tuple(jobs))
    return shop, Schedule(tuple(placements), start=shop.start, time_unit=shop.time_unit)


def _job_of(simulation: Simulation, catalogue: Shop, route: Array) -> Job:
    number, kind, release, due = route[0].tolist()[:4]
    product, first = catalogue.jobs[kind], simulation.world.products["first"][kind]
    operations = tuple(
        replace(
            product.operations[task - first],
            modes=(Mode(machine=catalogue.machines[at].id, duration=duration),),
        )
        for task, at, duration in route[["task", "machine", "duration"]].tolist()
    )
    return replace(
        product,
        id=f"J{number + 1}",
        release=release,
        due=None if due == NEVER else due,
        info={"Product": product.id},
        operations=operations,
    )


def shop_to_plan(planner: Replanner) -> Shop:
    """`planner.flat` as a shop, with the same orders, operations and modes in the same order."""
    simulation, flat = planner.simulation, planner.flat
    catalogue, now = _catalogue_of(simulation.scenario), simulation.now
    families = _families_by_row(simulation.scenario)
    machines = [
        replace(machine, state=MachineState(family=families.get(row), ready=free))
        for machine, (row, free) in zip(
            catalogue.machines, flat.machines[["setup_row", "free"]].tolist(), strict=True
        )
    ]
    slots = planner.steps[flat.jobs["first"]] // simulation.world.terms["width"][0]
    products = simulation.floor.orders["product"][slots].tolist()
    jobs = [
        Job(
            id=str(number),
            family=catalogue.jobs[product].family,
            release=int(flat.operations["release"][first]),
            due=None if due == NEVER else due,
            weight=weight,
            operations=tuple(_operation_of(flat, catalogue, op) for op in range(first, last + 1)),
        )
        for number, (product, (_, due, weight, first, last)) in enumerate(
            zip(products, flat.jobs.tolist(), strict=True)
        )
    ]
    return replace(catalogue, now=now, machines=tuple(machines), jobs=tuple(jobs))


def _operation_of(flat: FlatShop, catalogue: Shop, op: int) -> Operation:
    operation = flat.operations[op]
    modes = flat.modes[operation["modes_from"] : operation["modes_to"]]
    return Operation(
        id=str(op),
        modes=tuple(
            Mode(machine=catalogue.machines[at].id, duration=duration)
            for at, duration in modes[["machine", "duration"]].tolist()
        ),
        lag=0 if operation["ends_job"] else int(operation["lag"]),
        pausable=bool(operation["pausable"]),
    )


@lru_cache(maxsize=4)
def _families_by_row(scenario: Scenario) -> dict[int, str | None]:
    """The family that each row of the changeover table stands for."""
    world, products = world_of(scenario), all_products(scenario)
    tasks = np.repeat(np.arange(len(products)), world.products["count"])
    owners = tasks[owners_of_modes(world.tasks)]
    listed = world.modes["setup_column"] > 0
    rows = zip(world.modes["setup_row"][listed].tolist(), owners[listed].tolist(), strict=True)
    return {row: products[owner].family for row, owner in rows}
