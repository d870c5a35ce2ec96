"""The machines that can do a step, and how long each takes."""

from typing import Any

from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.headers import split_remark
from workbench.formats.sheets.machines import Machines
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.steps import Step
from workbench.model.limits import MOST_TICKS

_Choices = list[tuple[str | int, list[str], int | None]]
"""Each a column, the machines that it names, and their duration."""


def modes_of(
    records: Records, step: Step, machines: Machines, quantity: float | None
) -> tuple[list[dict[str, Any]], list[int]]:
    """Each way to do the step, and the row that gives it."""
    modes, rows = [], dict[str, int]()
    for row in step.rows:
        energy, power = records.get(row, "Energy"), records.get(row, "Power")
        choices = (
            _wide(records, row, machines)
            if records.wide
            else _long(records, row, machines, quantity)
        )
        for column, names, ticks in choices:
            if rows and (twice := [name for name in names if name in rows]):
                problem = f"step {step.id} has {listed(twice)} in row {rows[twice[0]] + 1} too."
                records.fault(row, column, problem, "Keep one, or give this row a step of its own.")
            for name in names:
                if name not in rows:
                    rows[name] = row
                    modes.append(
                        {"machine": name, "duration": ticks or 0, "energy": energy, "power": power}
                    )
    return modes, list(rows.values())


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
    if len({ticks == 0 for _, _, ticks in choices}) > 1:
        records.notice(row, None, 'a 0 means that the step takes no time. For "cannot", write -.')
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
        if records.is_empty(row, "Remaining") or records.get(row, "Status") != "running":
            records.require(row, "Duration" if "Duration" in records.index else parts[0])
        return None
    run, role = records.get(row, "Run time"), "Run time"
    if run is None:
        each, role = records.get(row, "Time per piece"), "Time per piece"
        if each is None:
            records.notice(row, None, "the step has only a setup time.")
        own = records.get(row, "Quantity")
        quantity = quantity if own is None else own
        if each and quantity is None and records.is_empty(row, "Quantity"):
            problem = f"{records.shown(row, role)} is for one piece, and the order has no Quantity."
            records.fault(row, role, problem, "Give its Quantity.")
        run = (each or 0) * (quantity or 0) / (records.get(row, "Base quantity") or 1)
    length = run + (records.get(row, "Setup") or 0)
    if length > MOST_TICKS:
        cure = "Check the quantity and the unit."
        records.fault(row, role, f"the step takes more than {MOST_TICKS:,} ticks.", cure)
        return None
    return records.ticks(row, role, length)
