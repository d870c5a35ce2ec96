"""`workbench plugins`."""

from typing import Any

import typer

from workbench.cli import options


def plugins(as_json: options.AsJson = False) -> None:
    """List the installed solvers, with their parameters."""
    from workbench.cli.printing import print_json

    entries = _entries()
    if as_json:
        print_json(entries)
        return
    for entry in entries:
        if entry["error"]:
            typer.echo(f"{entry['name']:8} Cannot be loaded. {entry['error']}")
            continue
        typer.echo(f"{entry['name']:8} {entry['summary']}")
        if entry["missing"]:
            typer.echo(f"{'':8} {entry['missing']}")
        for key, field in entry["parameters"].items():
            setting = f"--set {key}={field.get('default', 'VALUE')}"
            typer.echo(f"{'':8}   {setting:18} {field.get('description', '')}".rstrip())


def _entries() -> list[dict[str, Any]]:
    """One for each solver, and one for each plugin that failed."""
    from workbench.plugin.registry import AUTO, AUTO_SUMMARY, installed

    blank = {
        "kind": "solver",
        "plugin": "",
        "version": "",
        "summary": "",
        "error": "",
        "missing": "",
    }
    common: dict[str, Any] = {**blank, "parameters": {}, "objectives": [], "features": []}
    common["makes_fronts"] = False
    entries = [{**common, "name": AUTO, "summary": AUTO_SUMMARY}]
    for plugin in installed().plugins:
        own = {**common, "plugin": plugin.name, "version": plugin.version}
        if plugin.error:
            entries.append({**own, "name": plugin.name, "kind": "plugin", "error": plugin.error})
        entries += [
            {
                **own,
                "name": solver.name,
                "summary": solver.summary,
                "missing": solver.missing() or "",
                "makes_fronts": solver.makes_fronts,
                "parameters": solver.parameters.model_json_schema().get("properties", {}),
                "objectives": sorted(solver.objectives),
                "features": sorted(solver.features),
            }
            for solver in plugin.solvers
        ]
    return entries
