"""Turns the bytes of a text file into text, whatever program saved it."""

import codecs
import re

from workbench.formats.code_pages import CODE_PAGES, likeliest_code_page
from workbench.formats.notices import OnNotice, warn
from workbench.model.errors import Fault, InputError

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_CURE = "Save it again as UTF-8."
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0e-\x19]")
_UTF8_ACCENT_IN_A_WORD = re.compile(rb"[A-Za-z]\xc3[\x80-\xbf][a-z]")


def decode(content: bytes, source: str, on_notice: OnNotice | None = None) -> str:
    """The text, without its byte-order mark. Line ends stay as they are.

    A file does not say which legacy code page it is in, so that guess comes with a notice.
    """
    encoding = _marked_encoding(content) or _wide_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None:
            _refuse_binary(content[:4096].decode("latin-1"), source)
        if encoding or _is_mostly_utf8(content):
            raise _damaged(error, source) from None
        text = _decode_legacy(content, source, on_notice or warn)
    # Old programs pad a file with zeros, or end it with Ctrl-Z.
    text = text.lstrip("\ufeff").rstrip("\0\x1a")
    _refuse_binary(text[:4096], source)
    return text


def _marked_encoding(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: digits and separators leave zero bytes in a pattern."""
    head = content[:4096]
    if b"\0" not in head.rstrip(b"\0"):
        return None
    zeros = [head[offset::4].count(0) / max(1, len(head[offset::4])) for offset in range(4)]
    even, odd = (zeros[0] + zeros[2]) / 2, (zeros[1] + zeros[3]) / 2
    if zeros[3] == 1 and zeros[2] > 0.9 and zeros[0] < 0.2:
        return "utf-32-le"
    if zeros[0] == 1 and zeros[1] > 0.9 and zeros[3] < 0.2:
        return "utf-32-be"
    if max(even, odd) > max(0.1, 3 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(head: str, source: str) -> None:
    # A stray control character does turn up in a database's export.
    if len(_CONTROL_CHARACTER.findall(head.rstrip("\0"))) > 1 + len(head) // 50:
        problem = "It is not a text file. Choose a workbook, a CSV, a JSON or a benchmark file."
        raise InputError(problem, source)


def _is_mostly_utf8(content: bytes) -> bool:
    """Such a file was cut or pasted together: any code page would garble its sound part."""
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    return sound > 2 * broken or bool(_UTF8_ACCENT_IN_A_WORD.search(content))


def _damaged(error: UnicodeDecodeError, source: str) -> InputError:
    line = error.object[: error.start].decode(error.encoding, "replace").count("\n") + 1
    problem = f"a character is not valid {error.encoding.upper()}, unlike the rest of the file."
    return InputError([Fault(f"line {line}", problem, f"Type it again. {_CURE}")], source)


def _decode_legacy(content: bytes, source: str, on_notice: OnNotice) -> str:
    code_page = likeliest_code_page(content)
    if code_page is None:
        raise InputError(f"Its encoding cannot be told. {_CURE}", source)
    text = content.decode(code_page)
    word = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    example = f', which gives "{word[0]}"' if word else ""
    on_notice(
        f"{source} is not in UTF-8, and was read as {CODE_PAGES[code_page]}{example}. "
        "If that looks wrong, save it again as UTF-8."
    )
    return text
