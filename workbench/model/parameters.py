"""A plugin's settings."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from workbench.model.errors import Fault, InputError, suggestion

_CURES = {
    "int_parsing": "Give a whole number, without a unit.",
    "float_parsing": "Give a plain number without a unit, like 0.15.",
    "bool_parsing": "Give true or false.",
}


class Parameters(BaseModel):
    """Base of a plugin's settings: pydantic fields with defaults.

    The window's form, the `--set` keys and the help all come from each field's type, bounds,
    title and description.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


def left_to_preset(title: str, description: str, **bounds: Any) -> Any:
    """A field that is None unless it is set. With a factory, the help shows no default."""
    return Field(default_factory=lambda: None, title=title, description=description, **bounds)


def checked_parameters(
    kind: type[Parameters], given: Mapping[str, Any], owner: str
) -> dict[str, Any]:
    """Every setting as plain data, defaults included."""
    try:
        return kind(**given).model_dump(mode="json")
    except ValidationError as error:
        known, faults = kind.model_fields, []
        for detail in error.errors():
            key = ".".join(map(str, detail["loc"]))
            if detail["type"] == "extra_forbidden":
                cure = suggestion(key, known) if known else "It has none."
                faults.append(Fault(key, "there is no such parameter.", cure))
            elif key:
                cure = _CURES.get(detail["type"], f"{detail['msg'].removeprefix('Value error, ')}.")
                faults.append(
                    Fault(key, f'"{detail["input"]}" cannot be used.', cure[0].upper() + cure[1:])
                )
            else:
                faults.append(Fault("", detail["msg"].removeprefix("Value error, ")))
        raise InputError(faults, f"parameters of {owner}") from None
