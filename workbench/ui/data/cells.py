"""How a cell is drawn and typed into. A faulty one has a frame and a sign, not only a colour."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, QRect, QRectF, QSize, Qt, QTimer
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
_ENTER, _TAB = (Qt.Key.Key_Return, Qt.Key.Key_Enter), (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)


class CellDelegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        option.state &= ~QStyle.StateFlag.State_HasFocus
        if index.data(FAULT) is not None:
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDecoration
            option.icon, option.decorationSize = icon("fault", "late"), QSize(_SIGN, _SIGN)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        theme, box = colours(), QRect(option.rect)
        has_focus = bool(option.state & QStyle.StateFlag.State_HasFocus)
        is_faulty = index.data(FAULT) is not None
        super().paint(painter, option, index)
        painter.save()
        if is_faulty:
            tint = QColor(theme.late)
            tint.setAlpha(30)
            painter.fillRect(box, tint)
        if has_focus or is_faulty:
            pen = QPen(QColor(theme.late if is_faulty else theme.accent), 1 + has_focus)
            pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
            painter.setPen(pen)
            inset = pen.widthF() / 2
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.drawRect(QRectF(box).adjusted(inset, inset, -inset, -inset))
        painter.restore()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt would act on Enter later, when a quick next key may have gone to the same cell."""
        if isinstance(watched, CellEditor) and _is_press(event, _ENTER):
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, self.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)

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
        """Beyond a narrow cell, so that a date fits."""
        box, room = QRect(option.rect), editor.fontMetrics().horizontalAdvance("0" * 18)
        box.setWidth(max(box.width(), room))
        editor.setGeometry(box)


class _Choice(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, option.fontMetrics.height() + 6)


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
            popup.setItemDelegate(_Choice(popup))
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
        if isinstance(watched, QWidget) and _is_press(event, _ENTER + _TAB):
            watched.hide()
            QApplication.sendEvent(self, event)
            return True
        return False


def _is_press(event: QEvent, keys: tuple[Qt.Key, ...]) -> bool:
    is_key = isinstance(event, QKeyEvent) and event.key() in keys
    return is_key and event.type() == QEvent.Type.KeyPress
