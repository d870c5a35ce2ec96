"""The example shops that come with the workbench."""

from pathlib import Path
from typing import NamedTuple


class Example(NamedTuple):
    name: str
    title: str
    description: str
    path: Path


_EXAMPLES = (
    (
        "machine-shop",
        "Machine shop",
        "A week's orders on ten machines, with shifts, changeovers, a furnace and a tariff.",
    ),
    (
        "tiny",
        "Tiny workshop",
        "Four orders on three machines: small enough to follow every step.",
    ),
)


def examples() -> list[Example]:
    """The first is the one that the demo solves."""
    package = Path(__file__).resolve().parents[1]
    # The wheel holds them inside the package, and a checkout beside it.
    folder = package / "instances"
    if not folder.is_dir():
        folder = package.parent / "instances"
    return [Example(name, title, text, folder / f"{name}.json") for name, title, text in _EXAMPLES]
