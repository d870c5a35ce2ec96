"""Tables whose headers are data: a column for each machine, or for each family."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from string import digits

from workbench.formats.sheets.columns import WIDE
from workbench.formats.sheets.headers import (
    INFO_PREFIX,
    is_numbered_time,
    is_remark,
    names_a_machine,
    split_remark,
)
from workbench.formats.sheets.numbers import parse_duration
from workbench.formats.sheets.tables import Cell, CellError, cell_text
from workbench.formats.sheets.words import is_nothing, is_total, key_of, loosely


def machine_columns(
    texts: list[str], cells: list[list[Cell]], roles: dict[int, str], machines: Collection[str]
) -> list[int]:
    """The columns of a wide table. None, if it may be a long table with unknown headers."""
    if {"Work centre", "Run time", "Time per piece"} & set(roles.values()):
        return []
    free = [
        index
        for index, text in enumerate(texts)
        if text and index not in roles and not text.startswith(INFO_PREFIX)
    ]
    listed = [
        i for i in free if {key_of(texts[i]), key_of(split_remark(texts[i])[0])} & {*machines}
    ]
    free = [index for index in free if not is_remark(texts[index]) and not is_total(texts[index])]
    timed = [index for index in free if holds_durations(cells[index])]
    if listed:
        # A column that looks like a misspelt machine stays, to be reported.
        kinds = {name.rstrip(digits) for name in machines}
        alike = [
            i
            for i in timed
            if get_close_matches(key_of(texts[i]).rstrip(digits), kinds, cutoff=0.65)
        ]
        return sorted({*listed, *alike, *(i for i in timed if listed[0] < i < listed[-1])})
    if any(is_numbered_time(texts[index]) for index in timed):
        return []
    height = max(map(len, cells), default=0)
    gaps = any(sum(not is_nothing(cell_text(c)) for c in cells[i]) < height * 0.9 for i in timed)
    stems = {re.sub(r"\d+", "", texts[index]) for index in timed}
    worded = any(cells[index] and index not in timed for index in free)
    named = 2 * sum(names_a_machine(texts[index]) for index in timed) > len(timed)
    # Two full columns of numbers may as well be a machine's number and a time.
    doubtful = (worded and not (gaps and len(timed) > 2)) or (
        len(timed) == 2 and not gaps and "Step" in roles.values()
    )
    if len(timed) < 2 or (doubtful and len(stems) > 1 and not named):
        return []
    return timed + [i for i in free if not cells[i] and re.sub(r"\d+", "", texts[i]) in stems]


def holds_durations(cells: list[Cell]) -> bool:
    """True if most do: the others are then faults, not a reason to drop a machine."""
    good = 0
    for cell in cells:
        try:
            if not is_nothing(cell_text(cell)):
                parse_duration(cell, ".")
            good += 1
        except CellError:
            pass
    return 2 * good >= len(cells) > 0


def matrix_roles(
    texts: list[str], cells: list[list[Cell]], roles: dict[int, str]
) -> dict[int, str]:
    """Families down the side and along the top, perhaps after a column of machines."""
    side = matrix_side(texts, cells)
    if side is None:
        return roles
    families = {cell_text(cell) for cell in cells[side]}
    across = [index for index, text in enumerate(texts) if index > side and text]
    timed = [i for i in across if texts[i] in families or holds_durations(cells[i])]
    machine = {i: role for i, role in roles.items() if role == "Machine" and i < side}
    return {**machine, side: "From", **{i: WIDE for i in timed if not is_total(texts[i])}}


def matrix_side(texts: list[str], cells: list[list[Cell]]) -> int | None:
    """The first column that repeats a header to its right."""
    for index, column in enumerate(cells[:4]):
        if {loosely(cell_text(cell)) for cell in column} & {*map(loosely, texts[index + 1 :])} - {
            ""
        }:
            return index
    return None
