"""The learner's settings. Lists are text, as they are typed after `--set` and in a form."""

import math
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from workbench import Parameters

LEAST_K, MOST_K = 0.001, 1000.0
"""What `atcs` takes."""

MOST_VALUES = 30
ALL_MIXES = "all"

Preset = Literal["strong", "paper"]
Chooser = Literal["agent", "lookup", "static", "random"]


def numbers_in(text: str, separator: str = ",") -> list[float]:
    try:
        numbers = [float(each) for each in text.split(separator)] if text.strip() else []
    except ValueError:
        numbers = [math.nan]
    if not all(0 <= number <= 1e12 for number in numbers):
        raise ValueError(f"give numbers from 0 up, like 1{separator}3{separator}5")
    return numbers


def mixes_in(text: str) -> list[list[float]]:
    return [numbers_in(each, "/") for each in text.split(",") if each.strip()]


def _as_text(value: Any, separators: str = ",/") -> Any:
    if isinstance(value, list | tuple) and separators:
        return separators[0].join(str(_as_text(each, separators[1:])) for each in value)
    return str(value) if isinstance(value, int | float) else value


def _values_within(least: float, most: float) -> AfterValidator:
    def check(text: str) -> str:
        numbers = numbers_in(text)
        if len(numbers) > MOST_VALUES or not all(least <= each <= most for each in numbers):
            raise ValueError(f"give at most {MOST_VALUES} numbers from {least:g} to {most:g}")
        return text

    return AfterValidator(check)


def _checked_mixes(text: str) -> str:
    if text.strip().lower() == ALL_MIXES:
        return ALL_MIXES
    if not all(any(mix) for mix in mixes_in(text)):
        raise ValueError("each mix needs a share above 0")
    return text


_Listed = Annotated[str, BeforeValidator(lambda value: _as_text(value))]
_Grid = Annotated[_Listed, _values_within(LEAST_K, MOST_K)]


class AtcsDqnParameters(Parameters):
    preset: Preset = Field(
        "strong",
        title="Preset",
        description="strong or paper. It decides what the agent sees and does, and all not set.",
    )
    policy: Chooser = Field(
        "agent",
        title="Who sets k1 and k2",
        description="agent; or lookup, static or random in its place. Training is the same.",
    )
    step: int | None = Field(
        None,
        ge=1,
        le=10**9,
        title="Ticks between adjustments",
        description="Not set: a week.",
    )
    episodes: int | None = Field(
        None,
        ge=0,
        le=10**6,
        title="Episodes",
        description="Each has 70 adjustments. 0: only sweep. Not set: as many as suit the shop.",
    )
    replications: int | None = Field(
        None,
        ge=1,
        le=1000,
        title="Replications of the sweep",
        description="For each pair, mix and load. Not set: as many as suit the shop.",
    )
    mixes: Annotated[_Listed, AfterValidator(_checked_mixes)] = Field(
        "",
        title="Mixes",
        description="Families' shares, like 70/30/0,0/50/50; or all, by steps of 10%. Empty: six.",
    )
    interarrivals: Annotated[_Listed, _values_within(0.001, 1e9)] = Field(
        "",
        title="Mean times between arrivals",
        description="The loads of the sweep, like 58.5,55.5. Empty: the scenario's and near it.",
    )
    k1_values: _Grid = Field(
        "", title="Values of k1", description="To sweep, like 1,3,5. Empty: the preset's."
    )
    k2_values: _Grid = Field(
        "", title="Values of k2", description="To sweep, like 0.1,0.5,1. Empty: the preset's."
    )
