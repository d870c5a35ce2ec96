"""A solver's form, made from the JSON schema of its parameter class."""

import json
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from workbench.plugin.solver import Parameters
from workbench.ui.panels import form
from workbench.ui.text import label, tooltip

_Editor = tuple[QWidget, Callable[[], Any]]
_LARGEST_SPIN = 2**31 - 1
_ANSWERS = {"not set": None, "true": True, "false": False}


class ParameterForm(QWidget):
    """Checks nothing itself: the parameter class does, when the search is asked for."""

    def __init__(self, parameters: type[Parameters]) -> None:
        super().__init__()
        self.editors: dict[str, QWidget] = {}
        self._readers: dict[str, Callable[[], Any]] = {}
        layout = form()
        self.setLayout(layout)
        schema = parameters.model_json_schema()
        has_presets = "preset" in schema["properties"]
        for name, field in schema["properties"].items():
            referred = schema.get("$defs", {}).get(field.get("$ref", "").rpartition("/")[2], {})
            editor, self._readers[name] = _editor(referred | field)
            self.editors[name] = editor
            if isinstance(editor, QLineEdit) and "default" not in field and has_presets:
                editor.setPlaceholderText("as the preset")
            declared = parameters.model_fields.get(name)
            title = (declared and declared.title) or name.replace("_", " ").capitalize()
            caption = label(title, wrap=True)
            editor.setAccessibleName(title)
            for widget in (caption, editor):
                widget.setToolTip(tooltip(field.get("description", "")))
            layout.addRow(caption, editor)
        self._defaults = {name: read() for name, read in self._readers.items()}

    def values(self) -> dict[str, Any]:
        """Those that the user has changed."""
        now = {name: read() for name, read in self._readers.items()}
        return {name: value for name, value in now.items() if value != self._defaults[name]}


def _editor(field: dict[str, Any]) -> _Editor:
    kind, default = field.get("type"), field.get("default")
    kinds = {option.get("type") for option in field.get("anyOf", [field])}
    if kinds == {"boolean", "null"}:
        answer = QComboBox()
        answer.addItems(list(_ANSWERS))
        answer.setCurrentIndex(list(_ANSWERS.values()).index(default))
        return answer, lambda: _ANSWERS[answer.currentText()]
    if choices := field.get("enum"):
        box = QComboBox()
        box.addItems([str(choice) for choice in choices])
        box.setCurrentIndex(choices.index(default) if default in choices else 0)
        return box, lambda: choices[box.currentIndex()]
    if kind == "boolean":
        check = QCheckBox()
        check.setChecked(bool(default))
        return check, check.isChecked
    if kind == "integer" and abs(default or 0) <= _LARGEST_SPIN:
        least = field.get("minimum", field.get("exclusiveMinimum", -_LARGEST_SPIN) + 1)
        most = field.get("maximum", field.get("exclusiveMaximum", _LARGEST_SPIN) - 1)
        spin = QSpinBox()
        spin.setRange(int(max(least, -_LARGEST_SPIN)), int(min(most, _LARGEST_SPIN)))
        spin.setValue(default or 0)
        return spin, spin.value
    # A spin box would round a rate like 1e-5 away, and cannot be left empty.
    is_text = isinstance(default, str) or default is None
    line = QLineEdit((default or "") if is_text else json.dumps(default))
    if default is None:
        line.setPlaceholderText("not set")
    return line, lambda: _typed(line.text(), kinds)


def _typed(text: str, kinds: set[str]) -> Any:
    if "null" in kinds and not text.strip():
        return None
    try:
        return text if "string" in kinds else json.loads(text)
    except ValueError:
        return text.strip()
