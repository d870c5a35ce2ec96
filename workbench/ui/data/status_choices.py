"""In the import dialog: what the file's own words in a Status column mean."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QWidget

from workbench.ui.panels import drop_down
from workbench.ui.text import label

_MEANINGS = {None: "?", "open": "open", "running": "running", "done": "done"}
_IN_A_ROW = 4


class StatusChoices(QWidget):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[str, QComboBox] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(2 * _IN_A_ROW, 1)

    def offer(self, words: list[str], meanings: dict[str, Any]) -> None:
        if words != list(self.boxes):
            while (item := self._grid.takeAt(0)) and (widget := item.widget()):
                widget.deleteLater()
            self.boxes = {
                word: drop_down(f'Status "{word[:30]}" means', _MEANINGS) for word in words
            }
            for number, box in enumerate(self.boxes.values()):
                line, place = divmod(number, _IN_A_ROW)
                self._grid.addWidget(label(box.accessibleName(), "muted"), line, 2 * place)
                self._grid.addWidget(box, line, 2 * place + 1)
                box.activated.connect(self.chosen)
        for word, box in self.boxes.items():
            box.setCurrentIndex(max(box.findData(meanings.get(word)), 0))
        self.setHidden(not words)
