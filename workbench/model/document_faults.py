"""Turns pydantic's findings on a shop document into faults that a planner can act on."""

import json
from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from workbench.model.errors import Fault, InputError, Location, suggestion

_NOUNS = {"jobs": "order", "operations": "operation", "modes": "mode", "machines": "machine"}

_NOT_A_LIST = ("is not a list.", "Write it in [square brackets].")
_NOT_AN_OBJECT = ("is not a set of keys and values.", "Write it in {braces}.")
_NOT_WHOLE = ("is not a whole number.", "Count in whole ticks, with a finer time_unit if need be.")
_NOT_A_NUMBER = ("is not a number.", "Write a plain number.")
_NOT_A_FLAG = ("is neither true nor false.", "Write true or false.")
_WORDING = {
    "tuple_type": _NOT_A_LIST,
    "dict_type": _NOT_AN_OBJECT,
    "dataclass_type": _NOT_AN_OBJECT,
    "int_type": _NOT_WHOLE,
    "int_from_float": _NOT_WHOLE,
    "float_type": _NOT_A_NUMBER,
    "finite_number": _NOT_A_NUMBER,
    "bool_type": _NOT_A_FLAG,
    "bool_parsing": _NOT_A_FLAG,
    "string_type": ("is not text.", 'Write it in "quotes".'),
    "string_too_short": ("is empty.", "Give a name, or leave the key out."),
    "too_short": ("is empty.", "Give at least one."),
    "too_long": ("has too many items.", "Write [from, to]."),
    "greater_than_equal": ("is too small.", "The least allowed is {ge:,.0f}."),
    "less_than_equal": ("is too large.", "The most allowed is {le:,.0f}."),
    "literal_error": ("is not known.", "Use {expected}."),
}


def without_format(document: Mapping[str, Any], expected: str, noun: str) -> dict[str, Any]:
    """The other keys. `format` may be left out, but any other than the expected is refused."""
    content = dict(document)
    if (declared := content.pop("format", expected)) != expected:
        problem = f'"{declared}" is not a {noun} format that this version reads.'
        cure = f'Write "{expected}", or upgrade if a newer version wrote it.'
        raise InputError([Fault("format", problem, cure, ("format",))])
    return content


def faults_of(
    error: ValidationError, document: Mapping[str, Any], keys_under: Mapping[str, list[str]]
) -> list[Fault]:
    faults = []
    for detail in error.errors(include_url=False):
        # A list whose only items are faulty is reported as empty too.
        if detail["type"] == "too_short" and detail["input"]:
            continue
        location = detail["loc"]
        if detail["type"] == "unexpected_keyword_argument":
            cure = suggestion(str(location[-1]), keys_under[_section(location[:-1])])
            problem = f'the key "{location[-1]}" is not known.'
            faults.append(Fault(_place(document, location[:-1]), problem, cure, location))
        elif detail["type"] == "missing":
            what = f'"{location[-1]}"' if isinstance(location[-1], str) else "a number"
            place = _place(document, location[:-1])
            faults.append(Fault(place, f"{what} is missing.", "Add it.", location))
        else:
            problem, cure = _words(detail)
            problem = f"{_shown(detail['input'])} {problem}"
            faults.append(Fault(_place(document, location), problem, cure, location))
    return faults


def _words(detail: ErrorDetails) -> tuple[str, str]:
    context = detail.get("ctx", {})
    if detail["type"] == "value_error":
        problem, _, cure = str(context["error"]).partition(". ")
        return f"{problem}.", cure
    if detail["type"] in _WORDING:
        problem, cure = _WORDING[detail["type"]]
        return problem, cure.format(**context) if context and "{braces}" not in cure else cure
    return "cannot be used.", f"{detail['msg']}."


def _section(location: Location) -> str:
    if not location or location[0] == "calendars":
        return "calendars" if location else ""
    return next(step for step in reversed(location) if isinstance(step, str))


def _shown(value: object) -> str:
    text = json.dumps(value, default=str, ensure_ascii=False, skipkeys=True)
    return text if len(text) <= 40 else f"{text[:37]}..."


def _place(document: Any, location: Location) -> str:
    """Words for a location, with ids in place of list positions wherever there are ids."""
    words: list[str] = []
    for step in location:
        try:
            document = document[step]
        except (LookupError, TypeError):
            document = None
        if isinstance(step, str):
            words.append(step)
            continue
        noun = _NOUNS.get(words[-1], words[-1])
        known_id = isinstance(document, Mapping) and document.get("id")
        words[-1] = f"{noun} {known_id}" if known_id else f"{noun} no. {step + 1}"
    return ", ".join(words)
