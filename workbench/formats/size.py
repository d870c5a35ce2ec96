"""Lets a reader refuse a shop that is too large before it spends time on building it."""

from workbench.model.errors import InputError
from workbench.model.limits import MOST_OPERATIONS


def refuse_too_many(operations: int) -> None:
    if operations > MOST_OPERATIONS:
        raise InputError(
            f"The shop has {operations:,} operations. Split it: the limit is {MOST_OPERATIONS:,}."
        )
