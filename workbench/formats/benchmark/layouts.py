"""The layouts of benchmark files. Each reads a body, or raises InputError where it does not fit."""

from collections.abc import Iterator
from typing import NamedTuple

from workbench.formats.benchmark.lines import Body, Line, refusal
from workbench.model.errors import InputError

Modes = list[tuple[int, int]]
"""An operation: (machine, duration) for each machine that can do it."""


class Routing(NamedTuple):
    line: int
    operations: list[Modes]


class Reading(NamedTuple):
    routings: list[Routing]
    first_machine: int
    notices: tuple[str, ...] = ()


def flexible(body: Body) -> Reading:
    """A job is its count of operations, and for each the count of machines and their pairs."""
    routings = _flexible_routings(body)
    return _reading(body, routings, 0 if 0 in _machines_in(routings) else 1)


def flexible_from_zero(body: Body) -> Reading:
    return _reading(body, _flexible_routings(body), 0)


def or_library(body: Body) -> Reading:
    """A job is a line of (machine, duration) pairs."""
    lines = _unwrapped(body) or body.lines
    _expect_lines(lines, body.jobs, "jobs")
    routings = []
    for number, values in lines:
        if len(values) % 2:
            problem = f"its {len(values)} numbers do not make pairs of a machine and a duration."
            raise refusal(number, problem, "Add the missing number, or remove the extra one.")
        routings.append(Routing(number, [[pair] for pair in _pairs(values)]))
    used = _machines_in(routings)
    if body.machines in used and 0 not in used:
        return _reading(body, routings, 1, "its machines were taken to be numbered from 1.")
    return _reading(body, routings, 0, *_odd_job_out(body, routings))


def taillard(body: Body) -> Reading:
    """A table of durations, then a table of machines, each with a line for each job."""
    if body.labels and len(body.labels) < 2:
        missing = "Machines" if "times" in body.labels else "Times"
        raise InputError(f'It has no line "{missing}". Add it, with a row for each job below.')
    times_at, machines_at = body.labels.get("times", 0), body.labels.get("machines", body.jobs)
    split = max(times_at, machines_at)
    times, machines = body.lines[:split], body.lines[split:]
    if machines_at < times_at or (not body.labels and _machines_come_first(times, machines)):
        times, machines = machines, times
    _expect_lines(times, body.jobs, "rows of times")
    _expect_lines(machines, body.jobs, "rows of machines")
    for number, values in body.lines:
        if len(values) != body.machines:
            problem = f"it has {len(values)} numbers, for {body.machines} machines."
            raise refusal(number, problem, "Give one for each machine.")
    routings = [
        Routing(row.number, [[pair] for pair in zip(row.values, durations.values, strict=True)])
        for row, durations in zip(machines, times, strict=True)
    ]
    return _reading(body, routings, 0 if 0 in _machines_in(routings) else 1)


def _machines_come_first(first: list[Line], second: list[Line]) -> bool:
    """Tables without labels are published in both orders. Each row of machines names them all."""
    first_fits, second_fits = (
        all(
            len(set(row)) == len(row) and min(row) <= 1 and max(row) - min(row) < len(row)
            for _, row in table
        )
        for table in (first, second)
    )
    if first_fits == second_fits:
        raise InputError('Its tables cannot be told apart. Head them "Times" and "Machines".')
    return first_fits


def _flexible_routings(body: Body) -> list[Routing]:
    # With more lines than jobs, a job may run on over several. It still ends where a line does.
    wrapped = len(body.lines) > body.jobs
    lines = iter(body.lines)
    routings: list[Routing] = []
    for line in lines:
        if len(routings) == body.jobs:
            raise _left_over(line, body.jobs, "jobs")
        routings.append(_flexible_routing(line, lines if wrapped else iter(())))
    if len(routings) < body.jobs:
        raise _too_few(len(routings), body.jobs, "jobs")
    return routings


def _flexible_routing(line: Line, more: Iterator[Line]) -> Routing:
    values, position = list(line.values), 1
    operations: list[Modes] = []

    def take(count: int) -> list[int]:
        nonlocal position
        while len(values) < position + count:
            if (following := next(more, None)) is None:
                problem = f"the job ends within operation {len(operations) + 1} of {values[0]}."
                raise refusal(line.number, problem, "Add the missing numbers, or mend the counts.")
            values.extend(following.values)
        position += count
        return values[position - count : position]

    if not values[0]:
        raise refusal(line.number, "the job has no operations.", "Give it one, or remove it.")
    while len(operations) < values[0]:
        modes = _pairs(take(2 * take(1)[0]))
        if not modes or len(dict(modes)) < len(modes):
            what = "one machine twice" if modes else "no machine"
            problem = f"operation {len(operations) + 1} names {what}."
            raise refusal(line.number, problem, "Name each of its machines once.")
        operations.append(modes)
    if position < len(values):
        extra = " ".join(map(str, values[position : position + 6]))
        problem = f"numbers are left over after the job's {values[0]} operations: {extra}."
        raise refusal(line.number, problem, "Remove them, or mend the counts.")
    return Routing(line.number, operations)


def _unwrapped(body: Body) -> list[Line] | None:
    """Jobs that run on over several lines, if that makes each visit each machine once."""
    jobs: list[Line] = []
    for number, values in body.lines:
        if not jobs or len(jobs[-1].values) >= 2 * body.machines:
            jobs.append(Line(number, []))
        jobs[-1].values.extend(values)
    everywhere = list(range(body.machines))
    fits = len(jobs) == body.jobs and all(sorted(job.values[::2]) == everywhere for job in jobs)
    return jobs if fits else None


def _odd_job_out(body: Body, routings: list[Routing]) -> Iterator[str]:
    """Jobs may differ in length, but a single one that does is more likely damaged."""
    odd = [routing for routing in routings if len(routing.operations) != body.machines]
    if len(odd) == 1 and len(routings) > 2:
        yield (
            f"the job on line {odd[0].line} has {len(odd[0].operations)} operations, and every "
            f"other has {body.machines}. Check that the file is whole."
        )


def _reading(body: Body, routings: list[Routing], first: int, *notices: str) -> Reading:
    last = first + body.machines - 1
    for routing in routings:
        if strangers := [m for m in _machines_in([routing]) if not first <= m <= last]:
            problem = f"there is no machine {min(strangers)}: they run from {first} to {last}."
            raise refusal(routing.line, problem, "Correct it, or the header's count of machines.")
    return Reading(routings, first, notices)


def _machines_in(routings: list[Routing]) -> set[int]:
    return {machine for job in routings for modes in job.operations for machine, _ in modes}


def _pairs(values: list[int]) -> Modes:
    return list(zip(values[::2], values[1::2], strict=True))


def _expect_lines(lines: list[Line], count: int, noun: str) -> None:
    if len(lines) > count:
        raise _left_over(lines[count], count, noun)
    if len(lines) < count:
        raise _too_few(len(lines), count, noun)


def _left_over(line: Line, count: int, noun: str) -> InputError:
    problem = f"numbers are left over after the header's {count} {noun}."
    return refusal(line.number, problem, "Remove them, or correct the header.")


def _too_few(found: int, count: int, noun: str) -> InputError:
    return InputError(
        f"The header promises {count} {noun}, but the file has {found}. "
        "Get the whole file, or correct the header."
    )
