"""The Disrupt menu, and its entries for a right click on the chart."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from workbench.model.events import Event
from workbench.ui.actions import action
from workbench.ui.repair import event_dialogs as dialogs
from workbench.ui.repair import proposals
from workbench.ui.repair.proposals import Spot
from workbench.ui.repair.rush_order import RushOrderDialog
from workbench.ui.repair.session import Session
from workbench.ui.text import without_mnemonic
from workbench.ui.workspace import Workspace


class _Kind(NamedTuple):
    text: str
    here: str
    """Its entry for a right click."""
    propose: Callable[[Spot], Event]
    dialog: type[dialogs.EventDialog]


_KINDS = {
    "breakdown": _Kind(
        "A machine &breaks down…",
        "&Breaks down here…",
        proposals.breakdown,
        dialogs.BreakdownDialog,
    ),
    "repaired": _Kind(
        "A machine is &repaired…", "Is &repaired here…", proposals.repaired, dialogs.RepairedDialog
    ),
    "new_job": _Kind(
        "A &new rush order…", "A &new rush order here…", proposals.rush_order, RushOrderDialog
    ),
    "overrun": _Kind(
        "An operation takes &longer…", "Takes &longer…", proposals.overrun, dialogs.OverrunDialog
    ),
    "due_change": _Kind(
        "A new &due date…", "New &due date…", proposals.due_change, dialogs.DueDialog
    ),
    "cancel": _Kind(
        "An order is &cancelled…", "&Cancelled…", proposals.cancellation, dialogs.CancelDialog
    ),
    "advance": _Kind(
        "&Move the clock on…", "Move the cloc&k to here…", proposals.advance, dialogs.EventDialog
    ),
}


class DisruptMenu(QMenu):
    def __init__(self, window: QWidget, workspace: Workspace, session: Session) -> None:
        super().__init__("&Disrupt", window)
        self._window, self._workspace, self._session = window, workspace, session
        self.events: dict[str, QAction] = {}
        for name, kind in _KINDS.items():
            key = f"Ctrl+U, {kind.text.partition('&')[2][0]}"
            self.events[name] = action(self, kind.text, key, partial(self._ask, name))
        self.addActions(list(self.events.values()))

    def offer(self, is_possible: bool) -> None:
        for each in (self.menuAction(), *self.events.values()):
            each.setEnabled(is_possible)

    def fill_for_time(self, menu: QMenu, spot: Spot) -> None:
        when = spot.plan.clock.when(spot.time)
        _heading(menu, f"{spot.machine}, {when}" if spot.machine else when)
        for machine in spot.plan.shop.machines:
            if machine.id == spot.machine:
                is_down = any(begin <= spot.time < end for begin, end in machine.down)
                self._add_entries(menu, spot, *["repaired"] * is_down, "breakdown")
        self._add_entries(menu, spot, "new_job", "advance")

    def fill_for_bar(self, menu: QMenu, spot: Spot) -> None:
        if step := spot.step:
            _heading(menu, f"{step.job.id}, operation {step.operation.id}")
            unfinished = ["overrun"] * (step.end > spot.now)
            self._add_entries(menu, spot, *unfinished, "due_change", "cancel")

    def change(self, index: int) -> None:
        """One of the events that were gathered."""
        self._open(self._session.events[index], index)

    def _add_entries(self, menu: QMenu, spot: Spot, *names: str) -> None:
        for name in names:
            entry = menu.addAction(_KINDS[name].here, partial(self._ask, name, spot))
            entry.setEnabled(self.events[name].isEnabled())

    def _ask(self, name: str, spot: Spot | None = None) -> None:
        plan, index = self._workspace.plan, self._workspace.selected
        if plan:
            step = None if index is None else plan.timeline.steps[index]
            self._open(_KINDS[name].propose(spot or Spot(plan, self._session.now, step=step)))

    def _open(self, event: Event, replaced: int | None = None) -> None:
        settled, plan = self._workspace.settled, self._workspace.plan
        assert settled and plan
        # A preview has the rush orders that were gathered, but not a cancelled order.
        if replaced is not None and getattr(event, "job", None) in [*settled.plan.timeline.routes]:
            plan = settled.plan
        take = partial(self._session.add, replaced=replaced)
        _KINDS[event.type].dialog(self._window, plan, event, take).open()


def _heading(menu: QMenu, text: str) -> None:
    menu.addSeparator()
    entry = menu.addAction(without_mnemonic(text))
    entry.setEnabled(False)
    font = entry.font()
    font.setBold(True)
    entry.setFont(font)
