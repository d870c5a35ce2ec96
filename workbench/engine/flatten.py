"""From a shop to flat arrays, and between schedules and solutions."""

from collections import defaultdict
from functools import cache
from typing import Any

import numpy as np

from workbench.engine.arrays import JOB, MACHINE, MODE, NEVER, OPERATION, FlatShop, Solution
from workbench.engine.calendar_tables import Hours, build_calendars
from workbench.engine.jit import Array
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Machine, Mode, Shop, hours_per_tick, operations_of
from workbench.model.validation import jobs_in_assembly_order


def flatten(shop: Shop) -> FlatShop:
    """For a shop that has passed `earliest_times`. Modes that can never be used are left out."""
    machines = np.zeros(len(shop.machines), MACHINE)
    calendars, hours = build_calendars(shop, machines)
    machines["idle_rate"] = [machine.idle_power * hours_per_tick(shop) for machine in shop.machines]
    setups = _Setups(shop)
    jobs = _jobs(shop)
    operations, modes = _operations_and_modes(shop, hours, setups)
    links = _link(shop, jobs, operations)
    _apply_history(shop, machines, hours, setups)
    _group_into_centres(machines, operations, modes)
    by_span = shop.idle_policy == "span"
    depth = {job.id: place for place, job in enumerate(jobs_in_assembly_order(shop))}
    order = np.argsort(np.array([depth[j.id] for j in shop.jobs])[operations["job"]], kind="stable")
    return FlatShop(
        operations, modes, jobs, machines, links, order, setups.table, calendars, by_span
    )


def schedule_of(shop: Shop, flat: FlatShop, solution: Solution) -> Schedule:
    names = [machine.id for machine in shop.machines]
    columns = (flat.modes["machine"][solution.modes], solution.starts, solution.ends)
    rows = zip(operations_of(shop), *(column.tolist() for column in columns), strict=True)
    return Schedule(
        tuple(Placement(job.id, op.id, names[at], start, end) for (job, op), at, start, end in rows)
    )


def solution_of(shop: Shop, flat: FlatShop, schedule: Schedule) -> Solution:
    """For a valid schedule."""
    index_of = {machine.id: index for index, machine in enumerate(shop.machines)}
    placed = {placement[:2]: placement for placement in schedule.operations}
    rows = [placed[job.id, operation.id] for job, operation in operations_of(shop)]
    machines = np.array([index_of[row.machine] for row in rows])
    modes = np.flatnonzero(flat.modes["machine"] == machines[owners_of_modes(flat.operations)])
    starts, ends = np.array([row[3:] for row in rows], np.int64).T
    return Solution(modes.astype(np.uint32), starts.copy(), ends.copy())


def owners_of_modes(operations: Array) -> Array:
    return np.repeat(np.arange(len(operations)), operations["modes_to"] - operations["modes_from"])


def least_per_operation(flat: FlatShop, per_mode: Array) -> Array:
    return np.minimum.reduceat(per_mode, flat.operations["modes_from"].astype(np.intp))


class _Setups:
    """Each machine's matrix covers only the families that it has changeovers for, from index 1."""

    def __init__(self, shop: Shop) -> None:
        in_use = {job.family for job in shop.jobs} | {
            m.state.family for m in shop.machines if m.state
        }
        self._indexes: list[dict[str | None, int]] = []
        entries: dict[int, int] = {}
        self._offsets, size = [], 0
        for machine in shop.machines:
            index: dict[str | None, int] = {}
            pairs = [
                (
                    index.setdefault(old, len(index) + 1),
                    index.setdefault(new, len(index) + 1),
                    ticks,
                )
                for old, row in machine.setups.items()
                for new, ticks in row.items()
                if ticks and old in in_use and new in in_use
            ]
            width = len(index) + 1
            entries |= {size + old * width + new: ticks for old, new, ticks in pairs}
            self._indexes.append(index)
            self._offsets.append(size)
            size += width * width
        self.table = np.zeros(size, np.int64)
        self.table[list(entries)] = list(entries.values())

    def row_and_column(self, machine: int, family: str | None) -> tuple[int, int]:
        index = self._indexes[machine]
        column = index.get(family, 0)
        return self._offsets[machine] + column * (len(index) + 1), column

    def between(self, machine: int, old: str | None, new: str | None) -> int:
        return self.table[
            self.row_and_column(machine, old)[0] + self.row_and_column(machine, new)[1]
        ]


def _jobs(shop: Shop) -> Array:
    rows, first = [], 0
    for job in shop.jobs:
        due = NEVER if job.due is None else job.due
        rows.append((job.release, due, job.weight, first, first + len(job.operations) - 1))
        first += len(job.operations)
    return np.array(rows, JOB)


