"""Leads from a place in the shop document back to the cell that it came from."""

from workbench.formats.sheets.findings import Findings
from workbench.formats.sheets.records import Records
from workbench.model.errors import Fault, Location

_COLUMN_OF_KEY = {"idle_power": "Idle power", "ready": "Free from", "start": "Pinned start"}


class Origins:
    def __init__(self) -> None:
        self._cells: dict[Location, tuple[Records, int, str | int]] = {}

    def note(self, location: Location, records: Records, row: int, column: str | int) -> None:
        """The cell stands for all below that location, unless a column is named like the key."""
        self._cells[location] = records, row, column

    def report(self, fault: Fault, findings: Findings) -> None:
        location = fault.location
        for length in range(len(location), 0, -1):
            if location[:length] not in self._cells:
                continue
            records, row, column = self._cells[location[:length]]
            key = str(location[-1]) if length < len(location) else ""
            role = _COLUMN_OF_KEY.get(key, key.capitalize())
            column = role if role in records.index and key != "machine" else column
            if location in (("time_unit",), ("start",)):
                fault = Fault("", fault.problem, "Set both in Settings.")
            records.fault(row, column, fault.problem, fault.cure)
            return
        findings.fault(Fault(fault.place, fault.problem, fault.cure))
