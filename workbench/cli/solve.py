"""`workbench solve` and `workbench front`."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from workbench.cli import options
from workbench.model.errors import InfeasibleError, InputError, WorkbenchError

if TYPE_CHECKING:
    from workbench.model.run import Run
    from workbench.model.schedule import Schedule
    from workbench.model.shop import Shop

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
        "date for makespan, or +10% on the figure of the plan that it starts from. Repeatable.",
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
        str | None,
        typer.Option(
            metavar="KPI",
            help="What to make least: makespan, tardiness, late_jobs, flow_time, setup_time, "
            "energy or cost; or a weighted sum, like makespan=0.5,energy=0.5. Default: makespan, "
            "or the aim of the run that it goes on from.",
        ),
    ] = None,
    solver: SolverName = "auto",
    time_limit: TimeLimit = None,
    limit: Limits = None,
    out: Outputs = None,
    initial: Initial = None,
    previous: Annotated[
        int | None,
        typer.Option(
            metavar="RUN",
            help="A run of an earlier export of this shop: keep its pins, start from its plan, "
            "and say what changed.",
        ),
    ] = None,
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

    Ctrl-C ends the search early, with the best plan so far. With a run's number for SHOP, it
    goes on from that run, with its pins and history.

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
    previous: int | None = None,
    **request: Any,
) -> None:
    """`request` is the options that `new_run` takes as they are."""
    from workbench.runs.worker import Worker

    # First of all, so that it loads numba while this process reads the shop.
    with Worker() as worker:
        from workbench.cli.limits import limits_from
        from workbench.cli.progress import watch
        from workbench.reports.exporting import check_export_path

        # Loading a run checks its plan, and SHOP's run is usually the starting one too.
        open_run = cache(partial(options.open_run, db=db))
        if options.is_number(str(shop_file)):
            base = open_run(str(shop_file))
            shop, path = base.shop, Path(base.source or f"run {base.id}")
            initial = initial or (None if previous else str(base.id))
            request["objective"] = request.get("objective") or base.objective.weights
        else:
            shop, path = options.open_shop(shop_file, format, start, mapping)
        for target in out or []:
            options.refuse_overwriting(path, target)
            check_export_path(target)
        settings = options.key_values("--set", parameters)
        if "policy" in settings and request["solver"] in ("vns", "atcs"):
            policy = settings.pop("policy")
        try:
            new_run, plan = _point_of_departure(shop, initial, previous, open_run)
            run = new_run(
                limits=limits_from(options.key_values("--limit", limit), shop, plan),
                parameters=settings,
                policy=options.open_policy(policy, db) if policy else None,
                source=str(path.absolute()) if path.exists() else "",
                **request,
            )
            run = watch(run, worker, db, plan)
        except InfeasibleError as error:
            raise InfeasibleError(f"{path}: {error}") from None
    hand_over(run, out, as_json)


def _point_of_departure(
    shop: "Shop", initial: str | None, previous: int | None, open_run: Callable[[str], "Run"]
) -> tuple[Callable[..., "Run"], "Schedule | None"]:
    """What makes the run from its options, and the plan that it starts from."""
    from workbench.formats.schedules import read_schedule
    from workbench.runs.request import new_run

    if previous is not None:
        from workbench.runs.reloading import reload

        if initial:
            raise InputError("Give --initial or --previous, not both.")
        reloaded = reload(open_run(str(previous)), shop)
        return reloaded.new_search, reloaded.plan
    if initial and options.is_number(initial):
        return partial(new_run, shop, parent=int(initial)), open_run(initial).schedule
    return partial(new_run, shop), read_schedule(initial, shop) if initial else None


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
