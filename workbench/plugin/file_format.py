"""What a file format plugin implements."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from workbench.model.run import Run
    from workbench.model.shop import Shop

OWN_NAMES = ("json", "sheets", "fjs", "fjs0", "orlib", "taillard")
OWN_SUFFIXES = {
    "read_shop": (".json", ".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".fjs"),
    "write_shop": (".json", ".xlsx", ".fjs"),
    "write_plan": (".xlsx", ".pdf", ".html", ".csv", ".json", ".svg", ".png"),
}
"""For each of a format's methods, the extensions that the workbench keeps for itself."""


class FileFormat:
    """A kind of file. Give a subclass any of the three methods. Each runs in a process of its own.

    Raise InputError for a fault in the user's file. A writer gets a scratch path, which replaces
    the user's file only if all goes well.
    """

    name: str
    """For `--format`."""
    suffix: str
    """Like ".jobs". Files that end in it are this format's."""
    summary: str = ""
    """A few words, for menus and file dialogs."""

    def read_shop(self, path: Path, notify: Callable[[str], None]) -> Shop:
        """`notify` is for what was assumed or ignored."""
        raise NotImplementedError

    def write_shop(self, shop: Shop, path: Path, notify: Callable[[str], None]) -> None:
        """`notify` is for what the format cannot hold."""
        raise NotImplementedError

    def write_plan(self, run: Run, path: Path) -> None:
        """`run.schedule` has passed the checker."""
        raise NotImplementedError


def can(part: object, method: str, base: type = FileFormat) -> bool:
    """Whether it has its own version of an optional method."""
    return getattr(type(part), method) is not getattr(base, method)
