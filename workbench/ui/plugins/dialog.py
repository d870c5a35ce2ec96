"""Each plugin with its version, state and abilities, and a tick that switches it."""

from html import escape

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QTextBrowser,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from workbench.model.errors import InputError
from workbench.plugin.describing import abilities_of, offer_of, state_of
from workbench.plugin.registry import ESSENTIAL, Plugin, installed, switch
from workbench.ui.actions import action
from workbench.ui.messages import show_error
from workbench.ui.panels import column
from workbench.ui.text import label
from workbench.ui.theme import colours

_HEADERS = ("Plugin", "Version", "State", "Offers")
_STATE, _OFFERS = 2, 3
_HINT = "Untick a plugin to switch it off. The choice is kept, and holds for the commands too."


class PluginsDialog(QDialog):
    switched = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plugins")
        broken = sum(bool(plugin.error) for plugin in installed().plugins)
        text = f"Plu&gins ({broken} broken)…" if broken else "Plu&gins…"
        self.opening = action(parent, text, "Ctrl+Shift+X", self.open)
        self._plugins: dict[QTreeWidgetItem, Plugin] = {}
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName("Plugins")
        self.list.setHeaderLabels(_HEADERS)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.header().setMinimumSectionSize(80)
        for place in range(_OFFERS):
            self.list.header().setSectionResizeMode(place, QHeaderView.ResizeMode.ResizeToContents)
        self.details = QTextBrowser(openLinks=False)
        self.details.setAccessibleName("About the plugin")
        self.details.document().setDocumentMargin(10)
        self.note = label(_HINT, "muted", wrap=True)
        buttons = QDialogButtonBox()
        buttons.addButton("&Close", QDialogButtonBox.ButtonRole.RejectRole)
        layout = column(self.list, self.details, self.note, buttons, margin=12, spacing=8)
        layout.setStretch(0, 5)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        self.resize(780, 620)
        buttons.rejected.connect(self.reject)
        self.list.itemChanged.connect(self._switch)
        self.list.currentItemChanged.connect(self._explain)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._plugins:
            for plugin in sorted(installed().plugins, key=lambda p: (not p.fault, p.is_bundled)):
                self._plugins[QTreeWidgetItem(self.list)] = plugin
        for item in self._plugins:
            self._fill(item)
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.list.setFocus()
        self.note.setText(_HINT)
        super().showEvent(event)

    def _fill(self, item: QTreeWidgetItem) -> None:
        plugin = self._plugins[item]
        state = "always on" if plugin.name in ESSENTIAL else state_of(plugin)
        offer = " ".join((plugin.fault or offer_of(plugin)).split())
        ink = {"broken": colours().late, "off": colours().muted}.get(state)
        with QSignalBlocker(self.list):
            for place, text in enumerate((plugin.name, plugin.version, state.capitalize(), offer)):
                item.setText(place, text)
            item.setForeground(_STATE, QColor(ink) if ink else QBrush())
            item.setCheckState(0, Qt.CheckState(2 * plugin.is_on))
            if plugin.name in ESSENTIAL:
                item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)

    def _switch(self, item: QTreeWidgetItem) -> None:
        plugin = self._plugins[item]
        try:
            switch(plugin.name, item.checkState(0) == Qt.CheckState.Checked)
        except InputError as error:
            show_error(self, "The plugin was not switched", error)
        else:
            self.note.setText(_consequence(plugin))
            self.switched.emit()
        self._fill(item)
        self.list.setCurrentItem(item)

    def _explain(self, item: QTreeWidgetItem) -> None:
        plugin = self._plugins[item]
        entries = [("What is wrong", [plugin.fault])] if plugin.fault else []
        for kind, named in plugin.parts.items():
            entries += [(f"{kind.capitalize()} {n}", abilities_of(p)) for n, p in named.items()]
        entries = entries or [(plugin.name, ["It was not loaded, so what it offers is unknown."])]
        style = "white-space:pre-wrap; margin-top:0; margin-bottom:8px"
        texts = (f"<b>{escape(a)}</b><br>{'<br>'.join(map(escape, b))}" for a, b in entries)
        self.details.setHtml("".join(f"<p style='{style}'>{text}</p>" for text in texts))


def _consequence(plugin: Plugin) -> str:
    if plugin.is_on:
        return (
            f"{plugin.name} is on." if plugin.parts else f"{plugin.name} loads at the next start."
        )
    if any(named for kind, named in plugin.parts.items() if kind not in ("solver", "format")):
        return f"{plugin.name} is off. Its entries leave the window's lists at the next start."
    return f"{plugin.name} is off."
