"""From a scenario to the arrays of a replication."""

import math
from functools import lru_cache

import numpy as np

from workbench.engine import heap
from workbench.engine.arrays import NEVER
from workbench.engine.flatten import flatten, owners_of_modes
from workbench.engine.jit import Array
from workbench.simulation import layout
from workbench.simulation.agenda import new_agenda
from workbench.simulation.distribution import Distribution
from workbench.simulation.layout import FAR, NONE, Floor, World
from workbench.simulation.rule import Waiting
from workbench.simulation.scenario import (
    Scenario,
    all_products,
    catalogue_of,
    failures_of,
    usual_time,
)

WAITING = np.dtype([(name, "f8") for name in Waiting._fields], align=True)

BINS = 200
"""Of the curve of work in process."""

_FIRST_SLOTS = 32
_MOST_STEPS_PRESENT = 2_000_000
"""About 80 MB for each replication under way."""


@lru_cache(maxsize=128)
def world_of(scenario: Scenario) -> World:
    flat, products = flatten(catalogue_of(scenario)), all_products(scenario)
    steps = [step for product in products for step in product.steps]
    tasks = np.zeros(len(steps), layout.TASK)
    tasks["time"] = [_law(step.time, whole=True) for step in steps]
    for name in ("lag", "modes_from", "modes_to", "pausable"):
        tasks[name] = flat.operations[name]
    usual = np.array([usual_time(step) for step in steps])
    flat.modes["duration"] -= usual[owners_of_modes(flat.operations)]
    rows = [
        (
            each.weight,
            NEVER if each.due_in is None else each.due_in,
            at,
            len(each.steps),
            each.shuffled,
        )
        for each, at in zip(products, flat.jobs["first"].tolist(), strict=True)
    ]
    first_mix = scenario.mix or [1] * len(scenario.products)
    mixes = np.cumsum([first_mix, *(change.mix for change in scenario.mix_changes)], axis=1)
    return World(
        terms=_terms(scenario),
        products=np.array(rows, layout.PRODUCT),
        tasks=tasks,
        modes=flat.modes,
        machines=flat.machines,
        setups=flat.setups,
        calendars=flat.calendars,
        mixes=mixes / mixes[:, -1:],
        mix_ends=np.array([*(change.at for change in scenario.mix_changes), NEVER], np.int64),
    )


def new_floor(scenario: Scenario, seeds: np.random.SeedSequence) -> Floor:
    """The first event of each source is drawn here, and the later ones by the kernel."""
    floor = twin_of(_empty_floor(scenario))
    floor.streams[:, 0] = seeds.generate_state(len(floor.streams), np.uint64)
    firsts = np.random.default_rng(seeds.spawn(1)[0]).exponential(size=len(floor.stations) + 1)
    mtbf = floor.stations["mtbf"]
    floor.stations["fails_at"] = np.where(mtbf, np.ceil(mtbf * firsts[1:]), FAR)
    opens_with_work = scenario.initial_jobs or scenario.initial_products
    floor.clock["next_arrival"] = arrival = (
        0 if opens_with_work else scenario.interarrival * firsts[0]
    )
    agenda = new_agenda([*floor.stations["fails_at"].tolist(), FAR, int(arrival + 0.5)])
    return floor._replace(agenda=agenda)


