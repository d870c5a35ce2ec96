"""A table as Qt sees it, with one empty row at the end to type into."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from workbench.formats.sheets import IGNORED, cell_text
from workbench.model.errors import Fault
from workbench.ui.data import edits
from workbench.ui.data.draft import Draft
from workbench.ui.data.editor import Editor
from workbench.ui.data.grid import Place
from workbench.ui.data.listing import Listing
from workbench.ui.data.references import choices_for
from workbench.ui.text import tooltip
from workbench.ui.theme import colours

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
FAULT, CHOICES = Role.UserRole, Role.UserRole + 1
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable
# Compared as plain numbers: this is asked for every role of every cell in view.
_TEXT_ROLES = frozenset((Role.DisplayRole.value, Role.EditRole.value))
_OTHER_ROLES = frozenset(
    map(int, (Role.TextAlignmentRole, Role.ForegroundRole, Role.ToolTipRole, FAULT, CHOICES))
) | {Role.AccessibleDescriptionRole.value}
_ONLY_INFORMATION = {
    "Product": "What is made. Information only: the steps are under Operations.",
    "Quantity": "How many pieces. Information only: durations are for the whole order.",
}


class GridModel(QAbstractTableModel):
    def __init__(self, editor: Editor, draft: Draft, name: str) -> None:
        super().__init__()
        self._editor, self.draft, self.grid = editor, draft, draft.grids[name]
        self.listing = Listing()
        self.listing.keys = list(self.grid.positions)
        self._faults: dict[Place, Fault] = {}
        self._spare_rows = 0 if edits.has_fixed_rows(draft, self.grid) else 1

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.keys) + self._spare_rows

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.grid.headers)

    def flags(self, index: Index) -> Qt.ItemFlag:
        editable = index.isValid() and edits.is_editable(self.draft, self.grid, index.column())
        return _EDITABLE if editable else _SELECTABLE

    def place(self, index: Index) -> Place:
        keys, row = self.listing.keys, index.row()
        return Place(self.grid.name, keys[row] if 0 <= row < len(keys) else None, index.column())

    def caption(self, column: int) -> str:
        return self.grid.title(column) + (" *" if self._is_required(column) else "")

    def help(self, column: int, key: int | None = None) -> str:
        grid = self.grid
        own = self.draft.is_standard and grid.sheet == "Orders"
        return (own and _ONLY_INFORMATION.get(grid.roles[column])) or grid.column(column, key).help

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            _, key, column = self.place(index)
            return "" if key is None else cell_text(self.grid.cells(key)[column])
        if role not in _OTHER_ROLES:
            return None
        place = self.place(index)
        fault = self._faults.get(place)
        if role == FAULT:
            return fault
        if role == Role.TextAlignmentRole:
            return self._alignment(place.column)
        if role == Role.ForegroundRole:
            return QColor(colours().muted) if self.grid.roles[place.column] == IGNORED else None
        if role == CHOICES:
            return choices_for(self.draft, self.grid, place.column, place.key)
        if fault and role == Role.ToolTipRole:
            return tooltip(fault.cure, heading=fault.problem)
        return str(fault) if fault else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self._editor.draft is self.draft:
            self._editor.apply(edits.type_into(self.draft, self.place(index), value))
        return True

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        grid, keys = self.grid, self.listing.keys
        if orientation == Qt.Orientation.Vertical:
            if role == Role.DisplayRole:
                return str(grid.number(keys[section])) if section < len(keys) else "+"
            return RIGHT if role == Role.TextAlignmentRole else None
        if section >= len(grid.headers):
            return None
        if role == Role.DisplayRole:
            arrow = " ↓" if self.listing.descending else " ↑"
            return self.caption(section) + (arrow if section == self.listing.sorted_by else "")
        if role == Role.ToolTipRole:
            need = "* It must be filled in." if self._is_required(section) else ""
            return tooltip(self.help(section), need, "Click to sort.", heading=grid.title(section))
        return self._alignment(section) if role == Role.TextAlignmentRole else None

    def follow(self) -> None:
        """Resets only where it must: that ends an edit, and drops the selection."""
        draft = self._editor.draft
        assert draft
        before, after, listing = self.grid, draft.grids[self.grid.name], self.listing
        self.draft = draft
        if after is before:
            return
        keys, count = listing.followed(before, after), len(listing.keys)
        if len(after.headers) != len(before.headers) or keys[:count] != listing.keys:
            self.beginResetModel()
            if len(after.headers) < len(before.headers):
                listing.sorted_by = None
            self.grid, listing.keys = after, keys
            self.endResetModel()
            return
        if len(keys) > count:  # The empty row has become the first of the new ones.
            self.beginInsertRows(ROOT, count + 1, len(keys))
        self.grid, listing.keys = after, keys
        if len(keys) > count:
            self.endInsertRows()
        self._announce_change()

    def mark(self, faults: dict[Place, Fault]) -> None:
        self._faults = faults
        self._announce_change()

    def arrange(self, *, filter: str, sorted_by: int | None, descending: bool) -> None:
        listing = self.listing
        self.beginResetModel()
        listing.filter, listing.sorted_by, listing.descending = filter, sorted_by, descending
        listing.keys = listing.arranged(self.grid)
        self.endResetModel()

    def _is_required(self, column: int) -> bool:
        return self.grid.sheet != "Settings" and self.grid.column(column).required

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return RIGHT if self.grid.column(column).kind in ("number", "duration") else LEFT

    def _announce_change(self) -> None:
        last = self.index(self.rowCount() - 1, self.columnCount() - 1)
        if last.isValid():
            self.dataChanged.emit(self.index(0, 0), last)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)
