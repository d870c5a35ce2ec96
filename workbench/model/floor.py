"""What a new plan means on the shop floor: for each machine, and for the due dates."""

from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from workbench.model.clock import Clock
from workbench.model.comparison import change_text
from workbench.model.origin import Origin
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Job
from workbench.model.timeline import Timeline


class Change(NamedTuple):
    """One line of a machine's list."""

    was: Placement | None
    new: Placement | None
    text: str
    time: int
    """When the machine first notices it."""


class OrderChange(NamedTuple):
    job: Job
    was_complete: int | None
    text: str


def changes_by_machine(before: Schedule, timeline: Timeline) -> dict[str, list[Change]]:
    """Nearest first, without what is over by now. A machine without changes has no entry."""
    now, clock = timeline.shop.now, timeline.clock
    old = {placement[:2]: placement for placement in before.operations}
    pairs = [(old.pop(new[:2], None), new) for new in timeline.schedule.operations]
    found: dict[str, list[Change]] = defaultdict(list)
    staying: dict[str, list[tuple[Placement, Placement]]] = defaultdict(list)
    for was, new in pairs:
        if new.start < now and new.end <= now:
            continue
        if was is None:
            found[new.machine].append(Change(None, new, "New", new.start))
        elif was.machine != new.machine:
            found[new.machine].append(Change(was, new, f"Comes from {was.machine}", new.start))
            found[was.machine].append(Change(was, new, f"Goes to {new.machine}", was.start))
        else:
            staying[new.machine].append((was, new))
    for was in old.values():
        if was.start >= now:
            found[was.machine].append(Change(was, None, "Gone from the plan", was.start))
    for machine, both in staying.items():
        resequenced = _resequenced(both)
        for was, new in both:
            if text := ", ".join(filter(None, (_shift(was, new, clock), resequenced.get(new)))):
                time = min(was.start, new.start)
                found[machine].append(Change(was, new, text[0].upper() + text[1:], time))
    return {
        machine: sorted(found[machine], key=lambda change: change.time)
        for machine in (*timeline.queues, *found)
        if machine in found
    }


def order_changes(origin: Origin, timeline: Timeline) -> list[OrderChange]:
    """Those that became late, the worst first, and then those saved. By today's due dates."""
    ends: dict[str, int] = {}
    for placement in origin.before.operations:
        ends[placement.job] = max(placement.end, ends.get(placement.job, placement.end))
    redated = {event["job"] for event in origin.events if event["type"] == "due_change"}
    changes = []
    for job in sorted(timeline.shop.jobs, key=timeline.tardiness, reverse=True):
        if job.due is None:
            continue
        was, is_late = ends.get(job.id), timeline.tardiness(job) > 0
        was_late = was is not None and was > job.due
        if job.id in redated:
            text = f"{'Late' if is_late else 'On time'} for its new due date"
        elif is_late == was_late:
            continue
        else:
            text = "Saved" if was_late else "New, and late" if was is None else "Became late"
        changes.append(OrderChange(job, was, text))
    return changes


def _shift(was: Placement, new: Placement, clock: Clock) -> str:
    if was.start != new.start:
        return f"starts {change_text('makespan', was.start, new.start, clock)}"
    return f"ends {change_text('makespan', was.end, new.end, clock)}" if was.end != new.end else ""


def _resequenced(both: list[tuple[Placement, Placement]]) -> dict[Placement, str]:
    """The fewest that explain the new order: all but a longest run that kept the old one."""
    queue = sorted((pair for pair in both if pair[1].end > pair[1].start), key=lambda p: p[1].start)
    least_last: list[int] = []
    lengths = []
    for was, _ in queue:
        length = bisect_left(least_last, was.start)
        least_last[length : length + 1] = [was.start]
        lengths.append(length)
    wanted, out_of_turn = len(least_last) - 1, set()
    for (_, new), length in zip(reversed(queue), reversed(lengths), strict=True):
        if length == wanted:
            wanted -= 1
        else:
            out_of_turn.add(new)
    news = [new for _, new in queue]
    places = {new: f"now after {last.job}" for last, new in pairwise(news)}
    return {new: places.get(new) or f"now before {news[1].job}" for new in out_of_turn}
