"""A plan that events have broken: all that is known before any search."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.model.aftermath import shop_after
from workbench.model.events import Event
from workbench.model.feasibility import impossible_pins
from workbench.model.pins import Key, without_starts
from workbench.model.schedule import Schedule
from workbench.model.shifting import right_shifted
from workbench.model.shop import Shop, operations_of
from workbench.model.timeline import Timeline


@dataclass(frozen=True)
class Disruption:
    shop: Shop
    """After the events, less the pinned starts that no plan could keep."""
    shifted: Schedule | None
    """The right shift. It may overrun pins that another order of work would keep."""
    affected: frozenset[Key]
    """What right shift moves or adds."""
    notices: tuple[str, ...]


def disruption_of(timeline: Timeline, events: Sequence[Event]) -> Disruption:
    """For a valid plan, and events that all have one time."""
    shop, notices = shop_after(timeline, events)
    shop, lost = without_starts(shop, impossible_pins(shop))
    shifted = right_shifted(shop, timeline.schedule)
    if shifted is None:
        affected = {(job.id, operation.id) for job, operation in operations_of(shop)}
    else:
        starts = {placement[:2]: placement.start for placement in timeline.schedule.operations}
        affected = {new[:2] for new in shifted.operations if starts.get(new[:2]) != new.start}
    return Disruption(shop, shifted, frozenset(affected), (*notices, *lost))
