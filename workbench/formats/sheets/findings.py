"""Collects faults and notices, so that a planner hears of them all at once."""

from collections import Counter
from collections.abc import Collection, Sequence

from workbench.formats.sheets.tables import MappingNeededError
from workbench.model.errors import MOST_FAULTS_SHOWN, Fault, InputError, suggestion

_MOST_NAMED = 8


class Findings:
    def __init__(self) -> None:
        self.mapping_helps = False
        self._faults: dict[object, Fault] = {}
        self._notices: dict[str, list[str]] = {}
        self._suggestions: dict[tuple[str, int], str] = {}
        self._questions: Counter[object] = Counter()

    @property
    def has_faults(self) -> bool:
        return bool(self._faults)

    def fault(self, fault: Fault) -> None:
        """A cell's first fault stands: later ones tend to follow from it."""
        self._faults.setdefault(fault.location or fault, fault)

    def question(self, fault: Fault) -> None:
        """A fault that a mapping would settle. One answer serves a column, so a few suffice."""
        self.mapping_helps = True
        column = fault.location[::2]
        self._questions[column] += fault.location not in self._faults
        if not column or self._questions[column] <= 3:
            self.fault(fault)

    def notice(self, text: str, place: str = "") -> None:
        """The same text is said once, with its first place and the number of others."""
        self._notices.setdefault(text, []).append(place)

    def suggestion(self, name: str, known: Collection[str]) -> str:
        """Looking for the nearest name is slow, so only the first strangers get that."""
        key = name, len(known)
        if key not in self._suggestions and len(self._suggestions) * len(known) < 200_000:
            affordable = len(self._suggestions) < MOST_FAULTS_SHOWN
            self._suggestions[key] = suggestion(name, known) if affordable else ""
        return self._suggestions.get(key) or "Correct the name."

    def notices(self) -> list[str]:
        lines = []
        for text, places in self._notices.items():
            others = len(set(places)) - 1
            where = f"{places[0]} and {others:,} more" if others else places[0]
            lines.append(f"{where}: {text}" if where else text)
        return lines

    def raise_faults(self, table_names: Sequence[str], source: str) -> None:
        if not self._faults:
            return
        position = {name: index for index, name in enumerate(table_names)}
        faults = sorted(
            self._faults.values(),
            key=lambda f: (position[str(f.location[0])], *f.location[1:]) if f.location else (-1,),
        )
        raise (MappingNeededError if self.mapping_helps else InputError)(faults, source) from None


def listed(names: Collection[str]) -> str:
    shown = ", ".join(f'"{name}"' for name in list(names)[:_MOST_NAMED])
    return f"{shown} and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else shown
