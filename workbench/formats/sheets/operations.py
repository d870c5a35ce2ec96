"""An order's operations from its steps, less the work that is done."""

from typing import Any

from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.info import Info
from workbench.formats.sheets.machines import Machines, Names
from workbench.formats.sheets.modes import modes_of
from workbench.formats.sheets.origins import Origins
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.running import RunningSteps
from workbench.formats.sheets.steps import Step, agreed
from workbench.model.errors import Location

Document = dict[str, Any]
_DETAILS = ("Lag", "Pausable", "Pinned machine", "Pinned start", "Status", "Remaining")


class OperationReader:
    """For one Operations or Routings table."""

    def __init__(
        self,
        records: Records,
        info: Info,
        machines: Machines,
        origins: Origins,
        running: RunningSteps,
    ) -> None:
        self.records = records
        self._info, self._machines, self._origins = info, machines, origins
        self._running = running
        columns = [records.index[role] for role in _DETAILS if role in records.index]
        self._detailed = {
            row for i in columns for row in records.rows if records.cells[row][i] != ""
        }

    def operations(
        self, steps: list[Step], quantity: float | None, job: Location, earlier: int = 0
    ) -> list[Document] | None:
        """None if all is done. Operations that name no known machine are missing.

        `earlier` counts the operations that the order has before these.
        """
        records, operations, waiting = self.records, list[Document](), None
        for step in steps:
            detailed = not self._detailed.isdisjoint(step.rows)
            if detailed and self._rows_that_are("done", step):
                records.notice(step.rows[0], None, "the step is done or cancelled, and left out.")
                continue
            modes, rows = modes_of(records, step, self._machines, quantity)
            operation = {"id": step.id, "modes": modes, "info": self._info.of_step(step.rows)}
            location = (*job, "operations", earlier + len(operations))
            self._origins.note(location, records, step.rows[0], "Step")
            if detailed and modes:
                self._add_details(operation, step, rows, waiting, location)
            if modes:
                operations.append(operation)
            waiting = step
        return operations if waiting else None

    def _rows_that_are(self, status: str, step: Step) -> list[int]:
        return [row for row in step.rows if self.records.get(row, "Status") == status]

    def _add_details(
        self, operation: Document, step: Step, rows: list[int], waiting: Step | None, at: Location
    ) -> None:
        """`rows` has the row of each mode; `waiting` is an earlier step that is not done."""
        records = self.records
        lag, row = agreed(records, step.rows, "Lag")
        operation["lag"] = records.ticks(row, "Lag", lag) or 0
        operation["pausable"] = agreed(records, step.rows, "Pausable")[0] is not False
        row_of = {mode["machine"]: row for mode, row in zip(operation["modes"], rows, strict=True)}
        machine, row = agreed(records, step.rows, "Pinned machine")
        if machine:
            self._origins.note((*at, "pin"), records, row, "Pinned machine")
            machine = Names(row_of).find(machine, records, row, "Pinned machine") or machine
        if running := self._rows_that_are("running", step):
            if waiting:
                problem = f"this step is running, but step {waiting.id} is not done."
                cure = "Steps of an order do not overlap: mark that one done, or this one open."
                records.fault(running[0], "Status", problem, cure)
            machine = machine or self._only_machine(row_of, running, "Status")
            self._shorten(operation["modes"], step, running[0])
            if machine:
                self._running.pin(operation, machine, records, running[0])
            return
        self._check_not_begun(operation["modes"], step)
        start = self._pinned_start(step)
        if start is not None and not machine:
            pinned = [row for row in step.rows if not records.is_empty(row, "Pinned start")]
            machine = self._only_machine(row_of, pinned, "Pinned start")
        if machine:
            operation["pin"] = {"machine": machine, "start": start}

    def _pinned_start(self, step: Step) -> int | None:
        start, row = agreed(self.records, step.rows, "Pinned start")
        ticks = self.records.ticks(row, "Pinned start", start)
        if ticks is not None and ticks < 0:
            problem = f"{self.records.shown(row, 'Pinned start')} is before the start of the plan."
            cure = "Move Start back, or mark the step running or done."
            self.records.fault(row, "Pinned start", problem, cure)
            return None
        return ticks

    def _shorten(self, modes: list[Document], step: Step, running: int) -> None:
        remaining, row = agreed(self.records, step.rows, "Remaining")
        ticks = self.records.ticks(row, "Remaining", remaining)
        if ticks is None:
            text = "the step is running with no Remaining, so it needs all its time."
            self.records.notice(running, None, text)
            return
        for mode in modes:
            if mode["energy"] and mode["duration"]:
                mode["energy"] *= ticks / mode["duration"]
            mode["duration"] = ticks

    def _check_not_begun(self, modes: list[Document], step: Step) -> None:
        records = self.records
        remaining, row = agreed(records, step.rows, "Remaining")
        if remaining is not None and all(abs(m["duration"] - remaining) >= 1 for m in modes):
            records.notice(row, "Remaining", "ignored, since the step is not running.")

    def _only_machine(self, row_of: dict[str, int], rows: list[int], role: str) -> str | None:
        names = [name for name, row in row_of.items() if row in rows]
        if len(names) > 1:
            problem = (
                f"{self.records.shown(rows[0], role)} does not say on which of {listed(names)}."
            )
            self.records.fault(rows[0], role, problem, "Name it under Pinned machine.")
        return names[0] if len(names) == 1 else None
