"""Edits that need an exact time."""

from PySide6.QtWidgets import QWidget

from workbench.ui.forms import FormDialog, name_box
from workbench.ui.hand.hand import Hand, move_of
from workbench.ui.moments import moment_field
from workbench.ui.plan.model import Plan


class MoveDialog(FormDialog):
    def __init__(self, parent: QWidget, hand: Hand, plan: Plan, index: int) -> None:
        super().__init__(parent, "Move an operation", "Move")
        self._hand, self._plan, self._index = hand, plan, index
        step = plan.timeline.steps[index]
        self.start = moment_field(plan.clock, step.start)
        self.machine = name_box([mode.machine for mode in step.operation.modes], step.machine)
        self.rows.addRow("Starts", self.start)
        self.rows.addRow("Machine", self.machine)
        self.hint.setText(f"The rest makes way for {step.name}.")
        self.start.setFocus()

    def carry_out(self) -> None:
        edit = move_of(self._plan, self._index, self.machine.currentText(), self.start.tick())
        self._hand.do(edit, f"the move of {edit['job']}")


class BeforeDialog(FormDialog):
    def __init__(self, parent: QWidget, hand: Hand, plan: Plan, kind: str, tick: int) -> None:
        """`kind` is pin or unpin."""
        super().__init__(parent, f"{kind.capitalize()} everything before a time", kind.capitalize())
        self._hand, self._kind = hand, kind
        self.before = moment_field(plan.clock, tick)
        self.rows.addRow("What starts before", self.before)
        self.hint.setText("What is pinned keeps its machine and its start when you solve.")
        self.before.setFocus()

    def carry_out(self) -> None:
        self._hand.do({"type": self._kind, "before": self.before.tick()}, f"{self._kind}ning")
