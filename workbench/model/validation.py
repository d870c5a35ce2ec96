"""Checks that the parts of a shop fit together: names, references, cycles and weekly windows."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from workbench.model.errors import MOST_FAULTS_SHOWN, Fault, Location, suggestion
from workbench.model.fields import DAYS, SECONDS_PER_DAY, SECONDS_PER_TICK, SECONDS_PER_WEEK
from workbench.model.limits import MOST_MACHINES, MOST_OPERATIONS, MOST_YEARS_AHEAD

if TYPE_CHECKING:
    from workbench.model.shop import Job, Shop, Window


def faults_of(shop: Shop) -> list[Fault]:
    if too_large := list(_size_faults(shop)):
        return too_large
    return [
        *_machine_faults(shop),
        *_job_faults(shop),
        *_window_faults(shop),
        *_tariff_faults(shop),
    ]


def jobs_in_assembly_order(shop: Shop) -> list[Job]:
    """The jobs, each after all that it waits for."""
    by_id = {job.id: job for job in shop.jobs}
    graph = {job.id: job.after for job in shop.jobs}
    return [by_id[name] for name in TopologicalSorter(graph).static_order() if name in by_id]


class _Names:
    """Known names. Looking for the nearest is slow, so only the first strangers get that."""

    def __init__(self, noun: str, known: Collection[str]) -> None:
        self.noun, self.known = noun, known
        self._nearest = cache(lambda name: suggestion(name, known))

    def unknown(self, name: str, place: str, location: Location) -> Fault:
        affordable = self._nearest.cache_info().currsize < MOST_FAULTS_SHOWN
        cure = self._nearest(name) if affordable else "Add it, or correct the name."
        return Fault(place, f'there is no {self.noun} "{name}".', cure, location)


def _size_faults(shop: Shop) -> Iterator[Fault]:
    operations = sum(len(job.operations) for job in shop.jobs)
    for noun, count, most in (
        ("operations", operations, MOST_OPERATIONS),
        ("machines", len(shop.machines), MOST_MACHINES),
    ):
        if count > most:
            yield Fault("", f"The shop has {count:,} {noun}.", f"Split it: the limit is {most:,}.")


def _repeats(names: Iterable[str]) -> Iterator[tuple[int, str]]:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            yield index, name
        seen.add(name)


def _machine_faults(shop: Shop) -> Iterator[Fault]:
    for index, name in _repeats(machine.id for machine in shop.machines):
        cure = "Give each machine its own id."
        yield Fault(f"machine {name}", "it is listed twice.", cure, ("machines", index, "id"))
    calendars = _Names("calendar", shop.calendars)
    farthest = (
        MOST_YEARS_AHEAD * 366 * SECONDS_PER_DAY // SECONDS_PER_TICK[shop.time_unit or "hour"]
    )
    for index, machine in enumerate(shop.machines):
        if machine.calendar is None:
            continue
        place, location = f"machine {machine.id}", ("machines", index)
        if machine.calendar not in shop.calendars:
            yield calendars.unknown(machine.calendar, place, (*location, "calendar"))
        for key, intervals in (("down", machine.down), ("overtime", machine.overtime)):
            for position, (begin, _) in enumerate(intervals):
                if begin > farthest:
                    problem = f"it begins more than {MOST_YEARS_AHEAD} years after the start."
                    here = (*location, key, position)
                    yield Fault(f"{place}, {key}", problem, "Correct or remove it.", here)


def _job_faults(shop: Shop) -> Iterator[Fault]:
    for index, name in _repeats(job.id for job in shop.jobs):
        cure = "Give each order its own id."
        yield Fault(f"order {name}", "it is listed twice.", cure, ("jobs", index, "id"))
    index_of = {job.id: index for index, job in enumerate(shop.jobs)}
    orders = _Names("order", index_of)
    machines = _Names("machine", dict.fromkeys(machine.id for machine in shop.machines))
    for index, job in enumerate(shop.jobs):
        for name in job.after:
            if name not in index_of:
                yield orders.unknown(name, f"order {job.id}, after", ("jobs", index, "after"))
        yield from _operation_faults(job, ("jobs", index, "operations"), machines)
    try:
        TopologicalSorter({job.id: job.after for job in shop.jobs if job.after}).prepare()
    except CycleError as error:
        first, *others = reversed(error.args[1])
        chain = ", which waits for ".join(others)
        problem = f"orders wait for each other in a cycle: {first} waits for {chain}."
        cure = 'Remove one of these from "after".'
        yield Fault(f"order {first}", problem, cure, ("jobs", index_of[first], "after"))


def _operation_faults(job: Job, location: Location, machines: _Names) -> Iterator[Fault]:
    for index, name in _repeats(operation.id for operation in job.operations):
        cure = "Give each operation of an order its own id."
        place = f"order {job.id}, operation {name}"
        yield Fault(place, "it is listed twice.", cure, (*location, index, "id"))
    for index, operation in enumerate(job.operations):
        place = f"order {job.id}, operation {operation.id}"
        eligible: dict[str, None] = {}
        for position, mode in enumerate(operation.modes):
            if mode.machine in eligible or mode.machine not in machines.known:
                here = (*location, index, "modes", position, "machine")
                twice = Fault(place, f'"{mode.machine}" is given twice.', "Keep one.", here)
                yield (
                    twice
                    if mode.machine in eligible
                    else machines.unknown(mode.machine, place, here)
                )
            eligible[mode.machine] = None
        if operation.pin and operation.pin.machine not in eligible:
            problem = f'it is pinned to "{operation.pin.machine}", which cannot do it.'
            cure = f"Pin it to {' or '.join(eligible)}, or remove the pin."
            yield Fault(place, problem, cure, (*location, index, "pin", "machine"))


def _window_faults(shop: Shop) -> Iterator[Fault]:
    if not shop.calendars and not shop.tariff:
        return
    if shop.start is None or shop.time_unit is None:
        missing = "start" if shop.start is None else "time_unit"
        cure = 'Give both, like "start": "2027-01-04T06:00" and "time_unit": "minute".'
        yield Fault(missing, "shifts and tariffs need a start and a time unit.", cure, (missing,))
        return
    lists: list[tuple[str, Location, tuple[Window, ...]]] = [("tariff", ("tariff",), shop.tariff)]
    lists += [(f"calendar {n}", ("calendars", n), windows) for n, windows in shop.calendars.items()]
    tick, past_the_hour = (
        SECONDS_PER_TICK[shop.time_unit],
        shop.start.minute * 60 + shop.start.second,
    )
    for place, location, windows in lists:
        for index, window in enumerate(windows):
            for key, text in (("from", window.opens), ("to", window.closes)):
                if (int(text[3:]) * 60 - past_the_hour) % tick:
                    problem = f"{text} falls between two ticks of one {shop.time_unit}."
                    cure = "Use a finer time unit, or move this time or the shop's start."
                    yield Fault(place, problem, cure, (*location, index, key))


def _tariff_faults(shop: Shop) -> Iterator[Fault]:
    if not shop.tariff:
        return
    spans = sorted(
        (begin % SECONDS_PER_WEEK, end - begin, index)
        for index, window in enumerate(shop.tariff)
        for begin, end in window.seconds_from_monday()
    )
    first_begin, _, first_index = spans[0]
    covered = first_begin
    for begin, length, index in [*spans, (first_begin + SECONDS_PER_WEEK, 0, first_index)]:
        if begin != covered:
            since = _weekday_and_time(min(begin, covered))
            problem = f"{'no price holds' if begin > covered else 'two prices hold'} from {since}."
            cure = "Its windows must cover the week exactly once."
            yield Fault("tariff", problem, cure, ("tariff", index, "from"))
            return
        covered += length


def _weekday_and_time(seconds: int) -> str:
    day, rest = divmod(seconds % SECONDS_PER_WEEK, SECONDS_PER_DAY)
    return f"{DAYS[day].title()} {rest // 3600:02}:{rest // 60 % 60:02}"
