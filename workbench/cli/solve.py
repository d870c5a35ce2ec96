"""`workbench solve` and `workbench front`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.cli import options
from workbench.model.errors import InfeasibleError, InputError, WorkbenchError

if TYPE_CHECKING:
    from workbench.model.run import Run

SolverName = Annotated[str, typer.Option(metavar="NAME", help="`workbench plugins` lists them.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="How long to search. Default: 10, unless --iterations."),
]
Limits = Annotated[
    list[str] | None,
    typer.Option(
        metavar="KPI=VALUE",
        help="A bound that the plan must keep: a number in the KPI's unit (ticks, for times), a "
        "date for makespan, or +10% on the figure of --initial. Repeatable.",
    ),
]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE",
        help="Write the result: .json, .csv, .xlsx, .pdf, .html, .svg or .png. Repeatable.",
    ),
]
Initial = Annotated[
    str | None, typer.Option(metavar="FILE|RUN", help="Start from this schedule, or this run's.")
]
Iterations = Annotated[
    int | None,
    typer.Option(
        metavar="N", help="Steps per worker. The same seed and workers give the same plan."
    ),
]
Seed = Annotated[int, typer.Option(metavar="N", help="For the random choices.")]
Workers = Annotated[
    int | None, typer.Option(metavar="N", help="Threads. Default: one for each core.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="A parameter of the solver. Repeatable."),
]
PolicyName = Annotated[
    str | None,
    typer.Option(metavar="FILE|NUMBER", help="A trained policy that sets the solver's parameters."),
]
RunName = Annotated[str, typer.Option(metavar="TEXT", help="What to call the run.")]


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
    solver: SolverName = "auto",
    time_limit: TimeLimit = None,
    limit: Limits = None,
    out: Outputs = None,
    initial: Initial = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    parameters: Settings = None,
    policy: PolicyName = None,
    name: RunName = "",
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
      workbench solve machine-shop --objective cost --initial 1 --limit tardiness=+10%
      workbench solve orders.xlsx --objective energy --limit makespan=2027-01-08T16:00
      workbench solve mk01.fjs --solver atcs --set k1=4 --json
    """
    _search(**locals())


def front(
    shop_file: options.ShopFile,
    trade_off: Annotated[
        str, typer.Option("--objectives", metavar="KPI,KPI", help="Two or three KPIs.")
    ] = "makespan,energy",
    solver: SolverName = "auto",
    time_limit: TimeLimit = None,
    limit: Limits = None,
    out: Outputs = None,
    initial: Initial = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    parameters: Settings = None,
    name: RunName = "",
    format: options.ShopFormat = None,
    start: options.Start = None,
    mapping: options.MappingFile = None,
    db: options.Db = None,
    as_json: options.AsJson = False,
) -> None:
    """Find the plans that trade one KPI against another.

    No plan of such a front is beaten by another on every KPI. `export --plan` writes one of them.

    \b
      workbench front machine-shop --out front.pdf
      workbench front machine-shop --objectives tardiness,cost
    """
    _search(**locals())


def _search(
    shop_file: Path,
    limit: list[str] | None,
    out: list[Path] | None,
    initial: str | None,
    parameters: list[str] | None,
    format: str | None,
    start: str | None,
    mapping: Path | None,
    db: Path | None,
    as_json: bool,
    policy: str | None = None,
    **request: Any,
) -> None:
    """`request` is the options that `new_run` takes as they are."""
    from workbench.runs.worker import Worker

    # First of all, so that it loads numba while this process reads the shop.
    with Worker() as worker:
        from workbench.cli.limits import limits_from
        from workbench.cli.progress import watch
        from workbench.formats.schedules import read_schedule
        from workbench.reports.exporting import check_export_path
        from workbench.runs.request import new_run
        from workbench.runs.store import RunStore

        shop, path = options.open_shop(shop_file, format, start, mapping)
        for target in out or []:
            options.refuse_overwriting(path, target)
            check_export_path(target)
        parent, plan = None, None
        if initial and options.is_number(initial):
            parent = int(initial)
            plan = RunStore(db).load(parent).schedule
        elif initial:
            plan = read_schedule(initial, shop)
        settings = options.key_values("--set", parameters)
        if "policy" in settings and request["solver"] in ("vns", "atcs"):
            policy = settings.pop("policy")
        run = new_run(
            shop,
            limits=limits_from(options.key_values("--limit", limit), shop, plan),
            parameters=settings,
            policy=options.open_policy(policy, db) if policy else None,
            source=str(path.absolute()),
            parent=parent,
            **request,
        )
        try:
            run = watch(run, worker, db, plan)
        except InfeasibleError as error:
            raise InfeasibleError(f"{path}: {error}") from None
    hand_over(run, out, as_json)


def hand_over(run: "Run", out: list[Path] | None, as_json: bool) -> None:
    """Prints the result, and writes the files."""
    from workbench.cli.printing import print_json, print_run, run_document
    from workbench.reports.exporting import export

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
