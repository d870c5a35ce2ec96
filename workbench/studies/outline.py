"""What a study compares. The store keeps it, so that results can be read without the file."""

from typing import NamedTuple

from pydantic import BaseModel


class Case(BaseModel, frozen=True):
    """A shop or scenario, at one point of the grid."""

    label: str
    subject: str
    axes: dict[str, str]
    shop: str = ""
    """The hash of the shop."""
    best_known: float | None = None


class Variant(BaseModel, frozen=True):
    """A method, at one point of the grid."""

    label: str
    method: str
    axes: dict[str, str]


class Experiment(BaseModel, frozen=True):
    name: str
    summary: str
    task: str
    seeds: list[int]
    figures: list[str]
    cases: list[Case]
    variants: list[Variant]
    jobs: list[list[str]]
    """By case, then by variant."""


class Need(NamedTuple):
    """A trial whose plan or policy others start from."""

    job: str
    seed: int


class Outline(BaseModel, frozen=True):
    name: str
    summary: str
    preset: str
    experiments: list[Experiment]
    policies: list[tuple[str, Need]]
    """Those that are trained to be compared, with their titles."""
