"""The one place that holds the current shop, its run and the selection. Views only follow it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal

from workbench.model.run import Run, shop_title
from workbench.model.shop import Shop
from workbench.ui.plan.model import Plan


class Shown(NamedTuple):
    run: Run
    plan: Plan


class Workspace(QObject):
    shop_changed = Signal()
    """Another shop or a stored run was opened, or the shop was edited or closed."""
    shop_revised = Signal()
    """Events or pins have changed the shop along with its plan, or that was undone."""
    plan_changed = Signal()
    run_changed = Signal()
    """Also when only its progress, status or id has changed."""
    selection_changed = Signal()
    notices_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.shop: Shop | None = None
        self.source = ""
        self.best_known: float | None = None
        """The record makespan, if the shop is a public benchmark."""
        self.is_edit = False
        """True if the shop came from the one before, by a change in the Data tab."""
        self.run: Run | None = None
        self.plan: Plan | None = None
        """The run's schedule, laid out for the views. There are both or neither."""
        self.selected: int | None = None
        """An operation's index in the shop, which holds for every plan of that shop."""
        self.notices: list[str] = []
        self._under_preview: Shown | None = None

    @property
    def settled(self) -> Shown | None:
        """The run and its plan, whatever preview covers them."""
        shown = Shown(self.run, self.plan) if self.run and self.plan else None
        return self._under_preview or shown

    @property
    def title(self) -> str:
        return shop_title(self.shop, self.source) if self.shop else ""

    def show_shop(
        self,
        shop: Shop | None,
        source: str = "",
        *,
        best_known: float | None = None,
        run: Run | None = None,
        plan: Plan | None = None,
        is_edit: bool = False,
    ) -> None:
        self.is_edit = is_edit and self.shop is not None
        if shop is not self.shop or plan is None:
            self.selected = None
        self.shop, self.source, self.best_known = shop, source, best_known
        self.run, self.plan, self._under_preview = run, plan, None
        self.dismiss_notices()
        self.shop_changed.emit()
        self.plan_changed.emit()
        self.run_changed.emit()
        self.selection_changed.emit()

    def show_run(self, run: Run, plan: Plan) -> None:
        """A run of the current shop or of a revision of it, or a later snapshot of a run."""
        settled, self._under_preview = self.settled, None
        before = settled.run.notices if settled else ()
        if run.notices != before:
            # Those of the run before go. One that the user has dismissed does not come back.
            self.notices = [n for n in self.notices if n in run.notices or n not in before]
            self.notices += [n for n in run.notices if n not in before]
            self.notices_changed.emit()
        self._show(run, plan, is_revision=run.shop is not (settled.run if settled else self).shop)

    def amend(self, **fields: Any) -> None:
        """Changes the record of the settled run, such as its name."""
        if self._under_preview:
            run, plan = self._under_preview
            self._under_preview = Shown(replace(run, **fields), plan)
        elif self.run and self.plan:
            self._show(replace(self.run, **fields), self.plan)

    def preview(self, run: Run, plan: Plan) -> None:
        """Shows a plan that has not been taken yet."""
        self._under_preview = self.settled
        self._show(run, plan)

    def end_preview(self) -> None:
        if self._under_preview:
            settled, self._under_preview = self._under_preview, None
            self._show(*settled)

    def select(self, index: int | None) -> None:
        if index != self.selected:
            self.selected = index
            self.selection_changed.emit()

    def notify(self, notices: Iterable[str]) -> None:
        if fresh := [notice for notice in notices if notice and notice not in self.notices]:
            self.notices += fresh
            self.notices_changed.emit()

    def dismiss_notices(self) -> None:
        self.notices = []
        self.notices_changed.emit()

    def _show(self, run: Run, plan: Plan, is_revision: bool = False) -> None:
        old = self.plan
        if self.selected is not None and old and old.shop is not plan.shop:
            self.selected = plan.index_of(old.key_of(self.selected))
        self.shop, self.run, self.plan = run.shop, run, plan
        if is_revision:
            self.best_known = None
            self.shop_revised.emit()
        if plan is not old:
            self.plan_changed.emit()
        self.run_changed.emit()
