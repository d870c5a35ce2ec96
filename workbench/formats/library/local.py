"""The instances on this computer: taking copies in, and finding a shop by name."""

import difflib
import os
from pathlib import Path

from workbench.formats.examples import examples
from workbench.formats.files import FilePath, replacing
from workbench.formats.library import catalogue
from workbench.formats.library.catalogue import Entry, recognise
from workbench.model.errors import InputError


def add(folder: FilePath) -> list[Entry]:
    """Copies the known instances under a folder into the library, and returns them."""
    if not Path(folder).is_dir():
        raise InputError("There is no such folder. Check the name.", str(folder))
    found: dict[Entry, bytes] = {}
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        found.update(filter(None, (recognise(Path(parent, name)) for name in files)))
    for entry, content in found.items():
        keep(entry, content)
    return [entry for entry in catalogue.entries() if entry in found]


def keep(entry: Entry, content: bytes) -> None:
    try:
        entry.path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        problem = f"It cannot be made: {error.strerror}. Set WORKBENCH_HOME to another folder."
        raise InputError(problem, str(entry.path.parent)) from None
    with replacing(entry.path) as scratch:
        scratch.write_bytes(content)


def is_intact(entry: Entry) -> bool:
    found = recognise(entry.path)
    return found is not None and found[0] == entry


def locate(name_or_path: FilePath) -> Path:
    """The path itself if it exists; else the example, or the fetched instance, of that name.

    Any other path comes back as it is, for its reader to complain of.
    """
    given = os.fspath(name_or_path)
    if os.path.exists(given):  # noqa: PTH110 (Path.exists raises where a folder is closed)
        return Path(given)
    paths = {example.name: example.path for example in examples()}
    instances = {entry.name: entry for entry in catalogue.entries()}
    name = given.lower()
    if name in paths:
        return paths[name]
    if entry := instances.get(name):
        if is_intact(entry):
            return entry.path
        state = "has been changed" if entry.cached else "is not on this computer yet"
        raise InputError(f'The benchmark {name} {state}. Run "workbench library fetch {name}".')
    nearest = difflib.get_close_matches(name, [*paths, *instances], n=1, cutoff=0.8)
    if nearest and not Path(given).suffix:
        problem = f'There is no such file, example or benchmark. Did you mean "{nearest[0]}"?'
        raise InputError(problem, given)
    return Path(given)
