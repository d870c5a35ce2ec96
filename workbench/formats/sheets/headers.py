"""What a header or a sheet's name means."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from workbench.formats.sheets import vocabulary
from workbench.formats.sheets.columns import SHEETS
from workbench.formats.sheets.units import is_mass, is_per_piece, time_unit, without_per_piece
from workbench.formats.sheets.words import key_of, meanings, words_of

INFO_PREFIX = "Info: "
"""Makes an info column of any header."""

_FILLERS = frozenset(("de", "d", "la", "le", "del", "of", "the"))
_NUMBER_WORDS = frozenset(("no", "n", "nr", "num", "number", "nummer", "numero", "id", "code"))
_JOINED_NUMBER = re.compile(r"s?(?:nummer|number|num|nr|no|id|code)$")
_ENDS_IN_NUMBER = re.compile(r"(?:[\s_-](?:no|num|code)|number|nummer|nr)\.?$", re.I)
_IN_BRACKETS = re.compile(r"(.*?)\s*[(\[\uff08]([^()\[\]]*)[)\]\uff09]\W*", re.S)
_LAST_WORD = re.compile(
    r"(.+?)[\s_/,-]+(?:(?:in|en)[\s_]+)?([^\W_]+(?:\s?/\s?\w+)?)\.?", re.S | re.I
)
_OTHER_UNITS = {"kw": "Power", "kwh": "Energy", "w": "", "mw": "", "wh": "", "mwh": ""}
_WEAK = 1000
"""Added to the rank of a header that matches only after words are dropped."""


class Meaning(NamedTuple):
    column: str
    rank: int
    """0 for the column's own name. The lowest wins among headers that mean the same."""
    remark: str
    """What the header says besides the name: mostly a unit."""


def split_remark(header: str) -> tuple[str, str]:
    """Takes "Duration (h)" and "Dauer in Std." apart."""
    if found := _IN_BRACKETS.fullmatch(header):
        return found[1], found[2].strip()
    found = _LAST_WORD.fullmatch(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]+$)", " ", header))
    if found and (time_unit(found[2]) or key_of(found[2]).endswith(("kw", "kwh", "mwh"))):
        return found[1], found[2]
    return header, ""


@lru_cache(maxsize=8192)
def meaning_of(header: str, sheet: str) -> Meaning | None:
    if len(header) > 80 or header.startswith(INFO_PREFIX):
        return None
    names = _column_names(sheet)
    name, remark = split_remark(header)
    if "timeperpiece" in names and (is_per_piece(header) or is_per_piece(name)):
        meaning = meaning_of(without_per_piece(header if is_per_piece(header) else name), sheet)
        if meaning and meaning.column in ("Duration", "Run time", "Time per piece"):
            return Meaning("Time per piece", 1, meaning.remark or remark)
    if not remark and time_unit(header) and _key(header) not in names and len(header) > 2:
        name, remark = "Duration", header
    found = names.get(_key(name))
    if not found and (found := names.get(_key(header))):
        remark = ""
    if not found and (found := _numbered(name, names)):
        # "Operation no." is a better step than "Operation", which is often a description.
        found = found[0], found[1] + (-1 if found[0] == "Step" and found[1] else _WEAK)
    if not found and (found := names.get(key_of(_OTHER_UNITS.get(key_of(header), "")))):
        remark = header
    if is_per_piece(remark) and "timeperpiece" in names:
        per_piece = name == "Duration" or (found and found[0] in ("Duration", "Run time"))
        found = ("Time per piece", _WEAK) if per_piece else found
    if not found or (found[0] == "Weight" and is_mass(remark)):
        return None
    return Meaning(*found, remark)


def sheet_named(name: str) -> tuple[str | None, bool]:
    """The sheet that a table's name suggests, and whether that is all the name says."""
    known = _sheet_names()
    words = words_of(name)
    if sheet := known.get("".join(words).strip("0123456789")):
        return sheet, True
    spans = ((i, i + size) for size in (3, 2, 1) for i in range(len(words)))
    keys = ("".join(words[begin:end]) for begin, end in spans)
    return next((known[key] for key in keys if key in known and len(key) > 2), None), False


def setting_named(name: str) -> str | None:
    return _setting_names().get(key_of(name))


def is_remark(header: str) -> bool:
    """Also for the number of something, like "Customer no"."""
    name = split_remark(header)[0]
    bare = "".join(word for word in words_of(name) if word not in _NUMBER_WORDS)
    return bool({key_of(name), bare} & _remarks() or _ENDS_IN_NUMBER.search(name))


def is_numbered_time(header: str) -> bool:
    """Like "Time 1", which goes with a "Machine 1"."""
    name = split_remark(header)[0]
    stem = name.rstrip("0123456789 #_")
    meaning = meaning_of(stem, "Operations") if stem != name else None
    return meaning is not None and meaning.column in ("Duration", "Run time")


def may_mean_mass(header: str) -> bool:
    return key_of(split_remark(header)[0]) in ("gewicht", "poids", "peso")


def names_a_variant(header: str) -> bool:
    return not _variants().isdisjoint(_JOINED_NUMBER.sub("", word) for word in words_of(header))


def names_a_machine(header: str) -> bool:
    return key_of(header).startswith(tuple(map(key_of, vocabulary.MACHINE_KINDS.split(","))))


def _key(text: str) -> str:
    words = words_of(text)
    return "".join([word for word in words if word not in _FILLERS] or words)


def _numbered(name: str, names: dict[str, tuple[str, int]]) -> tuple[str, int] | None:
    """Finds "Order no.", "N° OF", "Auftragsnummer" and "Machine name"."""
    words = [word for word in words_of(name) if word not in _NUMBER_WORDS]
    key = _key(" ".join(words))
    for shorter in (key, _JOINED_NUMBER.sub("", key), re.sub(r"(?:nr|num|no|id)$", "", key)):
        if found := names.get(shorter):
            return found
    found = names.get(re.sub(r"s?name$|^nom(?:bre)?", "", key))
    return (found[0], found[1] + _WEAK) if found else None


@cache
def _column_names(sheet: str) -> dict[str, tuple[str, int]]:
    names: dict[str, tuple[str, int]] = {}
    for column in (*SHEETS[sheet].columns, *SHEETS[sheet].also):
        local = vocabulary.LOCAL_NAMES.get((sheet, column.name), "")
        spellings = f"{column.name},{vocabulary.COLUMN_NAMES[column.name]},{local}".split(",")
        for rank, spelling in enumerate(filter(None, spellings)):
            names.setdefault(_key(spelling), (column.name, 2 * rank))
    return names


@cache
def _sheet_names() -> dict[str, str]:
    return meanings(vocabulary.SHEET_NAMES)


@cache
def _setting_names() -> dict[str, str]:
    return meanings(vocabulary.SETTING_NAMES)


@cache
def _variants() -> frozenset[str]:
    return frozenset(map(key_of, vocabulary.VARIANTS.split(",")))


@cache
def _remarks() -> frozenset[str]:
    return frozenset(map(key_of, vocabulary.REMARKS.split(",")))
