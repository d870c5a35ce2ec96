"""An order's operations from its steps, less the work that is done."""

from dataclasses import dataclass
from typing import Any

from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.info import Info
from workbench.formats.sheets.machines import Machines, Names
from workbench.formats.sheets.origins import Origins
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.steps import Step, agreed, modes_of
from workbench.model.errors import Location

Document = dict[str, Any]


@dataclass
class OperationReader:
    """For one Operations or Routings table."""

    records: Records
    info: Info
    machines: Machines
    origins: Origins
    now: int

    def operations(
        self, steps: list[Step], quantity: float | None, job: Location
    ) -> list[Document] | None:
        """None if all is done. Operations whose cells are faulty are missing."""
        records, operations, waiting = self.records, list[Document](), None
        for step in steps:
            statuses = (
                {row: records.get(row, "Status") for row in step.rows}
                if "Status" in records.index
                else {}
            )
            if "done" in statuses.values():
                records.notice(step.rows[0], None, "the step is done or cancelled, and left out.")
                continue
            running = [row for row, status in statuses.items() if status == "running"]
            if running and waiting:
                problem = (
                    f"{records.shown(running[0], 'Status')}, but step {waiting.id} is not done."
                )
                cure = "Steps of an order do not overlap: mark that one done, or this one open."
                records.fault(running[0], "Status", problem, cure)
            waiting = step
            location = (*job, "operations", len(operations))
            operation = self._operation(step, running, quantity, location)
            if operation["modes"]:
                operations.append(operation)
        return operations if waiting else None

    def _operation(
        self, step: Step, running: list[int], quantity: float | None, location: Location
    ) -> Document:
        records = self.records
        modes, mode_rows = list[Document](), []
        for row, column, mode in modes_of(records, step, self.machines, quantity):
            self.origins.note((*location, "modes", len(modes)), records, row, column)
            modes.append(mode)
            mode_rows.append(row)
        self.origins.note(location, records, step.rows[0], "Step")
        operation: Document = {"id": step.id, "modes": modes}
        lag, row = agreed(records, step.rows, "Lag")
        if lag:
            operation["lag"] = records.ticks(row, "Lag", lag)
        if agreed(records, step.rows, "Pausable")[0] is False:
            operation["pausable"] = False
        if info := self.info.of_step(step.rows):
            operation["info"] = info
        machine, row = agreed(records, step.rows, "Pinned machine")
        if machine:
            self.origins.note((*location, "pin"), records, row, "Pinned machine")
            names = Names(mode["machine"] for mode in modes)
            machine = names.find(machine, records, row, "Pinned machine") or machine
        if running:
            candidates = [m for m, row in zip(modes, mode_rows, strict=True) if row in running]
            self._pin_running(
                operation, step, running[0], machine, modes if machine else candidates
            )
            return operation
        start, row = agreed(records, step.rows, "Pinned start")
        if start is not None and machine is None:
            candidates = [
                m
                for m, own in zip(modes, mode_rows, strict=True)
                if records.get(own, "Pinned start") is not None
            ]
            machine = self._only_machine(candidates, row, "Pinned start")
        if machine:
            ticks = records.ticks(row, "Pinned start", start)
            if ticks and ticks < 0:
                problem = f"{records.shown(row, 'Pinned start')} is before the start of the plan."
                records.fault(
                    row,
                    "Pinned start",
                    problem,
                    "Move Start back, or mark the step running or done.",
                )
            operation["pin"] = {"machine": machine, "start": ticks and max(ticks, 0)}
        if "Remaining" in records.index:
            remaining, row = agreed(records, step.rows, "Remaining")
            if remaining is not None and all(abs(m["duration"] - remaining) >= 1 for m in modes):
                records.notice(row, "Remaining", "ignored, since the step is not running.")
            if (
                remaining is not None
                and records.is_empty(row, "Duration")
                and "Duration" in records.index
            ):
                records.require(row, "Duration")
        return operation

    def _pin_running(
        self,
        operation: Document,
        step: Step,
        row: int,
        machine: str | None,
        candidates: list[Document],
    ) -> None:
        records = self.records
        machine = machine or self._only_machine(candidates, row, "Status")
        remaining, source = agreed(records, step.rows, "Remaining")
        ticks = records.ticks(source, "Remaining", remaining)
        if ticks is None:
            records.notice(
                row, None, "the step is running with no Remaining, so it needs all its time."
            )
        if machine is None:
            return
        operation["pin"] = {"machine": machine, "start": self.now}
        for mode in operation["modes"] if ticks is not None else ():
            if mode.get("energy") and mode["duration"]:
                mode["energy"] *= ticks / mode["duration"]
            mode["duration"] = ticks

    def _only_machine(self, modes: list[Document], row: int, role: str) -> str | None:
        names = [mode["machine"] for mode in modes]
        if len(names) > 1:
            problem = f"{self.records.shown(row, role)} does not say on which of {listed(names)}."
            self.records.fault(row, role, problem, "Name it under Pinned machine.")
        return names[0] if len(names) == 1 else None
