"""The plugins that the user has switched off, in one small JSON file."""

import json
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from workbench.folders import data_folder
from workbench.model.errors import InputError

_FORMAT = "workbench-plugins/1"


@dataclass
class Switches:
    """As this process knows them."""

    off_at_start: frozenset[str] = frozenset()
    """These were never imported."""
    off: frozenset[str] = frozenset()
    notice: str = ""


@cache
def switches() -> Switches:
    try:
        return Switches(off := _stored_off(), off)
    except InputError as error:
        return Switches(notice=str(error))


def _stored_off() -> frozenset[str]:
    """A damaged file counts as none. Raises InputError for one from a newer version."""
    try:
        document = json.loads(_path().read_bytes())
        if document["format"] == _FORMAT:
            return frozenset(map(str, document["off"]))
    except (OSError, ValueError, LookupError, TypeError):
        return frozenset()
    problem = "It is from a newer version, so it is neither used nor changed."
    raise InputError(f"{problem} Upgrade, or delete it.", str(_path()))


def store_switch(name: str, is_on: bool) -> None:
    def switched(off: frozenset[str]) -> frozenset[str]:
        return off - {name} if is_on else off | {name}

    known = switches()
    try:
        write_json(_path(), {"format": _FORMAT, "off": sorted(switched(_stored_off()))})
    except OSError as error:
        problem = f"It cannot be written: {error.strerror}. Check the folder's permissions."
        raise InputError(problem, str(_path())) from None
    known.off = switched(known.off)


def write_json(path: Path, document: Any) -> None:
    """Whole or not at all, since other processes may be reading it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_suffix(f".{os.getpid()}")
    scratch.write_text(json.dumps(document, indent=1), encoding="utf-8")
    scratch.replace(path)


def _path() -> Path:
    return data_folder() / "plugins.json"
