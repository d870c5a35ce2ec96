"""The Data tab: the list of tables, the one in view, and the faults."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QLineEdit, QSizePolicy, QStackedWidget, QWidget

from workbench.formats.sheets import SHEETS
from workbench.model.errors import Fault
from workbench.ui.actions import action
from workbench.ui.data.commands import Commands
from workbench.ui.data.editor import Editor
from workbench.ui.data.grid import Place
from workbench.ui.data.grid_model import GridModel
from workbench.ui.data.grid_view import GridView
from workbench.ui.data.table_list import TableList
from workbench.ui.data.verdict_panel import VerdictPanel
from workbench.ui.panels import GAP, card, column, row, tool_button
from workbench.ui.text import ElidedLabel, label
from workbench.ui.words import counted

_FILTER_PAUSE_MILLISECONDS = 200


class DataTab(QWidget):
    wanted = Signal()
    """It has something to show, and may not be in front."""
    reported = Signal(str)

    def __init__(self, editor: Editor, save: QAction) -> None:
        super().__init__()
        self._editor = editor
        self._views: dict[str, GridView] = {}
        self._name = ""
        self._faults: dict[Place, Fault] = {}
        self.commands = commands = Commands(self, editor)
        self.tables, self.verdict = TableList(), VerdictPanel(editor)
        self.filter = QLineEdit(placeholderText="Filter the rows", clearButtonEnabled=True)
        self.filter.setToolTip(
            'Shows the rows that have all the words. "Quotes" keep a phrase whole.'
        )
        self.filter.setFixedWidth(200)
        self._pause = QTimer(self, singleShot=True, interval=_FILTER_PAUSE_MILLISECONDS)
        self.turns = [
            action(self, "Next ta&ble", "Ctrl+PgDown", lambda: self._turn(1)),
            action(self, "Previous table", "Ctrl+PgUp", lambda: self._turn(-1)),
        ]
        self._stack, self._shown = QStackedWidget(), label(role="muted")
        self._subject, self.hint = label(role="heading"), ElidedLabel(role="muted")
        tools = row(
            *(tool_button(each, text=True) for each in (commands.add, commands.delete)),
            *map(tool_button, (commands.add_column, commands.undo, commands.redo)),
            spacing=2,
        )
        top = row(tools, None, self._shown, self.filter, tool_button(save, text=True), spacing=10)
        sheet = card(top, self._stack, row(self._subject, self.hint, None), margin=6)
        body = row(card(self.tables, margin=6))
        body.addWidget(sheet, 1)
        layout = column()
        layout.addLayout(body, 1)
        layout.addWidget(self.verdict)
        self.setLayout(layout)
        self.setContentsMargins(0, GAP, 0, 0)
        # Else the window would need room for it and the side panel, which is never beside it.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

        self.tables.chosen.connect(self.show_table)
        self.verdict.chosen.connect(self.go_to)
        self.filter.textEdited.connect(lambda: self._pause.start())
        self.filter.returnPressed.connect(self._leave_filter)
        self._pause.timeout.connect(self._apply_filter)
        editor.replaced.connect(self._rebuild)
        editor.edited.connect(self._follow_edit)
        editor.checked.connect(self._follow_verdict)
        editor.finishing.connect(self._finish_typing)
        self._rebuild()

    @property
    def view(self) -> GridView | None:
        return self._views.get(self._name)

    def showEvent(self, event: QShowEvent) -> None:
        self._editor.finishing.emit()  # Ends any preview of another shop.
        self._editor.prepare()
        self._follow_cursor()

    def hideEvent(self, event: QHideEvent) -> None:
        self._follow_cursor()

    def show_table(self, name: str) -> None:
        draft = self._editor.draft
        assert draft
        self._finish_typing()
        self._apply_filter()
        if name not in self._views:
            view = self._views[name] = GridView(GridModel(self._editor, draft, name))
            view.cells.mark(self._faults)
            view.addActions(self._context_menu(view))
            view.moved.connect(self._follow_cursor)
            self._stack.addWidget(view)
        self._name, view = name, self._views[name]
        self._stack.setCurrentWidget(view)
        self.setFocusProxy(view)
        if self.isVisible():
            view.setFocus()
        self.tables.follow(draft, self._editor.marks, name)
        self._follow_cursor()

    def go_to(self, place: Place) -> None:
        draft = self._editor.draft
        if draft and place.table in draft.grids:
            self.wanted.emit()
            self.show_table(place.table)
            self._views[place.table].go_to(place)

    def introduce(self) -> None:
        """For tables that have just been opened: the steps, and then the first fault, if any."""
        self._show_steps()
        self._editor.when_checked(lambda: None if self._editor.undoable else self.verdict.step(0))

    def lead(self) -> None:
        """To whatever keeps the tables from being a shop."""
        if not any(mark.place for mark in self._editor.marks):
            self._show_steps()
        self.verdict.step(0)

    def focus_filter(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def _show_steps(self) -> None:
        self.wanted.emit()
        if self._editor.draft and (grids := self._editor.draft.of_sheet("Operations", "Routings")):
            self.show_table(grids[0].name)

    def _context_menu(self, view: GridView) -> list[QAction]:
        commands, entries = self.commands, []
        for group in (commands.cell_actions, commands.row_actions, commands.column_actions):
            line = QAction(view)
            line.setSeparator(True)
            entries += [line, *group]
        return entries

    def _rebuild(self) -> None:
        views, self._views, self._faults = self._views, {}, {}
        for view in views.values():
            self._stack.removeWidget(view)
            view.deleteLater()
        if draft := self._editor.draft:
            self.show_table(self._name if self._name in draft.grids else next(iter(draft.grids)))
        elif self.isVisible():
            self._editor.prepare()
        self._follow_verdict()

    def _follow_edit(self, place: Place, report: str) -> None:
        draft = self._editor.draft
        assert draft
        if any(view.cells.draft.mapping is not draft.mapping for view in self._views.values()):
            self._rebuild()
        for view in self._views.values():
            view.follow()
        grid, current = draft.grids.get(place.table), self.view
        is_there = current is not None and place.table == self._name and self.isVisible()
        if grid and place.key in grid.positions:
            # A cell that is being entered keeps the cursor, and a selection stays.
            if not (is_there and current and current.holds(place)):
                self.go_to(place)
        elif grid and not is_there:
            self.wanted.emit()
            self.show_table(place.table)
        self.tables.follow(draft, self._editor.marks, self._name)
        self._follow_cursor()
        self.reported.emit(report)

    def _follow_verdict(self) -> None:
        marks = self._editor.marks
        self._faults = {mark.place: mark.fault for mark in marks if mark.place}
        for view in self._views.values():
            view.cells.mark(self._faults)
        self.tables.follow(self._editor.draft, marks, self._name)
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        view = self.view
        self.commands.follow()
        for each in self.turns:
            each.setEnabled(view is not None and self.isVisible())
        if view is None:
            for text in (self._subject, self.hint, self._shown):
                text.setText("")
            return
        model, place = view.cells, view.place
        grid, listing, fault = model.grid, model.listing, self._faults.get(place)
        if fault:
            subject, hint = grid.title(place.column), f"{fault.problem} {fault.cure}"
        elif not grid.rows or grid.sheet == "Settings":
            subject, hint = grid.name, SHEETS[grid.sheet].help
        else:
            subject, hint = grid.title(place.column), model.help(place.column, place.key)
        self._subject.setText(f"{subject[:60]}:")
        self.hint.setText(hint)
        shown = f"{len(listing.keys):,} of " if listing.filter else ""
        self._shown.setText(shown + counted(len(grid.rows), "row") if shown else "")
        if not self._pause.isActive() and self.filter.text() != listing.filter:
            self.filter.setText(listing.filter)

    def _finish_typing(self) -> None:
        if self.view:
            self.view.finish_typing()

    def _apply_filter(self) -> None:
        self._pause.stop()
        if self.view and self.filter.text() != self.view.cells.listing.filter:
            self.view.filter(self.filter.text())

    def _leave_filter(self) -> None:
        self._apply_filter()
        self.setFocus()

    def _turn(self, by: int) -> None:
        names = list(self.tables.items)
        self.show_table(names[(names.index(self._name) + by) % len(names)])
