"""A sheet as the file holds it, under a header in which each column's meaning is chosen."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView

from workbench.formats.sheets import (
    IGNORED,
    INFO,
    SHEETS,
    WIDE,
    Layout,
    Table,
    cell_text,
    column_letter,
    units_for,
)
from workbench.model.errors import Fault
from workbench.ui.data.grid_model import FAULT, LEFT, RIGHT, ROOT, Index, Role
from workbench.ui.data.grid_view import dress
from workbench.ui.text import tooltip
from workbench.ui.theme import colours

_ROLE_WORDS = {
    INFO: ("Information", "Shown with the plan and exported, with no effect on it."),
    IGNORED: ("Ignore", "Left out."),
    WIDE: (
        "Times for header",
        "Durations on the machine, or to the family, that its header names.",
    ),
}
_MARGIN = 3


class PreviewModel(QAbstractTableModel):
    def __init__(self, table: Table, layout: Layout, parent: QTableView) -> None:
        super().__init__(parent)
        self.table, self.layout = table, layout
        self.faults: dict[tuple[str | int, ...], Fault] = {}
        self._width = max(map(len, table.rows), default=0)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._width

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column, layout = index.row(), index.column(), self.layout
        if role == Role.DisplayRole:
            cells = self.table.rows[row]
            return cell_text(cells[column]) if column < len(cells) else ""
        if role in (FAULT, Role.ToolTipRole):
            fault = self.faults.get((self.table.name, row, column))
            return (
                fault if role == FAULT or not fault else tooltip(fault.cure, heading=fault.problem)
            )
        if role == Role.ForegroundRole:
            is_used = layout.columns[column:][:1] not in ((), (IGNORED,))
            return None if is_used and row + 1 >= layout.header_row else QColor(colours().muted)
        if role == Role.FontRole and row + 1 == layout.header_row:
            font = QFont()
            font.setBold(True)
            return font
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_across = orientation == Qt.Orientation.Horizontal
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop if is_across else RIGHT
        if role != Role.DisplayRole:
            return None
        if not is_across:
            return str(section + 1)
        letter, headers = column_letter(section), self.layout.headers[section:][:1]
        named = [" ".join(header.split()) for header in headers if header != f"Column {letter}"]
        return "  ".join([letter, *named])


class Preview(QTableView):
    role_chosen = Signal(int, str)
    unit_chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self._model: PreviewModel | None = None
        self._boxes: dict[int, tuple[QComboBox, QComboBox]] = {}
        self.bare_time = ""
        """Words for the unit of a duration that has none."""
        self._header = _TallHeader(self)
        self.setHorizontalHeader(self._header)
        dress(self)
        self.setAccessibleName("Preview")
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self._header.sectionResized.connect(self._place_boxes)
        self.horizontalScrollBar().valueChanged.connect(self._place_boxes)

    def show_table(self, table: Table, layout: Layout, faults: tuple[Fault, ...]) -> None:
        model = self._model
        if model is None or model.table is not table:
            for box in (box for pair in self._boxes.values() for box in pair):
                box.hide()
                box.deleteLater()
            self._boxes, self._model = {}, None
            old, model = model, PreviewModel(table, layout, self)
            self.setModel(model)
            self._fit_columns(table)
            if old:
                old.deleteLater()
        self._model, model.layout = model, layout
        model.faults = {fault.location: fault for fault in faults}
        for index in self._boxes:
            self._fill(index)
        self._place_boxes()
        self._header.viewport().update()
        self.viewport().update()

    def boxes(self, index: int) -> tuple[QComboBox, QComboBox]:
        """For the column's meaning and its unit. Made when needed: a table may be very wide."""
        if index not in self._boxes:
            meaning, unit = self._boxes[index] = _Box(self._header), _Box(self._header)
            meaning.setAccessibleName(f"Meaning of column {column_letter(index)}")
            unit.setAccessibleName(f"Unit of column {column_letter(index)}")
            meaning.setMaxVisibleItems(30)
            meaning.activated.connect(lambda: self.role_chosen.emit(index, meaning.currentData()))
            unit.activated.connect(lambda: self.unit_chosen.emit(index, unit.currentData()))
            self._fill(index)
        return self._boxes[index]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_boxes()

    def _fit_columns(self, table: Table) -> None:
        width = self.fontMetrics().horizontalAdvance
        for index in range(self.model().columnCount()):
            texts = (cell_text(row[index]) for row in table.rows[1:60] if index < len(row))
            longest = max(texts, key=len, default="")[:24]
            self.setColumnWidth(index, max(width(longest) + 30, width("Time per piece") + 40))

    def _fill(self, index: int) -> None:
        assert self._model
        layout, (meaning, unit) = self._model.layout, self._boxes[index]
        meaning.clear()
        unit.clear()
        if layout.sheet is None or index >= len(layout.columns):
            return
        sheet, current = SHEETS[layout.sheet], layout.columns[index]
        for number, role in enumerate(sheet.roles):
            column = sheet.column(role)
            text, help = (role, column.help) if column else _ROLE_WORDS[role]
            meaning.addItem(text, role)
            meaning.setItemData(number, tooltip(help), Role.ToolTipRole)
        meaning.setCurrentIndex(meaning.findData(current))
        font = QFont(self.font())
        font.setBold(current not in (INFO, IGNORED))
        meaning.setFont(font)
        meaning.view().setFont(self.font())
        column = sheet.column(current)
        if units := units_for(column or current):
            bare = {"moment": "dates", "duration": self.bare_time}
            unit.addItem(bare.get(column.kind if column else "duration", "as usual"), "")
            for each in units:
                unit.addItem(each, each)
            unit.setCurrentIndex(unit.findData(layout.units[index] or ""))

    def _place_boxes(self) -> None:
        if self._model is None:
            return
        header, count = self._header, self._model.columnCount()
        first, last = header.logicalIndexAt(0), header.logicalIndexAt(self.viewport().width())
        in_view = range(max(first, 0), count if last < 0 else last + 1)
        for index in sorted({*in_view, *self._boxes}):
            left, width = header.sectionViewportPosition(index), header.sectionSize(index)
            for line, box in enumerate(self.boxes(index)):
                top = header.caption_height + line * (header.box_height + _MARGIN)
                box.setGeometry(left + _MARGIN, top, width - 2 * _MARGIN, header.box_height)
                box.setVisible(box.count() > 0)


class _Box(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past it must not change what a column means."""
        event.ignore()


class _TallHeader(QHeaderView):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.caption_height = self.fontMetrics().height() + 5
        self.box_height = QComboBox().sizeHint().height()
        self.setDefaultAlignment(LEFT)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)

    def sizeHint(self) -> QSize:
        return QSize(0, self.caption_height + 2 * (self.box_height + _MARGIN) + 2)
