"""`workbench solve`."""

from pathlib import Path
from typing import Annotated

import typer

from workbench.cli import options
from workbench.model.errors import InfeasibleError, InputError, WorkbenchError


def solve(
    shop_file: options.ShopFile,
    objective: Annotated[
        str,
        typer.Option(
            metavar="KPI",
            help="What to make least: makespan, tardiness, late_jobs, flow_time, setup_time, "
            "energy or cost; or a weighted sum, like makespan=0.5,energy=0.5.",
        ),
    ] = "makespan",
    solver: Annotated[
        str, typer.Option(metavar="NAME", help="`workbench plugins` lists them.")
    ] = "auto",
    time_limit: Annotated[
        float | None,
        typer.Option(metavar="SECONDS", help="How long to search. Default: 10, unless --iterations."),
    ] = None,
    limit: Annotated[
        list[str] | None,
        typer.Option(metavar="KPI=VALUE", help="A bound that the plan must keep. Repeatable."),
    ] = None,
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Write the plan: .json, .csv, .xlsx, .pdf, .html, .svg or .png. Repeatable.",
        ),
    ] = None,
    initial: Annotated[
        str | None,
        typer.Option(metavar="FILE|RUN", help="Start from this schedule, or from this run's."),
    ] = None,
    iterations: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="Steps for each worker. The same seed and workers then give the same plan."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the random choices.")] = 0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Threads. Default: one for each core.")
    ] = None,
    parameters: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A parameter of the solver. Repeatable."),
    ] = None,
    name: Annotated[str, typer.Option(metavar="TEXT", help="What to call the run.")] = "",
    format: options.ShopFormat = None,
    start: options.Start = None,
    mapping: options.MappingFile = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Find a plan, print its figures and keep the run.

    Ctrl-C ends the search early, with the best plan so far.

    \b
      workbench solve machine-shop --objective tardiness --out plan.xlsx
      workbench solve orders.xlsx --objective cost --limit late_jobs=0
      workbench solve mk01.fjs --solver atcs --set k1=4 --json
    """
    from workbench.runs.worker import Worker

    # First of all, so that it loads numba while this process reads the shop.
    with Worker() as worker:
        from workbench.cli.printing import print_json, print_run, run_document
        from workbench.cli.progress import watch
        from workbench.formats.schedules import read_schedule
        from workbench.reports.exporting import check_export_path, export
        from workbench.runs.request import new_run
        from workbench.runs.store import RunStore

        shop, path = options.open_shop(shop_file, format, start, mapping)
        for target in out or []:
            options.refuse_overwriting(path, target)
            check_export_path(target)
        parent, plan = None, None
        if initial and initial.isdecimal() and not Path(initial).exists():
            parent = int(initial)
            plan = RunStore(db).load(parent).schedule
        elif initial:
            plan = read_schedule(initial, shop)
        run = new_run(
            shop,
            objective,
            solver=solver,
            time_limit=time_limit,
            iterations=iterations,
            seed=seed,
            workers=workers,
            limits=options.key_values("--limit", limit),
            parameters=options.key_values("--set", parameters),
            name=name,
            source=str(path.absolute()),
            parent=parent,
        )
        try:
            run = watch(run, worker, db, plan)
        except InfeasibleError as error:
            raise InfeasibleError(f"{path}: {error}") from None
    if as_json:
        print_json(run_document(run))
    else:
        print_run(run)
    for target in out or []:
        try:
            export(run, target)
        except WorkbenchError as error:
            again = f" The plan is kept: `workbench export {run.id} FILE`." if run.id else ""
            raise InputError(f"{error}{again}") from None
        typer.echo(f"Wrote {target}", err=True)
