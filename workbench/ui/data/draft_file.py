"""A draft as text, sound or not, so that unsaved work outlives the window."""

import json
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from workbench.formats.files import replacing
from workbench.formats.sheets import SHEETS, Mapping
from workbench.model.errors import InputError
from workbench.ui.data.draft import Draft
from workbench.ui.data.grid import Grid

_FORMAT = "workbench-draft/1"
_READERS: dict[str, Callable[[Any], Any]] = {
    "datetime": datetime.fromisoformat,
    "date": date.fromisoformat,
    "time": time.fromisoformat,
    "seconds": lambda seconds: timedelta(seconds=seconds),
}
_DAMAGE = (OSError, ValueError, LookupError, TypeError, RecursionError, StopIteration)


class About(NamedTuple):
    title: str
    source: str
    written: datetime


def write_draft(draft: Draft, about: About, path: Path) -> None:
    """JSON Lines: one about the whole, one for each table, and then one for each of its rows.

    One call for a large table would keep Python's lock from the window for too long.
    """
    encode = json.JSONEncoder(default=_tagged).encode
    with replacing(path) as scratch, scratch.open("w", encoding="ascii") as file:
        file.writelines(f"{encode(line)}\n" for line in _lines(draft, about))


def read_about(path: Path) -> About:
    """Raises InputError if the file is damaged, or from a newer version."""
    try:
        with path.open("rb") as file:
            head = _head(file.readline(), path)
        return About(str(head["title"]), str(head["source"]), _value(head["written"]))
    except _DAMAGE:
        raise _damaged(path) from None


def read_draft(path: Path) -> Draft:
    """Raises InputError like `read_about`."""
    try:
        with path.open("rb") as file:
            head, lines = _head(file.readline(), path), map(json.loads, file)
            grids = [_grid(lines) for _ in range(head["tables"])]
        mapping = TypeAdapter[Mapping | None](Mapping | None).validate_python(head["mapping"])
        return Draft({grid.name: grid for grid in grids}, mapping, head["name"])
    except _DAMAGE:
        raise _damaged(path) from None


def _lines(draft: Draft, about: About) -> Iterator[object]:
    mapping = draft.mapping and TypeAdapter(Mapping).dump_python(draft.mapping, mode="json")
    whole = {"name": draft.name, "mapping": mapping, "tables": len(draft.grids)}
    yield {"format": _FORMAT, **about._asdict(), **whole}
    for grid in draft.grids.values():
        fields = ("name", "sheet", "headers", "roles", "units", "above", "merged")
        yield {**{field: getattr(grid, field) for field in fields}, "rows": len(grid.rows)}
        yield from (row.cells for row in grid.rows)


def _head(line: bytes, path: Path) -> dict[str, Any]:
    head = json.loads(line)
    if head["format"] != _FORMAT:
        raise InputError("It holds unsaved work from a newer version. Upgrade.", str(path))
    return head


def _grid(lines: Iterator[Any]) -> Grid:
    head = next(lines)
    grid = Grid(
        name=head["name"],
        sheet=SHEETS[head["sheet"]].name,
        headers=tuple(head["headers"]),
        roles=tuple(head["roles"]),
        units=tuple(head["units"]),
        above=tuple(tuple(map(_value, row)) for row in head["above"]),
        merged=tuple(((a, b), (c, d)) for (a, b), (c, d) in head["merged"]),
    )
    return grid.inserted([grid.new_row([*map(_value, next(lines))]) for _ in range(head["rows"])])


def _tagged(cell: date | time | timedelta) -> dict[str, Any]:
    if isinstance(cell, timedelta):
        return {"seconds": cell.total_seconds()}
    return {type(cell).__name__: cell.isoformat()}


def _value(cell: Any) -> Any:
    if not isinstance(cell, dict):
        return cell
    ((kind, content),) = cell.items()
    return _READERS[kind](content)


def _damaged(path: Path) -> InputError:
    return InputError("It should hold unsaved work, but is damaged. Delete it.", str(path))
