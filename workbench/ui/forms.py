"""A dialog of a few fields, which stays open and says why for as long as they cannot be used."""

from collections.abc import Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLayout,
    QScrollArea,
    QWidget,
)

from workbench.model.errors import WorkbenchError
from workbench.ui.panels import column, form
from workbench.ui.text import label

_WIDTH = 400


class FormDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.rows = form(spacing=6)
        self.hint, self.fault = label(role="muted", wrap=True), label(role="worse", wrap=True)
        self.hint.setFixedWidth(_WIDTH)
        self.fault.setFixedWidth(_WIDTH)
        self.fault.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        go = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._try)
        buttons.rejected.connect(self.reject)
        layout = column(self.rows, self.hint, self.fault, buttons, margin=14, spacing=10)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        go.setDefault(True)  # Only once it is in the dialog.

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.order_fields()

    def order_fields(self) -> None:
        """Tab goes through them as they stand, not as they were made."""
        for before, after in pairwise(_fields_in(self.layout())):
            self.setTabOrder(before, after)

    def carry_out(self) -> None:
        """Raises a WorkbenchError to keep the dialog open."""
        raise NotImplementedError

    def _try(self) -> None:
        try:
            self.carry_out()
        except WorkbenchError as error:
            self.fault.setText(str(error))
            self.fault.show()
        else:
            self.accept()


def _fields_in(layout: QLayout | None) -> Iterator[QWidget]:
    items = [layout.itemAt(index) for index in range(layout.count())] if layout else []
    if isinstance(layout, QFormLayout):
        roles = (layout.ItemRole.LabelRole, layout.ItemRole.FieldRole)
        items = [layout.itemAt(row, role) for row in range(layout.rowCount()) for role in roles]
    for item in filter(None, items):
        widget = item.widget()
        widget = widget.widget() if isinstance(widget, QScrollArea) else widget
        if widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.layout():
            yield widget
        else:
            yield from _fields_in(widget.layout() if widget else item.layout())


def name_box(names: list[str], chosen: str = "") -> QComboBox:
    """Typing the beginning of a name goes to it."""
    box = QComboBox(maxVisibleItems=16, minimumContentsLength=14)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.addItems(names)
    box.setCurrentText(chosen)
    return box
