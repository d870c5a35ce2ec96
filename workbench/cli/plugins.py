"""`workbench plugins`."""

from itertools import groupby
from typing import Any

import typer

from workbench.cli import options

_HEADINGS = {
    "solver": "Solvers, for solve --solver",
    "repair": "Repairs, for reschedule --strategy",
    "learner": "Learners, for train",
    "rule": "Rules, for simulate --policy",
    "scenario": "Scenarios, for simulate and train",
    "plugin": "Plugins that cannot be loaded",
}


def plugins(as_json: options.AsJson = False) -> None:
    """List the installed solvers, repairs, learners, rules and scenarios, with their parameters."""
    from workbench.cli.printing import print_json

    entries = sorted(_entries(), key=lambda entry: list(_HEADINGS).index(entry["kind"]))
    if as_json:
        print_json(entries)
        return
    for number, (kind, group) in enumerate(groupby(entries, key=lambda entry: entry["kind"])):
        typer.echo("\n" * bool(number) + _HEADINGS[kind])
        for entry in group:
            _print_entry(entry)


def _print_entry(entry: dict[str, Any]) -> None:
    typer.echo(f"  {entry['name']:16} {entry['error'] or entry['summary']}")
    if entry["missing"]:
        typer.echo(f"  {'':16} {entry['missing']}")
    for key, field in entry["parameters"].items():
        setting = f"--set {key}={field.get('default', 'VALUE')}"
        typer.echo(f"  {'':16}   {setting:24} {field.get('description', '')}".rstrip())


def _entries() -> list[dict[str, Any]]:
    """One for each thing that a plugin offers, and one for each plugin that failed."""
    from workbench.plugin.registry import AUTO, AUTO_SUMMARY, installed

    blank: dict[str, Any] = dict.fromkeys(("plugin", "version", "summary", "error", "missing"), "")
    blank |= {"parameters": {}, "objectives": [], "features": [], "makes_fronts": False}
    entries = [{**blank, "kind": "solver", "name": AUTO, "summary": AUTO_SUMMARY}]
    for plugin in installed().plugins:
        own = {**blank, "plugin": plugin.name, "version": plugin.version}
        if plugin.error:
            entries.append({**own, "name": plugin.name, "kind": "plugin", "error": plugin.error})
        for kind, parts in plugin.parts.items():
            entries += [{**own, "kind": kind, **_described(kind, part)} for part in parts.values()]
    return entries


def _described(kind: str, part: Any) -> dict[str, Any]:
    entry = {"name": part.name, "summary": part.summary}
    if hasattr(part, "parameters"):
        entry["parameters"] = part.parameters.model_json_schema().get("properties", {})
    if kind == "solver":
        entry |= {"missing": part.missing() or "", "makes_fronts": part.makes_fronts}
        entry |= {"objectives": sorted(part.objectives), "features": sorted(part.features)}
    return entry
