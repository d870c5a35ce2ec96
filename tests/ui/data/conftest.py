import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox


class Clerk:
    """Uses the Data tab as a person would. Rows count from 0, as they are shown."""

    def __init__(self, planner):
        self.planner = planner

    @property
    def tab(self):
        return self.planner.window.data_tab

    @property
    def shop(self):
        self.settle()
        assert not self.planner.window.editor.obstacle, self.faults
        return self.planner.workspace.shop

    @property
    def faults(self):
        self.settle()
        return [str(fault) for fault in self.tab.verdict.list.faults if fault.place]

    @property
    def cursor(self):
        view = self.tab.view
        index = view.currentIndex()
        return view.place.table, index.row(), view.cells.grid.title(index.column())

    def settle(self):
        window = self.planner.window
        self.planner.until(lambda: window.editor.is_checked and window.background.idle)

    def open(self, shop_document=None):
        path = self.planner.write(shop_document)
        self.planner.open(path)
        self.table("Orders")
        return path

    def table(self, name):
        if not self.tab.isVisible():
            self.planner.press("F6")
        tables = self.tab.tables
        self.planner.until(lambda: name in tables.items)
        self.planner.click(tables.viewport(), tables.visualItemRect(tables.items[name]).center())

    def index(self, row, title):
        model = self.tab.view.cells
        titles = [model.grid.title(i).split(" (")[0] for i in range(model.columnCount())]
        return model.index(row, titles.index(title))

    def click(self, row, title, held=Qt.KeyboardModifier.NoModifier):
        view, index = self.tab.view, self.index(row, title)
        view.scrollTo(index)
        view.setFocus()
        where = view.visualRect(index).center()
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, held, where)

    def select(self, first, last):
        self.click(*first)
        self.click(*last, Qt.KeyboardModifier.ShiftModifier)

    def sort(self, title):
        header, column = self.tab.view.horizontalHeader(), self.index(0, title).column()
        point = header.rect().center()
        point.setX(header.sectionViewportPosition(column) + header.sectionSize(column) // 2)
        self.planner.click(header.viewport(), point)

    def key(self, name):
        """To the list of choices while that is open, as on a desktop."""
        if popup := QApplication.activePopupWidget():
            QTest.keySequence(popup, QKeySequence(name))
        else:
            self.planner.press(name)

    def type(self, text):
        """A tab and a line break stand for those keys."""
        self.planner.press("Shift")
        for letter in text:
            if letter in "\t\n":
                self.key("Tab" if letter == "\t" else "Return")
            else:
                target = QApplication.activePopupWidget() or QApplication.focusWidget()
                QTest.keyClicks(target, letter)

    def enter(self, row, title, text):
        self.click(row, title)
        self.type(f"{text}\n")

    def paste(self, text):
        QApplication.clipboard().setText(text)
        self.planner.press("Ctrl+V")

    def column(self, title):
        return [
            self.index(row, title).data() for row in range(len(self.tab.view.cells.listing.keys))
        ]

    def answer(self, text):
        """Returns the question."""
        box = self.planner.dialog(QMessageBox)
        question = box.text()
        self.planner.click(next(button for button in box.buttons() if button.text() == text))
        self.planner.settle()
        return question

    def is_asked(self):
        self.planner.settle()
        return any(box.isVisible() for box in self.planner.window.findChildren(QMessageBox))


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr("workbench.ui.data.recovery._PAUSE_MILLISECONDS", 1)
    monkeypatch.setattr("workbench.ui.data.editor._PAUSE_MILLISECONDS", 1)


@pytest.fixture
def clerk(planner):
    return Clerk(planner)
