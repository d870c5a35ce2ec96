"""The policy file: JSON in the format "workbench-policy/1"."""

from dataclasses import fields, replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from workbench.formats import json_text
from workbench.formats.files import FilePath, blaming, read_bytes, write_text
from workbench.formats.shop_json import kind_of
from workbench.formats.text import decode
from workbench.model.document_faults import faults_of
from workbench.model.errors import InputError, WorkbenchError, require
from workbench.model.fields import TimeUnit
from workbench.model.policy import Curve, Policy
from workbench.model.run import UNDER_WAY, Status
from workbench.plugin.learner import Learner
from workbench.plugin.registry import installed

POLICY_FORMAT = "workbench-policy/1"

_OTHER_FORMATS = (".csv", ".xlsx", ".pdf", ".html", ".svg", ".png", ".toml", ".fjs")
_SPREAD = frozenset({"content", "curves"})


class _Document(BaseModel):
    model_config = ConfigDict(extra="ignore", allow_inf_nan=False, defer_build=True)

    learner: str
    learner_version: str = ""
    name: str = ""
    trained_on: str = ""
    time_unit: TimeUnit | None = None
    subject: str = ""
    created: datetime = Field(default_factory=lambda: datetime.now().astimezone())
    parameters: dict[str, Any] = {}
    seed: Annotated[int, Field(ge=0, le=10**18)] = 0
    status: Status = "finished"
    done: Annotated[float, Field(ge=0, le=1)] = 1.0
    seconds: Annotated[float, Field(ge=0)] = 0.0
    notices: tuple[str, ...] = ()
    curves: dict[str, Curve] = {}
    content: dict[str, Any]


def read_policy(path: FilePath) -> Policy:
    """Reads a policy file. Raises InputError if it is at fault, or its learner is not installed."""
    text = decode(read_bytes(path), str(path), lambda notice: None)
    with blaming(path):
        policy = policy_from(json_text.parse(text))
        learner_of(policy)
    return replace(policy, status="stopped") if policy.status in UNDER_WAY else policy


def write_policy(policy: Policy, path: FilePath) -> None:
    """Writes a policy as JSON."""
    require(policy, Policy, "policy", "Get one from train or read_policy.")
    check_policy_path(path)
    write_text(path, json_text.layout(policy_document(policy), _SPREAD))


def check_policy_path(path: FilePath) -> None:
    if Path(path).suffix.lower() in _OTHER_FORMATS:
        raise InputError("A policy is written as JSON. End the name with .json.", str(path))


def policy_document(policy: Policy) -> dict[str, Any]:
    document = {key: getattr(policy, key) for key in _Document.model_fields}
    return {"format": POLICY_FORMAT, **document, "created": policy.created.isoformat()}


def policy_from(document: Any) -> Policy:
    declared = str(document.get("format", "")) if isinstance(document, dict) else ""
    if not declared.startswith("workbench-policy/"):
        cure = "Choose a file that `workbench train` or the Learn tab wrote."
        raise InputError(f"It holds {kind_of(document)}, not a policy. {cure}")
    if declared != POLICY_FORMAT:
        raise InputError(f'"{declared}" is from a newer Shop Workbench. Upgrade to use it.')
    try:
        checked = _Document.model_validate(document)
    except ValidationError as error:
        raise InputError(faults_of(error, document, {})) from None
    known = {field.name for field in fields(Policy)}
    return Policy(**{key: value for key, value in checked if key in known})


def learner_of(policy: Policy) -> Learner:
    """Also makes sure that it can use the policy."""
    learner = installed().learners.get(policy.learner)
    if learner is None:
        raise InputError(f'Its learner "{policy.learner}" is not installed. Install that plugin.')
    if not policy.content:
        raise InputError("Its training was stopped before it had learned anything. Train again.")
    try:
        learner.parameters(**policy.parameters)
        learner.verify(policy)
    except WorkbenchError:
        raise
    except Exception as error:
        reason = _first_reason(error)
        raise InputError(f"The policy is damaged: {reason} Train it again.") from None
    return learner


def _first_reason(error: Exception) -> str:
    if isinstance(error, ValidationError):
        detail = error.errors()[0]
        return f"{'.'.join(map(str, detail['loc'])) or 'content'}: {detail['msg']}."
    text = f"{error} is missing" if isinstance(error, KeyError) else str(error)
    return f"{text.rstrip('.')}."
