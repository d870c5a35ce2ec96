"""How a cell is drawn and typed into. A faulty one has a frame and a sign, not only a colour."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QRect, Qt, QTimer
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from workbench.ui.data.grid_model import CHOICES, FAULT, Index
from workbench.ui.icons import icon
from workbench.ui.theme import colours

_SIGN = 16
_ENDS_TYPING = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class CellDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, box, plain = colours(), QRect(option.rect), QStyleOptionViewItem(option)
        has_focus = bool(option.state & QStyle.StateFlag.State_HasFocus)
        plain.state &= ~QStyle.StateFlag.State_HasFocus
        is_faulty = index.data(FAULT) is not None
        painter.save()
        if is_faulty:
            tint = QColor(theme.late)
            tint.setAlpha(36)
            painter.fillRect(box, tint)
            sign = QRect(box.x() + 3, box.center().y() - _SIGN // 2 + 1, _SIGN, _SIGN)
            icon("fault", "late").paint(painter, sign)
            plain.rect = box.adjusted(_SIGN + 4, 0, 0, 0)
        super().paint(painter, plain, index)
        if has_focus or is_faulty:
            pen = QPen(QColor(theme.late if is_faulty else theme.accent), 1 + has_focus)
            pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
            painter.setPen(pen)
            painter.drawRect(box.adjusted(has_focus, has_focus, -1, -1))
        painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return CellEditor(parent, index.data(CHOICES))

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        assert isinstance(editor, CellEditor)
        if editor.original is None:  # Qt asks again at each change of the table.
            editor.setText(index.data())
            editor.original = editor.text()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, CellEditor)
        if editor.text() != editor.original:
            editor.original = editor.text()
            model.setData(index, editor.text())

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect)


class CellEditor(QLineEdit):
    """Offers choices, and never takes one unasked: "Mill" may be meant where "Mill 1" exists."""

    def __init__(self, parent: QWidget, choices: list[str]) -> None:
        super().__init__(parent)
        self.original: str | None = None
        if choices:
            completer = QCompleter(choices, self)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setMaxVisibleItems(12)
            self.setCompleter(completer)
            popup = completer.popup()
            assert popup
            longest = self.fontMetrics().horizontalAdvance(max(choices, key=len))
            popup.setMinimumWidth(min(longest + 30, 320))
            popup.installEventFilter(self)
            unfold = self.addAction(icon("unfolded"), QLineEdit.ActionPosition.TrailingPosition)
            unfold.setToolTip("Choices (Alt+Down)")
            unfold.triggered.connect(self.offer_all)

    def offer_all(self) -> None:
        if completer := self.completer():
            completer.setCompletionPrefix("")
            QTimer.singleShot(0, self, completer.complete)  # Once the editor has its place.

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            self.offer_all()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list of choices would keep Enter and Tab to itself, so that each took two presses."""
        if not isinstance(event, QKeyEvent) or not isinstance(watched, QWidget):
            return False
        if event.type() == QEvent.Type.KeyPress and event.key() in _ENDS_TYPING:
            watched.hide()
            QApplication.sendEvent(self, event)
            return True
        return False
