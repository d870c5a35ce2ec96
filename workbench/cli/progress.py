"""Follows a search on standard error: a bar on a terminal, and only the notices elsewhere."""

import threading
import time
from pathlib import Path

import typer
from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from workbench.cli.printing import bound_text
from workbench.model.clock import Clock
from workbench.model.objective import value_text
from workbench.model.run import Run
from workbench.model.schedule import Schedule
from workbench.runs.conduct import conduct
from workbench.runs.solving import interrupt_sets
from workbench.runs.store import RunStore
from workbench.runs.worker import Worker

_INTERRUPTED = 130


def watch(run: Run, worker: Worker, db: Path | None, initial: Schedule | None = None) -> Run:
    """Carries out the run and keeps it. Ctrl-C ends it with the best plan so far."""
    console = Console(stderr=True)
    store, stop, display = RunStore(db), threading.Event(), _Display(run, console)
    with (
        interrupt_sets(stop),
        Live(display, console=console, transient=True, redirect_stdout=False),
    ):
        run = conduct(
            run, initial=initial, worker=worker, store=store, on_progress=display.update, stop=stop
        )
    if run.schedule is None:
        typer.echo("Stopped before there was a plan.", err=True)
        raise typer.Exit(_INTERRUPTED)
    return run


class _Display:
    def __init__(self, run: Run, console: Console) -> None:
        self._run, self._console = run, console
        self._began: float | None = None

    def update(self, run: Run) -> None:
        if run.status == "compiling" != self._run.status:
            self._notify("Compiling this solver. It happens once, and takes 20 to 30 s.")
        for notice in run.notices[len(self._run.notices) :]:
            self._notify(notice)
        if run.status == "running" and self._began is None:
            self._began = time.monotonic()
        self._run = run

    def _notify(self, notice: str) -> None:
        # Through the bar's own console, which prints above the bar.
        self._console.print(Text(f"Note: {notice}"), soft_wrap=True)

    def __rich__(self) -> Table:
        run, elapsed = self._run, time.monotonic() - (self._began or time.monotonic())
        timed = self._began is not None and run.iterations is None
        words = f"{elapsed:.0f} s" if self._began else run.status
        if run.front:
            words += f"  {len(run.front)} plans"
        elif run.value is not None:
            words += (
                f"  best {value_text(run.objective, run.value, Clock(run.shop))}{bound_text(run)}"
            )
        line = Table.grid(padding=(0, 1))
        bar = ProgressBar(total=run.time_limit if timed else None, completed=elapsed, width=20)
        line.add_row(Text(run.solver), bar, Text(words))
        line.add_row("", Text("Ctrl-C keeps the best", "dim"), "")
        return line
