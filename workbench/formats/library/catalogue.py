"""The known instances, with their checksums and published bounds."""

import csv
import hashlib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from workbench.folders import data_folder
from workbench.formats.files import FilePath
from workbench.model.errors import InputError, suggestion

_LARGEST_BYTES = 2**22
"""Far more than any instance has. Larger files are not worth reading for their checksum."""

_AUTHORS = {
    "AdamsBalasZawack1988": "Adams, Balas and Zawack (1988)",
    "ApplegateCook1991": "Applegate and Cook (1991)",
    "BehnkeGeiger2012": "Behnke and Geiger (2012)",
    "Brandimarte1993": "Brandimarte (1993)",
    "ChambersBarnes1996": "Chambers and Barnes (1996)",
    "DauzerePeresPaulli1994": "Dauzère-Pérès and Paulli (1994)",
    "DemirkolMehtaUzsoy1998": "Demirkol, Mehta and Uzsoy (1998)",
    "FattahiMehrabadJolai2007": "Fattahi, Mehrabad and Jolai (2007)",
    "FisherThompson1963": "Fisher and Thompson (1963)",
    "KacemHammadiBorne2002": "Kacem, Hammadi and Borne (2002)",
    "Lawrence1984": "Lawrence (1984)",
    "StorerWuVaccari1992": "Storer, Wu and Vaccari (1992)",
    "Taillard1993": "Taillard (1993)",
    "YamadaNakano1992": "Yamada and Nakano (1992)",
}


class Entry(NamedTuple):
    name: str
    remote_path: str
    sha256: str
    lower_bound: int
    best_known: int
    """The shortest makespan published."""

    @property
    def flexible(self) -> bool:
        return self.remote_path.startswith("flexible")

    @property
    def authors(self) -> str:
        return _AUTHORS[self.remote_path.split("/")[-2]]

    @property
    def path(self) -> Path:
        """Where this user's copy is, or will be."""
        return data_folder() / "library" / f"{self.name}.{'fjs' if self.flexible else 'txt'}"

    @property
    def cached(self) -> bool:
        return self.path.is_file()


@cache
def entries() -> tuple[Entry, ...]:
    with Path(__file__).with_name("catalogue.csv").open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return tuple(Entry(name, path, sha, int(low), int(best)) for name, path, sha, low, best in rows)


def entry_named(name: str) -> Entry:
    by_name = {entry.name: entry for entry in entries()}
    if name.lower() not in by_name:
        hint = suggestion(name, by_name)
        hint = hint if hint.endswith("?") else '"workbench library" lists them.'
        raise InputError(f'The library has no instance "{name}". {hint}')
    return by_name[name.lower()]


def recognise(path: FilePath) -> tuple[Entry, bytes] | None:
    """The instance that a file is a copy of, whatever its name, and that instance's content."""
    try:
        if not Path(path).is_file() or Path(path).stat().st_size > _LARGEST_BYTES:
            return None
        content = Path(path).read_bytes()
    except OSError:
        return None
    # Git changes line ends, to suit the system that it checks out on.
    unix = content.replace(b"\r\n", b"\n")
    forms = {hashlib.sha256(form).hexdigest(): form for form in (content, unix)}
    return next(((e, forms[e.sha256]) for e in entries() if e.sha256 in forms), None)


def best_known(source_path: FilePath) -> int | None:
    """The published record makespan, if the file is a known instance. For display only."""
    found = recognise(source_path)
    return found[0].best_known if found else None
