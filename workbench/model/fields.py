"""The kinds of value in a shop, each with the check that lets it in."""

import re
from datetime import datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainSerializer

from workbench.model.errors import suggestion
from workbench.model.limits import MOST_AMOUNT, MOST_TICKS

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
SECONDS_PER_TICK = {"second": 1, "minute": 60, "hour": 3600}
SECONDS_PER_DAY = 86_400
SECONDS_PER_WEEK = 7 * SECONDS_PER_DAY


def plain_number(value: object) -> object:
    # Left alone, pydantic reads true as 1, and "1.000" as 1 where a thousand may be meant.
    if type(value) is int:
        return value
    if isinstance(value, bool):
        raise ValueError("is not a number. Write a number.")
    if isinstance(value, str) and not re.fullmatch(r"\s*-?\d{1,18}\s*", value):
        raise ValueError("is text. Write a plain number, without quotes or a unit.")
    return value


def _plain(value: float) -> float:
    return int(value) if value == int(value) else value


def _lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _day(value: str) -> str:
    name = value.strip().lower()
    if name not in DAYS and name not in _DAY_NAMES:
        raise ValueError(f"is not a day. {suggestion(name, DAYS)}")
    return name[:3]


def _time_of_day(value: str) -> str:
    match = re.fullmatch(r"\s*(\d\d?):([0-5]\d)(?::00)?\s*", value, re.ASCII)
    if not match or (int(match[1]), int(match[2])) > (24, 0):
        raise ValueError('is not a time of day. Write it like "06:00".')
    return f"{int(match[1]):02}:{match[2]}"


def _wall_clock(value: object) -> datetime:
    try:
        moment = value if isinstance(value, datetime) else datetime.fromisoformat(value.strip())  # type: ignore[attr-defined]
    except (AttributeError, ValueError):
        raise ValueError('is not an ISO date and time. Write it like "2027-01-04T06:00".') from None
    if moment.tzinfo or moment.microsecond:
        raise ValueError('has a zone or a part of a second. Write it like "2027-01-04T06:00".')
    return moment


def iso_text(moment: datetime) -> str:
    return moment.isoformat(timespec="seconds" if moment.second else "minutes")


def _ordered(pair: tuple[int, int]) -> tuple[int, int]:
    if pair[1] < pair[0]:
        raise ValueError("ends before it begins. Write [from, to].")
    return pair


Id = Annotated[str, Field(min_length=1)]
Tick = Annotated[int, Field(ge=-MOST_TICKS, le=MOST_TICKS), BeforeValidator(plain_number)]
Ticks = Annotated[int, Field(ge=0, le=MOST_TICKS), BeforeValidator(plain_number)]
Interval = Annotated[tuple[Tick, Tick], AfterValidator(_ordered)]
Price = Annotated[
    float,
    Field(ge=-MOST_AMOUNT, le=MOST_AMOUNT, allow_inf_nan=False),
    BeforeValidator(plain_number),
    PlainSerializer(_plain, return_type=int | float),
]
Amount = Annotated[
    float,
    Field(ge=0, le=MOST_AMOUNT, allow_inf_nan=False),
    BeforeValidator(plain_number),
    PlainSerializer(_plain, return_type=int | float),
]
Day = Annotated[str, AfterValidator(_day)]
TimeOfDay = Annotated[str, AfterValidator(_time_of_day)]
WallClock = Annotated[datetime, BeforeValidator(_wall_clock), PlainSerializer(iso_text)]
TimeUnit = Annotated[Literal["second", "minute", "hour"], BeforeValidator(_lower)]
IdlePolicy = Annotated[Literal["horizon", "span"], BeforeValidator(_lower)]
