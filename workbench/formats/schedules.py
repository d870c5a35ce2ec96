"""Schedule files. JSON is read and written here; tables go to schedule_sheets."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field, TypeAdapter, ValidationError
from pydantic.dataclasses import dataclass

from workbench.formats import json_text
from workbench.formats.files import FilePath, blaming, is_workbook, read_bytes, write_text
from workbench.formats.shop_json import kind_of
from workbench.formats.text import decode
from workbench.model.document_faults import faults_of
from workbench.model.errors import Fault, InputError
from workbench.model.fields import Id, TimeUnit, WallClock, iso_text, plain_number
from workbench.model.limits import LONGEST_PLAN
from workbench.model.schedule import Placement, Schedule
from workbench.model.shop import Shop

SCHEDULE_FORMAT = "workbench-schedule/1"

_Time = Annotated[int, Field(ge=-LONGEST_PLAN, le=LONGEST_PLAN), BeforeValidator(plain_number)]
_Figure = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(plain_number)]


# Other programs write schedules too, and may add keys of their own: those are passed over.
_CONFIG = ConfigDict(extra="ignore", coerce_numbers_to_str=True, defer_build=True)


@dataclass(slots=True, config=_CONFIG)
class _Row:
    job: Id
    operation: Id
    machine: Id
    start: _Time
    end: _Time


@dataclass(config=_CONFIG)
class _Document:
    operations: tuple[_Row, ...]
    kpis: dict[str, _Figure] = Field(default_factory=dict)
    start: WallClock | None = None
    time_unit: TimeUnit | None = None


def read_schedule(path: FilePath, shop: Shop | None = None) -> Schedule:
    """Reads a schedule from JSON, a workbook or a CSV. The last two need the shop, for its dates.

    Raises InputError if the file is at fault. Only `check` says whether the schedule is sound.
    """
    return _read(path, shop, may_be_front=False)[0]


def read_front(path: FilePath, shop: Shop | None = None) -> tuple[Schedule, ...]:
    """Reads the schedules of a front, or else one schedule as `read_schedule` does."""
    return _read(path, shop, may_be_front=True)


def _read(path: FilePath, shop: Shop | None, may_be_front: bool) -> tuple[Schedule, ...]:
    content = read_bytes(path)
    if not is_workbook(content):
        # No notice of a code page: an id that was decoded wrongly fails the check, by name.
        text = decode(content, str(path), lambda notice: None)
        if json_text.looks_like_json(text) or Path(path).suffix.lower() == ".json":
            with blaming(path):
                document = json_text.parse(text)
                if may_be_front and kind_of(document) == "several schedules":
                    return _front_from(document["schedules"])
                return (_schedule_from(document),)
    if shop is None:
        raise InputError("A schedule in a table can only be read with its shop.", str(path))
    from workbench.formats.schedule_sheets import read_schedule_sheet

    return (read_schedule_sheet(path, shop),)


def schedule_document(schedule: Schedule) -> dict[str, Any]:
    """What a schedule file holds."""
    document: dict[str, Any] = {"format": SCHEDULE_FORMAT}
    if schedule.start:
        document["start"] = iso_text(schedule.start)
    if schedule.time_unit:
        document["time_unit"] = schedule.time_unit
    document["kpis"] = dict(schedule.kpis)
    document["operations"] = [placement._asdict() for placement in schedule.operations]
    return document


def write_schedule_json(schedule: Schedule, path: FilePath) -> None:
    write_text(path, json_text.layout(schedule_document(schedule), {"operations"}))


def front_document(schedules: Iterable[Schedule]) -> dict[str, Any]:
    """What a front file holds."""
    return {"schedules": [schedule_document(schedule) for schedule in schedules]}


def write_front_json(schedules: Iterable[Schedule], path: FilePath) -> None:
    write_text(path, json_text.layout(front_document(schedules), {"schedules", "operations"}))


def _front_from(documents: Any) -> tuple[Schedule, ...]:
    if not isinstance(documents, list) or not documents:
        problem, cure = "there is no list of schedules here.", "List at least one, in [ ]."
        raise InputError([Fault("schedules", problem, cure, ("schedules",))])
    schedules, faults = [], []
    for index, document in enumerate(documents):
        try:
            schedules.append(_schedule_from(document))
        except InputError as error:
            for fault in error.faults:
                place = ", ".join(filter(None, (f"schedule {index + 1}", fault.place)))
                location = ("schedules", index, *fault.location)
                faults.append(replace(fault, place=place, location=location))
    if faults:
        raise InputError(faults)
    return tuple(schedules)


def _schedule_from(document: Any) -> Schedule:
    if (kind := kind_of(document)) != "a schedule":
        raise InputError(f"It holds {kind}, not a schedule. Choose a file with one schedule.")
    if (declared := document.get("format", SCHEDULE_FORMAT)) != SCHEDULE_FORMAT:
        problem = f'"{declared}" is not a schedule format that this version reads.'
        cure = f'Write "{SCHEDULE_FORMAT}", or upgrade if a newer version wrote it.'
        raise InputError([Fault("format", problem, cure, ("format",))])
    try:
        content = _adapter().validate_python(document)
    except ValidationError as error:
        raise InputError(faults_of(error, document, {})) from None
    return Schedule(
        tuple(Placement(r.job, r.operation, r.machine, r.start, r.end) for r in content.operations),
        kpis={name: int(v) if v.is_integer() else v for name, v in content.kpis.items()},
        start=content.start,
        time_unit=content.time_unit,
    )


@cache
def _adapter() -> TypeAdapter[_Document]:
    return TypeAdapter(_Document)
