"""Faults or notices, one to a line. Choosing one leads to its cell."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import (
    QFrame,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from workbench.model.errors import Fault
from workbench.ui.data.grid_model import FAULT, LEFT, ROOT, Index, Role
from workbench.ui.text import tooltip
from workbench.ui.theme import colours


class FaultList(QListView):
    chosen = Signal(int)

    def __init__(self, lines: int) -> None:
        """It is as high as its faults need, up to that many lines."""
        super().__init__()
        self._model, self._lines = _Faults(self), lines
        self.setModel(self._model)
        self.setItemDelegate(_Line(self))
        self.setUniformItemSizes(True)
        self.setLayoutMode(QListView.LayoutMode.Batched)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Faults and notices")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)

    @property
    def faults(self) -> Sequence[Fault]:
        return self._model.faults

    def show_faults(self, faults: Sequence[Fault]) -> None:
        if faults != self._model.faults:
            self._model.beginResetModel()
            self._model.faults = faults
            self._model.endResetModel()
        self.setFixedHeight(min(len(faults), self._lines) * (self.fontMetrics().height() + 5))
        self.setVisible(bool(faults))

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(index.row())


class _Faults(QAbstractListModel):
    faults: Sequence[Fault] = ()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.faults)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        fault = self.faults[index.row()]
        if role == Role.ToolTipRole:
            return tooltip(fault.problem, fault.cure, heading=fault.place)
        return fault if role == FAULT else str(fault) if role == Role.DisplayRole else None


class _Line(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, option.fontMetrics.height() + 5)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, fault, box = colours(), index.data(FAULT), QRect(option.rect).adjusted(2, 0, -2, 0)
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, QColor(theme.chosen))
        parts = (f"{fault.place}:" if fault.place else "", fault.problem, fault.cure)
        for number, part in enumerate(parts):
            font = QFont(option.font)
            font.setWeight(QFont.Weight.Normal if number else QFont.Weight.DemiBold)
            painter.setFont(font)
            painter.setPen(QColor(theme.muted if number == 2 else theme.ink))
            metrics = painter.fontMetrics()
            text = metrics.elidedText(
                " ".join(part.split()), Qt.TextElideMode.ElideRight, box.width()
            )
            if text and box.width() > 0:
                painter.drawText(box, LEFT, text)
                box.setLeft(box.left() + metrics.horizontalAdvance(f"{text} "))
        painter.restore()
