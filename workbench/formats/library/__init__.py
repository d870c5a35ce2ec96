"""Public benchmark instances by name. Only their catalogue ships; the files come on request."""

from workbench.formats.library.catalogue import Entry, best_known, entries
from workbench.formats.library.download import fetch
from workbench.formats.library.local import add, locate

__all__ = ["Entry", "add", "best_known", "entries", "fetch", "locate"]
