"""Takes values out of JSON data that a user may have edited, and says where one is wrong."""

import base64
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from workbench.model.errors import Fault, InputError, suggestion

LARGEST = 1e30
"""Only a training that has diverged comes near it."""

_CURE = "Use the file as it was written, or train again."


class Part(NamedTuple):
    """A value, and the words for its place in its file."""

    value: Any
    place: str

    def error(self, problem: str, cure: str = _CURE) -> InputError:
        return InputError([Fault(self.place, problem, cure)])

    def fields(self, *required: str, optional: Sequence[str] = ()) -> dict[str, "Part"]:
        if not isinstance(self.value, dict):
            raise self.error("is not a set of keys and values.")
        for key in self.value:
            if key not in (known := (*required, *optional)):
                raise self.error(
                    f'the key "{key!s:.40}" is not known.', suggestion(str(key), known)
                )
        for key in required:
            if key not in self.value:
                raise self.error(f'"{key}" is missing.')
        return {key: Part(value, f"{self.place}, {key}") for key, value in self.value.items()}

    def items(self, least: int, most: int) -> list["Part"]:
        if not isinstance(self.value, list) or not least <= len(self.value) <= most:
            count = f"{least:,}" if least == most else f"{least:,} to {most:,}"
            raise self.error(f"is not a list of {count} items.")
        return [Part(item, f"{self.place} no. {n}") for n, item in enumerate(self.value, 1)]

    def choice(self, names: Sequence[str]) -> str:
        if self.value not in names:
            raise self.error("is not known.", f"Use one of: {', '.join(names)}.")
        return self.value

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self.error("is neither true nor false.")
        return self.value

    def whole(self, least: int, most: int) -> int:
        if type(self.value) is not int or not least <= self.value <= most:
            raise self.error(f"is not a whole number from {least:,} to {most:,}.")
        return self.value

    def number(self, least: float = -LARGEST, most: float = LARGEST) -> float:
        # The comparison is false for NaN too.
        if type(self.value) not in (int, float) or not least <= self.value <= most:
            raise self.error(f"is not a number from {least:g} to {most:g}.")
        return float(self.value)

    def numbers(self, count: int, least: float = -LARGEST, most: float = LARGEST) -> list[float]:
        return [item.number(least, most) for item in self.items(count, count)]

    def unpack(self, target: NDArray[Any], least: float = -LARGEST, most: float = LARGEST) -> None:
        """Fills the array from the text that `packed` gave for one like it."""
        try:
            raw = base64.b64decode(self.value, validate=True)
        except (TypeError, ValueError):
            raise self.error("is not Base64 text.") from None
        if len(raw) != target.nbytes:
            raise self.error(f"holds {len(raw):,} bytes, not {target.nbytes:,}.")
        values = np.frombuffer(raw, target.dtype.newbyteorder("<"))
        if not ((values >= least) & (values <= most)).all():
            raise self.error(f"holds a value that is not a number from {least:g} to {most:g}.")
        target[...] = values.reshape(target.shape)


def packed(array: NDArray[Any]) -> str:
    """Its little-endian bytes in Base64, for arrays that nobody reads and lists would bloat."""
    return base64.b64encode(array.astype(array.dtype.newbyteorder("<")).tobytes()).decode()