@lru_cache(maxsize=128)
def _empty_floor(scenario: Scenario) -> Floor:
    world = world_of(scenario)
    count, terms = len(scenario.machines), world.terms[0]
    stations = np.zeros(count, layout.STATION)
    failures = [failures_of(scenario, machine) for machine in scenario.machines]
    stations["mtbf"], stations["mttr"] = np.transpose(failures)
    stations[["first", "last", "planned", "holds"]] = NONE
    stations["acts_at"], stations["latest_start"] = FAR, NEVER
    stations["setup_row"] = world.machines["setup_row"]
    stations["stretch"] = world.machines["first_stretch"]
    stations["always"] = [machine.calendar is None for machine in scenario.machines]
    clock = np.zeros(1, layout.CLOCK)
    clock["free_slot"], clock["most_present"] = NONE, _most_present(world)
    return Floor(
        clock=clock,
        agenda=new_agenda([FAR]),
        stations=stations,
        awake=np.zeros(count + 1, np.uint32),
        orders=np.zeros(_FIRST_SLOTS, layout.ORDER),
        steps=np.zeros(_FIRST_SLOTS * terms["width"], layout.STEP),
        moving=np.zeros(_FIRST_SLOTS, heap.ENTRY),
        vehicles=np.zeros(scenario.vehicles.count if scenario.vehicles else 0, layout.VEHICLE),
        streams=np.zeros((layout.FAILURES + count, 1), np.uint64),
        waiting=np.zeros(1, WAITING),
        parameters=np.zeros(1),
        ordered=np.zeros(len(world.products), np.int64),
        moments=np.zeros(3, layout.MOMENT),
        stocks=np.zeros((3, count), layout.STOCK),
        curve=np.zeros(BINS),
        log=np.zeros(1, layout.ENTRY),
    )


def doubled(floor: Floor, *names: str) -> Floor:
    """With twice the room in the arrays of those names."""
    larger = {}
    for name in names:
        old = getattr(floor, name)
        content = old.view(np.uint8)
        larger[name] = np.concatenate([content, np.zeros_like(content)]).view(old.dtype)
    return floor._replace(**larger)


def twin_of(floor: Floor) -> Floor:
    # As bytes: numpy copies records field by field, which takes many times as long.
    return Floor(*(each.view(np.uint8).copy().view(each.dtype) for each in floor))


def _terms(scenario: Scenario) -> Array:
    terms, vehicles = np.zeros(1, layout.TERMS), scenario.vehicles
    if scenario.due_factor:
        terms["due_factor"], terms["has_due_factor"] = _law(scenario.due_factor, whole=False), True
    if vehicles:
        terms["trip"], terms["empty_trip"] = _law(vehicles.trip, whole=True), vehicles.empty_trip
        terms["usual_trip"] = round(vehicles.trip.mean) + vehicles.empty_trip
    initial = max(scenario.initial_jobs, len(scenario.initial_products))
    terms["initial_jobs"], terms["initial_products"] = initial, len(scenario.initial_products)
    terms["jobs"], terms["warm_up"] = initial + scenario.jobs, initial + scenario.warm_up
    terms["interarrival"] = scenario.interarrival
    terms["width"] = max(len(product.steps) for product in all_products(scenario))
    terms["bin_ticks"] = int(scenario.jobs * scenario.interarrival / BINS) + 1
    return terms


def _law(distribution: Distribution, whole: bool) -> tuple[int, float, float]:
    first, last = distribution.numbers[0], distribution.numbers[-1]
    match distribution.kind:
        case "uniform":
            # After rounding, the two ends are as likely as the ticks between them.
            margin = 0.5 if whole and first.is_integer() and last.is_integer() else 0
            return layout.UNIFORM, first - margin, last - first + 2 * margin
        case "exponential":
            return layout.EXPONENTIAL, first, 0
        case "normal":
            return layout.NORMAL, first, last
        case "lognormal":
            variance = math.log1p((last / first) ** 2)
            return layout.LOGNORMAL, math.log(first) - variance / 2, math.sqrt(variance)
    return layout.FIXED, first, 0


def _most_present(world: World) -> int:
    """More orders than a shop holds that keeps up with its arrivals."""
    terms = world.terms[0]
    longest_lags = np.add.reduceat(world.tasks["lag"], world.products["first"]).max()
    on_their_way = 2 * longest_lags / terms["interarrival"]
    usual = max(2000, 100 * len(world.machines)) + terms["initial_jobs"] + on_their_way
    return int(min(usual, _MOST_STEPS_PRESENT // terms["width"]))
