"""What a repair plugin implements, and its view of a broken plan."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Protocol

if TYPE_CHECKING:
    from workbench.model.events import Event
    from workbench.model.objective import Objective
    from workbench.model.schedule import Schedule
    from workbench.model.shop import Shop


class Replan(Protocol):
    def __call__(self, only: Collection[tuple[str, str]] | None = None, share: float = 1) -> None:
        """Lets the user's solver plan these operations again; or with None, all that are free.

        The others keep their machines and their order. It starts from the best plan so far, gets
        that share of the budget which is left, and reports what it finds.
        """


@dataclass(frozen=True, kw_only=True)
class Repairing:
    """Handed to `Repair.repair`; plugins do not make their own."""

    shop: Shop
    """After the events: what has started, and what is frozen, is pinned."""
    objective: Objective
    events: Sequence[Event]
    """Those of this moment, with the keys of an events file as attributes."""
    before: Schedule
    """The plan that broke."""
    shifted: Schedule | None
    """That plan with everything affected later. None if it runs out of working time."""
    affected: frozenset[tuple[str, str]]
    """The (job, operation) that right shift moves or adds."""

    report: Callable[[Schedule], None]
    """Checks a plan. The best is the result, and `shifted` is in the running from the start."""
    replan: Replan
    should_stop: Callable[[], bool]


class Repair(ABC):
    """A way to mend a plan after events."""

    name: str
    title: str = ""
    """In a planner's words."""
    summary: str = ""

    searches: ClassVar[bool] = True
    """False if it needs no solver and answers at once. It cannot then call `replan`."""

    @abstractmethod
    def repair(self, repairing: Repairing) -> None: ...
