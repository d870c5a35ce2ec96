"""The errors that a user may meet. Their text is complete: fronts show it without a traceback."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass

Location = tuple[str | int, ...]

MOST_FAULTS_SHOWN = 50


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: where, what, and how to mend it."""

    place: str
    problem: str
    cure: str = ""
    location: Location = ()
    """The same place for programs: keys and indexes into the shop document, or a cell."""

    def __str__(self) -> str:
        text = f"{self.place}: {self.problem}" if self.place else self.problem
        return f"{text} {self.cure}".rstrip()


class WorkbenchError(Exception):
    """Base of all errors that the workbench raises on purpose."""


class InputError(WorkbenchError):
    """A file, a shop or an argument is at fault."""

    def __init__(self, faults: str | Iterable[Fault], source: str = "") -> None:
        self.faults = (Fault("", faults),) if isinstance(faults, str) else tuple(faults)
        self.source = source
        super().__init__(self.faults, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        if len(self.faults) == 1:
            return f"{prefix}{self.faults[0]}"
        return bulleted(f"{prefix}{len(self.faults)} faults", self.faults)


class InfeasibleError(WorkbenchError):
    """No plan exists, or none was found, that keeps every rule and limit."""


class SolverError(WorkbenchError):
    """A solver raised, crashed, or gave a schedule that breaks a rule."""


def bulleted(heading: str, items: Iterable[object]) -> str:
    lines = [f"  - {item}" for item in items]
    if len(lines) > MOST_FAULTS_SHOWN:
        lines[MOST_FAULTS_SHOWN:] = [f"  ... and {len(lines) - MOST_FAULTS_SHOWN} more"]
    return "\n".join([f"{heading}:", *lines])


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the choices."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := difflib.get_close_matches(word.casefold(), by_folded, n=1):
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    names = list(by_folded.values())
    if not names:
        return "None is defined: add it, or remove the reference."
    return f"Use one of: {', '.join(names[:20])}{', ...' if len(names) > 20 else '.'}"


def require(value: object, kind: type, argument: str, cure: str) -> None:
    """For the slips that the public functions invite, such as a run in place of its schedule."""
    if not isinstance(value, kind):
        raise TypeError(f"{argument} must be a {kind.__name__}, not {type(value).__name__}. {cure}")
