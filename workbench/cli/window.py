"""`workbench open` and `workbench demo`."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli import options
from workbench.model.errors import InputError


def open_window(
    file: Annotated[Path | None, typer.Argument(help="A shop to open.")] = None,
    run: Annotated[int | None, typer.Option(metavar="RUN", help="A kept run to open.")] = None,
    db: options.Db = None,
) -> None:
    """Open the window. The word `open` may be left out."""
    from workbench.formats.library import locate
    from workbench.ui.app import run_window

    path = locate(file) if file else None
    if path and not path.exists():
        raise InputError("There is no such file or command. See `workbench --help`.", str(path))
    raise typer.Exit(run_window(path, db=db, run_id=run))


def demo(
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="How long to search.")] = 5,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the report here, and open no window."),
    ] = None,
    db: options.Db = None,
) -> None:
    """Plan an example machine shop for its due dates.

    It shows in the window. Without a screen, its figures are printed and its report is written to
    workbench-demo.html.
    """
    import os

    from workbench.cli.solve import solve
    from workbench.folders import data_folder
    from workbench.formats.examples import examples
    from workbench.qt_check import has_screen

    example = examples()[0].path
    if out is None and has_screen():
        from workbench.ui.app import run_window

        raise typer.Exit(run_window(example, db=db, solve_for=time_limit))
    if out is None:
        folder = Path() if os.access(".", os.W_OK) else data_folder()
        folder.mkdir(parents=True, exist_ok=True)
        out = folder / "workbench-demo.html"
    solve(example, "tardiness", time_limit=time_limit, out=[out], db=db)
