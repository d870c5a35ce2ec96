"""The study file as text."""

from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit

from workbench.formats.files import write_text
from workbench.model.errors import InputError
from workbench.studies.document import bundled_studies, study_text


class Editor(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("Study file")
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.path: Path | None = None

    def load(self, path: Path) -> None:
        """A file that cannot be read shows as empty, with the reason."""
        self.path, is_fixed = path, path in bundled_studies().values()
        try:
            text = study_text(path, lambda notice: None)
        except InputError as error:
            text, is_fixed = "", True
            self.setPlaceholderText(str(error))
        if text != self.toPlainText():
            self.setPlainText(text)
        self.document().setModified(False)
        self.setReadOnly(is_fixed)

    def save(self) -> None:
        """Raises InputError. Without changes here, it takes up those made elsewhere."""
        if self.path:
            if self.document().isModified():
                write_text(self.path, self.toPlainText())
            self.load(self.path)
