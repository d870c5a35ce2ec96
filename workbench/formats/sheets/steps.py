"""The steps of orders and of routings: rows grouped, and put in running order."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.headers import split_remark
from workbench.formats.sheets.machines import Machines
from workbench.formats.sheets.records import Records

_NUMBERED = re.compile(r"(\D*?)(-?\d{1,15}(?:[.,]\d+)?)\s*([^\W\d]?)")
_OF_A_STEP = ("Step", "Machine", "Work centre", "Duration", "Run time", "Setup", "Time per piece")


@dataclass(slots=True)
class Step:
    id: str
    rows: list[int] = field(default_factory=list)
    """Its alternatives."""


@dataclass(slots=True)
class Sequence:
    """What a table of steps says of one order or product."""

    rows: list[int] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)


def sequences_in(records: Records, key: str) -> dict[str, Sequence]:
    """By the text in the column `key`. An empty cell there repeats the one above."""
    sequences: dict[str, Sequence] = {}
    steps: dict[tuple[str, str], Step] = {}
    numbered = any(not records.is_empty(row, "Step") for row in records.rows)
    name = step = None
    for position, row in enumerate(records.rows):
        own = records.get(row, key) if name else records.require(row, key)
        if own and own != name:
            name, step = own, None
        if name is None:
            continue
        sequence = sequences.get(name) or sequences.setdefault(name, Sequence())
        sequence.rows.append(row)
        label = records.get(row, "Step") if numbered else None
        if label is None and _is_heading(records, position, key, name):
            continue
        if not numbered:
            label = str(len(sequence.steps) + 1)
        elif label is None:
            # Under a filled-down order, an empty step is filled down too.
            label = step.id if step and not own else records.require(row, "Step") or f"?{row}"
        known = steps.get((name, label))
        if known and known is not step and not _NUMBERED.fullmatch(label):
            records.notice(
                row, "Step", "the step has come before; this row is an alternative to it."
            )
        step = known or steps.setdefault((name, label), Step(label))
        if not known:
            sequence.steps.append(step)
        step.rows.append(row)
    if numbered and not records.context.steps_as_listed:
        for sequence in sequences.values():
            _sort(records, sequence)
    return sequences


def step_numbers(labels: list[str]) -> list[tuple[float, str]] | None:
    """What steps like 10, 20a or OP30 are sorted by. None if they are not all of one such kind."""
    if all(label.isdecimal() and len(label) < 16 for label in labels):
        return [(int(label), "") for label in labels]
    parts = [found for label in labels if (found := _NUMBERED.fullmatch(label))]
    if len(parts) < len(labels) or len({found[1].casefold() for found in parts}) > 1:
        return None
    # In OP-10 the dash is no minus.
    return [
        (float((p[2].lstrip("-") if p[1] else p[2]).replace(",", ".")), p[3].casefold())
        for p in parts
    ]


def _sort(records: Records, sequence: Sequence) -> None:
    if len(sequence.steps) < 2:
        return
    numbers = step_numbers([step.id for step in sequence.steps])
    if numbers is None:
        if not any(step.id.startswith("?") for step in sequence.steps):
            records.notice(
                sequence.rows[0], "Step", "the steps are not numbers, so they run as listed."
            )
        return
    order = sorted(range(len(numbers)), key=numbers.__getitem__)
    sequence.steps = [sequence.steps[index] for index in order]


def _is_heading(records: Records, position: int, key: str, name: str) -> bool:
    """A row that only introduces an order, whose steps follow."""
    row, following = records.rows[position], records.rows[position + 1 : position + 2]
    return (
        all(records.is_empty(row, role) for role in _OF_A_STEP)
        and all(records.at(row, index) is None for index in records.wide)
        and not records.is_empty(row, key)
        and bool(following)
        and records.get(following[0], key) in (None, name)
    )


def agreed(records: Records, rows: list[int], role: str) -> tuple[Any, int]:
    """The value that the rows give, where any does, and its row. They must not differ."""
    value, source = None, rows[0]
    for row in rows if role in records.index else ():
        other = records.get(row, role)
        if value is None and other is not None:
            value, source = other, row
        elif other is not None and other != value:
            problem = f"{records.shown(row, role)} differs from {records.shown(source, role)} in row {source + 1}."
            records.fault(row, role, problem, "Give the same in both, or leave one empty.")
    return value, source


def modes_of(
    records: Records, step: Step, machines: Machines, quantity: float | None
) -> Iterator[tuple[int, str | int, dict[str, Any]]]:
    """Each way to do the step, with the row and column that name its machine."""
    seen: dict[str, int] = {}
    for row in step.rows:
        extras = {
            key: value
            for key, role in (("energy", "Energy"), ("power", "Power"))
            if role in records.index and (value := records.get(row, role)) is not None
        }
        choices = (
            _wide(records, row, machines)
            if records.wide
            else _long(records, row, machines, quantity)
        )
        for column, names, ticks in choices:
            if twice := [name for name in names if name in seen]:
                problem = f"step {step.id} has {listed(twice)} in row {seen[twice[0]] + 1} too."
                cure = "Keep one, or give this row a step of its own."
                records.fault(row, column, problem, cure)
            for name in names:
                if name not in seen:
                    seen[name] = row
                    yield row, column, {"machine": name, "duration": ticks or 0, **extras}


_Choices = list[tuple[str | int, list[str], int | None]]


def wide_machines(records: Records, index: int, machines: Machines) -> list[str]:
    header = records.layout.headers[index]
    has_unit = records.layout.units[index] and header not in machines.documents
    name = split_remark(header)[0] if has_unit else header
    return machines.named(name, records, max(records.layout.header_row - 1, 0), index)


def _wide(records: Records, row: int, machines: Machines) -> _Choices:
    choices: _Choices = [
        (index, wide_machines(records, index, machines), records.ticks(row, index, length))
        for index in records.wide
        if (length := records.at(row, index)) is not None
    ]
    if not choices and not any(records.is_faulty(row, index) for index in records.wide):
        cure = "Give its duration under at least one machine."
        records.fault(row, records.wide[0], "no machine can do this step.", cure)
    return choices


def _long(records: Records, row: int, machines: Machines, quantity: float | None) -> _Choices:
    role = "Machine"
    if "Work centre" in records.index and records.is_empty(row, role):
        role = (
            "Work centre" if role not in records.index or records.get(row, "Work centre") else role
        )
    text = records.require(row, role)
    names = machines.named(text, records, row, role) if text else []
    return [(role, names, _duration(records, row, quantity))]


def _duration(records: Records, row: int, quantity: float | None) -> int | None:
    length = records.get(row, "Duration")
    if length is not None:
        return records.ticks(row, "Duration", length)
    parts = [role for role in ("Run time", "Time per piece", "Setup") if role in records.index]
    if not records.is_empty(row, "Duration"):
        return None
    if all(records.is_empty(row, role) for role in parts):
        # A step that is running needs only its remaining time.
        if records.is_empty(row, "Remaining"):
            records.require(row, "Duration" if "Duration" in records.index else parts[0])
        return None
    run, role = records.get(row, "Run time"), "Run time"
    if run is None:
        each, role = records.get(row, "Time per piece"), "Time per piece"
        own = records.get(row, "Quantity")
        quantity = quantity if own is None else own
        if each and quantity is None and records.is_empty(row, "Quantity"):
            problem = f"{records.shown(row, role)} is for one piece, and the order has no Quantity."
            records.fault(row, role, problem, "Give its Quantity.")
        run = (each or 0) * (quantity or 0) / (records.get(row, "Base quantity") or 1)
    return records.ticks(row, role, run + (records.get(row, "Setup") or 0))
