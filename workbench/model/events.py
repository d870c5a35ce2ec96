"""What can happen to a shop while its plan is carried out."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from itertools import groupby
from typing import Any, Literal

from pydantic import TypeAdapter, ValidationError
from pydantic.dataclasses import dataclass

from workbench.model import document_faults
from workbench.model.clock import Clock
from workbench.model.errors import MOST_FAULTS_SHOWN, Fault, InputError, suggestion
from workbench.model.fields import Id, Tick, Ticks
from workbench.model.limits import MOST_EVENTS
from workbench.model.shop import KEYS_UNDER, STRICT_KEYS, Job, Shop


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Breakdown:
    type: Literal["breakdown"] = "breakdown"
    time: Ticks
    machine: Id
    duration: Ticks
    restart: bool = False


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Repaired:
    type: Literal["repaired"] = "repaired"
    time: Ticks
    machine: Id


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class NewJob:
    type: Literal["new_job"] = "new_job"
    time: Ticks
    job: Job


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Overrun:
    type: Literal["overrun"] = "overrun"
    time: Ticks
    job: Id
    operation: Id
    extra: Ticks


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class DueChange:
    type: Literal["due_change"] = "due_change"
    time: Ticks
    job: Id
    due: Tick


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Cancel:
    type: Literal["cancel"] = "cancel"
    time: Ticks
    job: Id


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class Advance:
    type: Literal["advance"] = "advance"
    time: Ticks


Event = Breakdown | Repaired | NewJob | Overrun | DueChange | Cancel | Advance

_KINDS: dict[str, Any] = {
    kind.type: kind for kind in (Breakdown, Repaired, NewJob, Overrun, DueChange, Cancel, Advance)
}


def events_from(documents: Iterable[Any], shop: Shop) -> list[Event]:
    """From what an events file holds, in time order. Raises InputError, with every fault found."""
    documents = list(documents)
    if not 0 < len(documents) <= MOST_EVENTS:
        raise InputError(f"There are {len(documents):,} events. Give 1 to {MOST_EVENTS:,}.")
    numbered: list[tuple[str, Event]] = []
    faults: list[Fault] = []
    clock = Clock(shop)
    for number, document in enumerate(documents, 1):
        try:
            numbered.append((f"event no. {number}", _event_from(document, clock)))
        except InputError as error:
            faults += [_within(f"event no. {number}", fault) for fault in error.faults]
        if len(faults) > MOST_FAULTS_SHOWN:
            break
    numbered.sort(key=lambda entry: entry[1].time)
    if faults := faults or _reference_faults(numbered, shop):
        raise InputError(faults)
    return [event for _, event in numbered]


def event_document(event: Event) -> dict[str, Any]:
    content = _adapter(event.type).dump_python(event, mode="json", exclude_defaults=True)
    return {"type": event.type, **content}


def by_moment(events: Sequence[Event]) -> list[list[Event]]:
    return [list(group) for _, group in groupby(events, key=lambda event: event.time)]


def event_title(event: Event) -> str:
    match event:
        case Breakdown():
            return f"Breakdown of {event.machine}"
        case Repaired():
            return f"{event.machine} repaired"
        case NewJob():
            return f"New order {event.job.id}"
        case Overrun():
            return f"Overrun of {event.job}"
        case DueChange():
            return f"New due date for {event.job}"
        case Cancel():
            return f"{event.job} cancelled"
    return "Time moved on"


def event_text(event: Event, clock: Clock) -> str:
    match event:
        case Breakdown():
            restart = ", and its work must start again" if event.restart else ""
            what = f"{event.machine} breaks down for {_span(event.duration, clock)}{restart}"
        case Repaired():
            what = f"{event.machine} is repaired"
        case NewJob():
            due = "" if event.job.due is None else f", due {clock.when(event.job.due)}"
            what = f"order {event.job.id} comes in{due}"
        case Overrun():
            longer = _span(event.extra, clock)
            what = f"order {event.job}, operation {event.operation} takes {longer} longer"
        case DueChange():
            what = f"order {event.job} is now due {clock.when(event.due)}"
        case Cancel():
            what = f"order {event.job} is cancelled"
        case _:
            what = "work has gone as planned"
    return f"{'' if clock.start else 'At '}{clock.when(event.time)}: {what}."


def _span(ticks: int, clock: Clock) -> str:
    return clock.length(ticks) if clock.seconds_per_tick else f"{ticks:,} tick{'s' * (ticks != 1)}"


@cache
def _adapter(kind: str) -> TypeAdapter[Any]:
    return TypeAdapter(_KINDS[kind])


def _event_from(document: Any, clock: Clock) -> Event:
    if isinstance(document, Event):
        return document
    if not isinstance(document, Mapping):
        raise InputError('it is not a set of keys. Write it like {"type": "advance", "time": 30}.')
    kind = str(document.get("type", "")).strip().lower()
    if kind not in _KINDS:
        problem = f'"{document["type"]}" is not a type of event.' if kind else '"type" is missing.'
        raise InputError([Fault("", problem, suggestion(kind, _KINDS))])
    content = {**with_ticks(document, clock), "type": kind}
    if isinstance(content.get("job"), Mapping):
        content["job"] = with_ticks(content["job"], clock)
    try:
        return _adapter(kind).validate_python(content)
    except ValidationError as error:
        keys = {**KEYS_UNDER, "job": KEYS_UNDER["jobs"], "": [*_KINDS[kind].__dataclass_fields__]}
        raise InputError(document_faults.faults_of(error, content, keys)) from None


def with_ticks(document: Mapping[str, Any], clock: Clock) -> dict[str, Any]:
    """Dates become ticks. Other text is left for the model to judge."""
    content = dict(document)
    for key in ("time", "due", "release"):
        given = content.get(key)
        if not (isinstance(given, datetime) or (isinstance(given, str) and "-" in given[1:])):
            continue
        if clock.start is None or clock.seconds_per_tick is None:
            raise InputError([Fault(key, "this shop has no dates.", "Give ticks.")])
        text = given.strip() if isinstance(given, str) else given.isoformat()
        try:
            since_start = datetime.fromisoformat(text) - clock.start
        except (TypeError, ValueError):
            cure = 'Give ticks, or write it like "2027-01-04T10:40", without a zone.'
            raise InputError([Fault(key, f'"{text[:40]}" is no date.', cure)]) from None
        if key == "due" and len(text) == len("2027-01-04"):
            since_start += timedelta(days=1)
        content[key] = since_start // timedelta(seconds=clock.seconds_per_tick)
    return content


def _within(place: str, fault: Fault) -> Fault:
    return replace(fault, place=f"{place}, {fault.place}" if fault.place else place)


def _reference_faults(numbered: list[tuple[str, Event]], shop: Shop) -> list[Fault]:
    """What can be told before any repair, so that no search is spent on a slip."""
    when, faults = Clock(shop).when, []
    machines, jobs = [machine.id for machine in shop.machines], {job.id: job for job in shop.jobs}
    for place, event in numbered:
        if event.time < shop.now:
            problem = f"{when(event.time)} is in the past: it is now {when(shop.now)}."
            faults.append(Fault(place, problem, "Give that time or a later one."))
        if isinstance(event, Breakdown | Repaired) and event.machine not in machines:
            problem = f'there is no machine "{event.machine}".'
            faults.append(Fault(place, problem, suggestion(event.machine, machines)))
        elif isinstance(event, NewJob):
            jobs[event.job.id] = event.job
        elif isinstance(event, Overrun | DueChange | Cancel) and event.job not in jobs:
            problem = f'there is no order "{event.job}" at that time.'
            faults.append(Fault(place, problem, suggestion(event.job, jobs)))
        elif isinstance(event, Overrun):
            steps = [operation.id for operation in jobs[event.job].operations]
            if event.operation not in steps:
                problem = f'order {event.job} has no operation "{event.operation}".'
                faults.append(Fault(place, problem, suggestion(event.operation, steps)))
        if len(faults) > MOST_FAULTS_SHOWN:
            break
    return faults
