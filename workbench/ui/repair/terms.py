"""The terms of a repair: what is frozen, what disturbance costs, and how long to search."""

import re
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from workbench.model.clock import Clock
from workbench.model.errors import InputError
from workbench.model.objective import Objective, objective_from
from workbench.ui.panels import column, form
from workbench.ui.solve.controls import SolveControls
from workbench.ui.solve.typed import seconds_from, ticks_from
from workbench.ui.text import label
from workbench.ui.words import SHORT_KPIS, TIME_KPIS

_USUAL_SECONDS = "2 s"
_UNITS = {"late_jobs": "late orders", "energy": "kWh", "cost": "in money"}


class Terms(QWidget):
    """They hold from one repair to the next, for as long as their units do."""

    changed = Signal()

    def __init__(self, controls: SolveControls) -> None:
        super().__init__()
        self._controls = controls
        self._clock: Clock | None = None
        self._units: object = None
        self.freeze, self.seconds = QLineEdit(), QLineEdit(_USUAL_SECONDS)
        self.moved, self.machines_changed = QLineEdit(), QLineEdit()
        self.freeze.setToolTip("In that time, work is only pushed later, and never rearranged.")
        self.moved.setToolTip("An operation is moved by choice only where that saves more.")
        self.machines_changed.setToolTip("To another machine: on top of the price of the move.")
        self._saving = label(role="muted", wrap=True)
        rows, prices = form(), form()
        width = self.fontMetrics().horizontalAdvance("Freeze the next ")
        for layout, name, field in (
            (rows, "Freeze the next", self.freeze),
            (rows, "Search each for", self.seconds),
            (prices, "Each move", self.moved),
            (prices, "Each rerouting", self.machines_changed),
        ):
            layout.addRow(name, field)
            layout.labelForField(field).setMinimumWidth(width)  # So that both forms line up.
        heading = label("Price of disturbance", "heading")
        self.setLayout(column(rows, column(heading, self._saving, prices, spacing=3), spacing=14))
        for field in (self.freeze, self.seconds, self.moved, self.machines_changed):
            field.editingFinished.connect(self._follow_typing)

    def offer(self, clock: Clock) -> None:
        """For that shop, and the objective in the tool bar."""
        self._clock, kpi = clock, self._controls.objective.currentData()
        time = "like 30 min" if clock.seconds_per_tick else "ticks"
        saved = SHORT_KPIS[kpi].lower() if kpi in SHORT_KPIS else "the weighted mix"
        self._saving.setText(f"A change is worth it only if it saves this much in {saved}:")
        self.freeze.setPlaceholderText("like 4 h" if clock.seconds_per_tick else "ticks")
        for field in (self.moved, self.machines_changed):
            field.setPlaceholderText(time if kpi in TIME_KPIS else _UNITS.get(kpi, "per cent"))
            if self._units != (kpi, clock.seconds_per_tick):
                field.clear()
        self._units = (kpi, clock.seconds_per_tick)

    def choices(self) -> dict[str, Any]:
        """As `new_repair` takes them. Raises InputError."""
        choices = self._controls.for_repairs()
        objective = objective_from(choices["objective"])
        return choices | {
            "freeze": self._ticks(self.freeze, "Freeze"),
            "time_limit": seconds_from(self.seconds.text()),
            "price": {
                "moved": self._price(self.moved, "Each move", objective),
                "machines_changed": self._price(self.machines_changed, "Each rerouting", objective),
            },
        }

    def _follow_typing(self) -> None:
        field = self.sender()
        if isinstance(field, QLineEdit) and field.isModified():
            field.setModified(False)
            self.changed.emit()

    def _ticks(self, field: QLineEdit, name: str) -> int:
        assert self._clock
        return ticks_from(field.text().strip() or "0", self._clock, name)

    def _price(self, field: QLineEdit, name: str, objective: Objective) -> float:
        assert self._clock
        if objective.sole_kpi in TIME_KPIS and self._clock.seconds_per_tick:
            return self._ticks(field, name)
        text = field.text().strip().lower().removesuffix("%").removesuffix("kwh").strip() or "0"
        if not re.fullmatch(r"\d{1,12}(\.\d+|,\d{1,2})?", text):
            raise InputError(f'"{field.text()}" cannot be used. Write it like 2 or 0.5.', name)
        # Each KPI of a mix is scaled to about 1.
        unit = 1 if objective.sole_kpi else sum(objective.weights.values()) / 100
        return float(text.replace(",", ".")) * unit
