"""Steps that are running: one to a machine, and paused while it does not work."""

from dataclasses import dataclass
from typing import Any

from workbench.formats.sheets.records import Records
from workbench.model.clock import Clock
from workbench.model.shop import Shop
from workbench.model.working_time import WorkingTime


@dataclass
class _Step:
    pin: dict[str, Any]
    remaining: int
    records: Records
    row: int


class RunningSteps:
    def __init__(self, now: int) -> None:
        self._now = now
        self._by_machine: dict[str, _Step] = {}

    def pin(self, operation: dict[str, Any], machine: str, records: Records, row: int) -> None:
        operation["pin"] = {"machine": machine, "start": self._now}
        remaining = sum(m["duration"] for m in operation["modes"] if m["machine"] == machine)
        if remaining and (other := self._by_machine.get(machine)):
            problem = f'"{machine}" is running the step in row {other.row + 1} already.'
            records.fault(
                row, "Status", problem, "Mark one of them open, with the time that is left."
            )
        elif remaining:
            self._by_machine[machine] = _Step(operation["pin"], remaining, records, row)

    def wait_for_shifts(self, shop: Shop) -> bool:
        """Moves pins off idle time, where no plan could keep them. True if any has moved."""
        moved = False
        for machine in shop.machines:
            if (step := self._by_machine.get(machine.id)) is None:
                continue
            span = WorkingTime(shop, machine).earliest(self._now, step.remaining)
            if span and span[0] != self._now:
                step.pin["start"], moved = span[0], True
                when = Clock(shop).when(span[0])
                text = f"{machine.id} is not working now, so the step goes on at {when}."
                step.records.notice(step.row, None, text)
        return moved
