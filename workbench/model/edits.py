"""What a planner can do to a plan by hand."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any, Literal, NamedTuple

from pydantic import TypeAdapter, ValidationError
from pydantic.dataclasses import dataclass

from workbench.model import document_faults
from workbench.model.carrying import pinned_at_now
from workbench.model.clock import Clock
from workbench.model.errors import Fault, InfeasibleError, InputError, suggestion
from workbench.model.events import with_ticks
from workbench.model.fields import Id, Tick
from workbench.model.moving import moved, step_of, without_gaps
from workbench.model.pins import with_pins
from workbench.model.schedule import Schedule
from workbench.model.shop import STRICT_KEYS, Pin, Shop
from workbench.model.timeline import Step, Timeline


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class MoveEdit:
    type: Literal["move"]
    job: Id
    operation: Id
    machine: Id | None = None
    start: Tick | None = None


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class PinEdit:
    """It is for the operations that match every key given."""

    type: Literal["pin", "unpin"]
    job: Id | None = None
    operation: Id | None = None
    before: Tick | None = None


@dataclass(frozen=True, kw_only=True, config=STRICT_KEYS)
class CloseGaps:
    type: Literal["close_gaps"]


Edit = MoveEdit | PinEdit | CloseGaps

_KINDS: dict[str, Any] = {
    "move": MoveEdit,
    "pin": PinEdit,
    "unpin": PinEdit,
    "close_gaps": CloseGaps,
}


class Edited(NamedTuple):
    shop: Shop
    schedule: Schedule
    text: str
    """What was done, in a planner's words."""
    notice: str = ""


def edit_from(document: Any, shop: Shop) -> Edit:
    """Raises InputError."""
    if not isinstance(document, Mapping):
        raise InputError('it is not a set of keys. Write it like {"type": "pin", "job": "J1"}.')
    kind = str(document.get("type", "")).strip().lower()
    if kind not in _KINDS:
        problem = f'"{document["type"]}" is not a type of edit.' if kind else '"type" is missing.'
        raise InputError([Fault("", problem, suggestion(kind, _KINDS))])
    content = {**document, "type": kind}
    for key in content.keys() & {"start", "before"}:
        if isinstance(text := content[key], str) and not re.fullmatch(r"\s*\d+\s*|.*-.*", text):
            cure = 'Give ticks, or a date like "2027-01-04T10:40".'
            raise InputError([Fault(key, f'"{text[:40]}" is no time.', cure)])
        content[key] = with_ticks({"time": content[key]}, Clock(shop))["time"]
    try:
        edit: Edit = _adapter(kind).validate_python(content)
    except ValidationError as error:
        keys = {"": [*_KINDS[kind].__dataclass_fields__]}
        raise InputError(document_faults.faults_of(error, content, keys)) from None
    if not isinstance(edit, CloseGaps):
        _check_names(edit, shop)
    return edit


def edited(timeline: Timeline, edit: Edit) -> Edited:
    """For a valid plan. Raises InfeasibleError, with the reason, if it cannot be done."""
    if isinstance(edit, MoveEdit):
        return _move(timeline, edit)
    if isinstance(edit, PinEdit):
        return _change_pins(timeline, edit)
    return Edited(timeline.shop, without_gaps(timeline), "Closed the gaps.")


@cache
def _adapter(kind: str) -> TypeAdapter[Any]:
    return TypeAdapter(_KINDS[kind])


def _check_names(edit: MoveEdit | PinEdit, shop: Shop) -> None:
    def require_known(name: str | None, known: list[str], problem: str) -> None:
        if name is not None and name not in known:
            raise InputError([Fault("", f'{problem} "{name}".', suggestion(name, known))])

    require_known(edit.job, [job.id for job in shop.jobs], "there is no order")
    if edit.job is None and edit.operation is not None:
        raise InputError('"job" is missing. Name the order that the operation belongs to.')
    steps = [op.id for job in shop.jobs if job.id == edit.job for op in job.operations]
    require_known(edit.operation, steps, f"order {edit.job} has no operation")
    if isinstance(edit, MoveEdit):
        require_known(edit.machine, [m.id for m in shop.machines], "there is no machine")
        if edit.machine is edit.start is None:
            raise InputError('it has nowhere to go. Give "start", "machine" or both.')


def _move(timeline: Timeline, edit: MoveEdit) -> Edited:
    key, when = (edit.job, edit.operation), timeline.clock.when
    step = step_of(timeline, key)
    machine, start = edit.machine or step.machine, step.start if edit.start is None else edit.start
    schedule = moved(timeline, key, machine, start)
    landed = next(placement.start for placement in schedule.operations if placement[:2] == key)
    was = f"{when(step.start)} on {step.machine}"
    text = f"Moved {step.name} from {was} to {when(landed)} on {machine}."
    if (landed, machine) == (step.start, step.machine):
        text = f"Left {step.name} at {was}."
    nearest = f"The nearest place to {when(start)} for {step.name} is {when(landed)}."
    return Edited(timeline.shop, schedule, text, nearest if landed != start else "")


def _change_pins(timeline: Timeline, edit: PinEdit) -> Edited:
    shop, when = timeline.shop, timeline.clock.when
    chosen = [
        step
        for step in (timeline.routes[edit.job] if edit.job else timeline.steps)
        if edit.operation in (None, step.operation.id)
        and (edit.before is None or step.start < edit.before)
    ]
    if edit.type == "unpin" and edit.operation and chosen and chosen[0].start < shop.now:
        raise InfeasibleError(
            f"Order {edit.job}, operation {edit.operation} started at {when(chosen[0].start)}, "
            "and the past cannot be unpinned."
        )

    def pin_for(step: Step) -> Pin | None:
        return Pin(machine=step.machine, start=step.start) if edit.type == "pin" else None

    pins = {
        (step.job.id, step.operation.id): pin
        for step in chosen
        if step.start >= shop.now and (pin := pin_for(step)) != step.operation.pin
    }
    what = f"order {edit.job}" if edit.job else "everything"
    what += f", operation {edit.operation}" if edit.operation else ""
    what += "" if edit.before is None else f" before {when(edit.before)}"
    count = "" if edit.operation else f": {len(pins):,} operation{'s' * (len(pins) != 1)}"
    text = f"{edit.type.capitalize()}ned {what}{count}."
    notice = "" if pins else f"There was nothing left to {edit.type}."
    if edit.type == "unpin" and shop.start and (at_once := len(pinned_at_now(shop) & pins.keys())):
        notice = f"{at_once:,} of these {'start' if at_once > 1 else 'starts'} right now. "
        notice += "Pin again what is already running."
    return Edited(with_pins(shop, pins), replace(timeline.schedule, kpis={}), text, notice)
