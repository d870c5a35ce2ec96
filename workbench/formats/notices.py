"""How readers and writers say what they assumed, ignored or left out."""

import warnings
from collections.abc import Callable

OnNotice = Callable[[str], None]


def warn(notice: str) -> None:
    """Where notices go if the caller has no place for them."""
    warnings.warn(notice, stacklevel=2)
