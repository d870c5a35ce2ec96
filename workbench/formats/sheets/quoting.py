"""Lists in a cell, and the quotes that carry any text through a spreadsheet unchanged."""

import json
import re

from workbench.formats.sheets.tables import CellError

_QUOTED = r'"(?:[^"\\]|\\.)*"'


def quote(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable() or "_x" in text).replace(
        "_x", "\\u005fx"
    )


def unquote(text: str) -> str:
    try:
        return str(json.loads(text, strict=False))
    except ValueError:
        cure = 'Close the quotes, and write \\" for a quote inside.'
        raise CellError("is not properly quoted.", cure) from None


def split_list(text: str, separators: str = r"[,;|\n]") -> list[str]:
    """The items, less outer spaces. One in double quotes may hold a separator."""
    item = re.compile(rf"\s*(?:({_QUOTED})\s*|(.*?))(?:{separators}|\Z)", re.S)
    items = (unquote(quoted) if quoted else plain.strip() for quoted, plain in item.findall(text))
    return [name for name in items if name]
