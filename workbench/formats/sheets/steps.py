"""The steps of orders and of routings: rows grouped, and put in running order."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from workbench.formats.sheets.records import Records
from workbench.formats.sheets.words import loosely

_NUMBERED = re.compile(r"(\D*?)(-?\d{1,15}(?:[.,]\d+)?)\s*([^\W\d]?)")
_DECIMAL = re.compile(r"-?\d{1,15}(?:[.,]\d+)?(?:[eE][-+]\d\d?)?")
_UNNAMED = "\0"
"""Begins the id of a step whose cell is at fault."""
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
    spellings: dict[str, str] = {}
    name = step = None
    for position, row in enumerate(records.rows):
        own = records.get(row, key) if name else records.require(row, key)
        if own and key == "Product" and (usual := spellings.setdefault(loosely(own), own)) != own:
            records.notice(row, key, f'"{own}" is read as "{usual}".')
            own = usual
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
            label = (
                step.id if step and not own else records.require(row, "Step") or f"{_UNNAMED}{row}"
            )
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
    if all(_DECIMAL.fullmatch(label) for label in labels):
        return [(float(label.replace(",", ".")), "") for label in labels]
    parts = [found for label in labels if (found := _NUMBERED.fullmatch(label))]
    if len(parts) < len(labels) or len({found[1].casefold() for found in parts}) > 1:
        return None
    # In OP-10 the dash is no minus.
    return [
        (float((p[2].lstrip("-") if p[1] else p[2]).replace(",", ".")), p[3].casefold())
        for p in parts
    ]


def _sort(records: Records, sequence: Sequence) -> None:
    steps = sequence.steps
    if len(steps) < 2 or any(step.id.startswith(_UNNAMED) for step in steps):
        return
    numbers = step_numbers([step.id for step in steps])
    if numbers is None:
        figures = step_numbers([step.id for step in steps if _DECIMAL.fullmatch(step.id)]) or []
        row = next(step.rows[0] for step in steps if not _DECIMAL.fullmatch(step.id))
        if figures == sorted(figures):
            records.notice(row, "Step", "the steps are not all numbers, so they run as listed.")
        else:
            problem = f"{records.shown(row, 'Step')} has no place among the numbered steps."
            records.fault(row, "Step", problem, "Give it a number.")
        return
    order = sorted(range(len(steps)), key=numbers.__getitem__)
    sequence.steps = [steps[index] for index in order]
    for before, after in pairwise(order):
        if numbers[before] == numbers[after]:
            problem = f'"{steps[after].id}" and "{steps[before].id}" are the same number.'
            cure = "Write them alike if they are alternatives, or else number them apart."
            records.fault(steps[after].rows[0], "Step", problem, cure)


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
    value, source, index = None, rows[0], records.index.get(role)
    if index is None:
        return value, source
    for row in rows:
        cell = records.cells[row][index]
        if cell == "" or (value is not None and cell == records.cells[source][index]):
            continue
        other = records.at(row, index)
        if value is None:
            value, source = other, row
        elif other is not None and other != value:
            this, that = records.shown(row, role), records.shown(source, role)
            problem = f"{this} differs from {that} in row {source + 1}."
            records.fault(row, role, problem, "Give the same in both, or leave one empty.")
    return value, source