def _operations_and_modes(shop: Shop, hours: list[Hours], setups: _Setups) -> tuple[Array, Array]:
    index_of = {machine.id: index for index, machine in enumerate(shop.machines)}
    tick_hours = hours_per_tick(shop)
    endless = [h.latest_start(1, pausable=True) == NEVER for h in hours]
    latest_start = cache(lambda machine, *need: hours[machine].latest_start(*need))
    row_and_column = cache(setups.row_and_column)
    operations: list[tuple[Any, ...]] = []
    modes: list[tuple[Any, ...]] = []
    for number, job in enumerate(shop.jobs):
        for operation in job.operations:
            pin, modes_from = operation.pinned_start, len(modes)
            history = pin is not None and pin < shop.now
            for mode in operation.allowed_modes:
                at = index_of[mode.machine]
                if pin is not None:
                    latest = pin
                elif mode.duration == 0 or (operation.pausable and endless[at]):
                    latest = NEVER
                else:
                    latest = latest_start(at, mode.duration, operation.pausable)
                if latest >= 0:
                    extra = _extra_energy(mode, shop.machines[at], tick_hours)
                    queues = mode.duration > 0 and not history
                    modes.append(
                        (mode.duration, latest, extra, *row_and_column(at, job.family), at, queues)
                    )
            release = max(job.release, shop.now) if pin is None else pin
            flags = (operation is job.operations[-1], operation.pausable, pin is not None, history)
            operations.append(
                (release, operation.lag, number, modes_from, len(modes), 0, 0, 0, *flags)
            )
    return np.array(operations, OPERATION), np.array(modes, MODE)


def _extra_energy(mode: Mode, machine: Machine, tick_hours: float) -> float:
    hours = mode.duration * tick_hours
    if mode.energy is not None and mode.duration:
        return mode.energy - machine.idle_power * hours
    return ((machine.power if mode.power is None else mode.power) - machine.idle_power) * hours


def _link(shop: Shop, jobs: Array, operations: Array) -> Array:
    """Lists, for each operation, those before it and then those after it."""
    last_of = dict(zip((job.id for job in shop.jobs), jobs["last"].tolist(), strict=True))
    assemblies = [
        (last_of[part], first)
        for job, first in zip(shop.jobs, jobs["first"].tolist(), strict=True)
        for part in dict.fromkeys(job.after)
    ]
    inner = np.flatnonzero(~operations["ends_job"])
    arcs = np.vstack([np.column_stack([inner, inner + 1]), np.reshape(assemblies, (-1, 2))])
    earlier, later = arcs.astype(np.int64).T
    sections = np.concatenate([2 * later, 2 * earlier + 1])
    edges = np.append(0, np.cumsum(np.bincount(sections, minlength=2 * len(operations))))
    operations["before_from"], operations["after_from"] = edges[:-1:2], edges[1::2]
    operations["after_to"] = edges[2::2]
    return np.concatenate([earlier, later])[np.argsort(sections, kind="stable")].astype(np.uint32)


def _apply_history(shop: Shop, machines: Array, hours: list[Hours], setups: _Setups) -> None:
    past = defaultdict(list)
    for job, operation in operations_of(shop):
        if operation.pin and operation.pin.start is not None and operation.pin.start < shop.now:
            (mode,) = operation.allowed_modes
            if mode.duration:
                past[mode.machine].append((operation.pin.start, mode.duration, job.family))
    machines["history_start"] = NEVER
    for index, machine in enumerate(shop.machines):
        record, family = machines[index], None
        for start, _, next_family in (history := sorted(past[machine.id])):
            record["history_setup"] += setups.between(index, family, next_family)
            record["history_start"] = min(record["history_start"], start)
            family = next_family
        if history:
            record["history_end"] = hours[index].end_of(*history[-1][:2])
        state = machine.state
        record["free"] = max(record["history_end"], shop.now, (state and state.ready) or 0)
        if state and state.family is not None:
            record["finished_setup"] = setups.between(index, family, state.family)
            family = state.family
        record["setup_row"] = setups.row_and_column(index, family)[0]


def _group_into_centres(machines: Array, operations: Array, modes: Array) -> None:
    """Joins machines that share an operation, whatever work centres the shop names."""
    firsts = modes["machine"][operations["modes_from"]][owners_of_modes(operations)]
    centre = np.arange(len(machines))
    while (centre[firsts] != centre[modes["machine"]]).any():
        np.minimum.at(centre, firsts, centre[modes["machine"]])
        np.minimum.at(centre, modes["machine"], centre[firsts])
        centre = centre[centre]
    machines["centre"] = centre
