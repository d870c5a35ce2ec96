"""Finds the one layout that a benchmark file fits, and makes a shop of it."""

from collections.abc import Callable
from typing import NamedTuple

from workbench.formats.benchmark import layouts
from workbench.formats.benchmark.layouts import Reading
from workbench.formats.benchmark.lines import Body, body_of
from workbench.formats.notices import OnNotice
from workbench.formats.size import refuse_too_many
from workbench.model.errors import Fault, InputError
from workbench.model.shop import Shop


class Dialect(NamedTuple):
    title: str
    read: Callable[[Body], Reading]


DIALECTS = {
    "fjs": Dialect("a flexible job shop", layouts.flexible),
    "fjs0": Dialect("a flexible job shop with machines from 0", layouts.flexible_from_zero),
    "orlib": Dialect("an OR-Library job shop", layouts.or_library),
    "taillard": Dialect("Taillard's tables", layouts.taillard),
}


def parse_benchmark(text: str, name: str, dialect: str | None, on_notice: OnNotice) -> Shop:
    body = body_of(text)
    reading = _only_reading(body, [dialect] if dialect else _candidates(body))
    if body.title and not body.labels:
        on_notice(f'the text above the header was passed over: "{body.title[0][:60]}".')
    for notice in reading.notices:
        on_notice(notice)
    routings = [routing.operations for routing in reading.routings]
    refuse_too_many(sum(map(len, routings)))
    return plain_shop(name, body.machines, routings, reading.first_machine)


def plain_shop(
    name: str, machines: int, routings: list[list[layouts.Modes]], first_machine: int = 0
) -> Shop:
    """A shop of nothing but routings, with jobs J1..., operations 1... and machines M1..."""
    ids = {first_machine + index: f"M{index + 1}" for index in range(machines)}
    jobs = [
        {
            "id": f"J{job}",
            "operations": [
                {"id": str(step), "modes": [{"machine": ids[m], "duration": d} for m, d in modes]}
                for step, modes in enumerate(routing, 1)
            ],
        }
        for job, routing in enumerate(routings, 1)
    ]
    # A file's name may hold bytes that are no text.
    name = name.encode(errors="replace").decode()
    return Shop.from_dict(
        {"name": name, "machines": [{"id": known} for known in ids.values()], "jobs": jobs}
    )


def _candidates(body: Body) -> list[str]:
    if body.labels:
        return ["taillard"]
    if body.header_size == 3:
        return ["fjs"]
    two_tables = len(body.lines) == 2 * body.jobs
    return ["fjs", "orlib", "taillard"] if two_tables else ["fjs", "orlib"]


def _only_reading(body: Body, dialects: list[str]) -> Reading:
    if len(dialects) == 1:
        return DIALECTS[dialects[0]].read(body)
    readings: dict[str, Reading] = {}
    faults: dict[str, Fault] = {}
    for dialect in dialects:
        try:
            readings[dialect] = DIALECTS[dialect].read(body)
        except InputError as error:
            faults[dialect] = error.faults[0]
    if not readings:
        raise InputError(_telling(faults, body))
    if len(readings) > 1:
        titles = " and as ".join(DIALECTS[dialect].title for dialect in readings)
        options = " or ".join(f"--format {dialect}" for dialect in readings)
        raise InputError(f"It can be read as {titles}. Say which, with {options}.")
    return next(iter(readings.values()))


def _telling(faults: dict[str, Fault], body: Body) -> list[Fault]:
    """A layout that fails at the very first job is hardly the one that was meant."""
    first_job = f"line {body.lines[0].number}" if body.lines else None
    likely = {dialect: fault for dialect, fault in faults.items() if fault.place != first_job}
    told = []
    for dialect, fault in (likely or faults).items():
        place = ", ".join(filter(None, (f"read as {DIALECTS[dialect].title}", fault.place)))
        told.append(Fault(place, fault.problem, fault.cure))
    return told
