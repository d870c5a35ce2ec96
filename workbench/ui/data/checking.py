"""Reads a draft as a spreadsheet is read, and ties each fault to its cell."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from workbench.formats.sheets import cell_text, shop_from_tables
from workbench.model.errors import Fault, InputError
from workbench.model.shop import Shop
from workbench.ui.data.draft import Draft
from workbench.ui.data.grid import Grid, Place
from workbench.ui.data.references import unlisted

FILLED_DOWN = {
    "Operations": ("Order",),
    "Shifts": ("Calendar",),
    "Downtime": ("Machine",),
    "Overtime": ("Machine",),
    "Changeovers": ("Machine", "From"),
}
"""Where an empty cell of a file repeats the one above."""
_BY_A_MAPPING = re.compile(r",? or give [^,]* in a mapping[^.]*")


class Mark(NamedTuple):
    fault: Fault
    place: Place | None = None


@dataclass(frozen=True, eq=False)
class Verdict:
    """Without a shop there are marks, or no operations yet."""

    draft: Draft
    shop: Shop | None
    marks: tuple[Mark, ...] = ()
    notices: tuple[str, ...] = ()
    unlisted: dict[str, list[str]] = field(default_factory=dict)


def check(draft: Draft, known: Iterable[Shop] = ()) -> Verdict:
    """If the shop equals a `known` one, the verdict has that very one."""
    if not draft.is_standard:
        return _read(draft, known)
    if not any(any(map(cell_text, row.cells)) for row in draft.grids["Operations"].rows):
        return _without_operations(draft)
    verdict = _read(draft, known)
    marked = {mark.place for mark in verdict.marks}
    gaps = [m for grid in draft.grids.values() for m in _gaps(grid) if m.place not in marked]
    if verdict.shop and not gaps:
        return verdict
    return Verdict(draft, None, (*gaps, *verdict.marks), unlisted=unlisted(draft))


def _read(draft: Draft, known: Iterable[Shop]) -> Verdict:
    notices: list[str] = []
    try:
        shop = shop_from_tables(
            draft.tables(), mapping=draft.mapping, name=draft.name, on_notice=notices.append
        )
    except InputError as error:
        return Verdict(draft, None, tuple(_mark(draft, fault) for fault in error.faults))
    return Verdict(draft, next((s for s in known if s == shop), shop), (), tuple(notices))


def _mark(draft: Draft, fault: Fault) -> Mark:
    fault = replace(fault, cure=_BY_A_MAPPING.sub("", fault.cure))
    if not fault.location:
        return Mark(fault)
    name, row, column = fault.location
    grid = draft.grids[str(name)]
    position = int(row) - len(grid.above)
    if not 0 <= position < len(grid.rows):
        return Mark(fault)
    key = grid.rows[position].key
    return Mark(
        replace(fault, place=_words(grid, key, int(column))), Place(grid.name, key, int(column))
    )


def _words(grid: Grid, key: int, column: int) -> str:
    return f"{grid.name}, row {grid.number(key)}, {grid.title(column)}"


def _gaps(grid: Grid) -> Iterator[Mark]:
    """In a sorted or filtered view, the row above is not the one that would be repeated."""
    for role in FILLED_DOWN.get(grid.sheet, ()):
        index = grid.roles.index(role)
        for key, cells in grid.rows:
            if not cell_text(cells[index]) and any(map(cell_text, cells)):
                cure = f"Fill it in. {grid.column(index).help}"
                fault = Fault(_words(grid, key, index), f"{role} is missing.", cure)
                yield Mark(fault, Place(grid.name, key, index))


def _without_operations(draft: Draft) -> Verdict:
    """The reader would stop at that. With stand-ins it goes on to check the other tables."""
    operations = draft.grids["Operations"]
    orders = draft.names("Orders", "Order") or ["1"]
    stand_ins = operations.inserted(operations.new_row((name, "1", "all", 1)) for name in orders)
    marks = check(draft.with_grids(stand_ins)).marks
    others = (mark for mark in marks if not mark.place or mark.place.table != "Operations")
    return Verdict(draft, None, tuple(others))
