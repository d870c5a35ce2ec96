"""The sheets that describe a shop, and their columns."""

from dataclasses import dataclass
from typing import Literal

Kind = Literal[
    "text",  # an id or free text
    "machines",  # a machine, a list of them, or a work centre
    "orders",  # a list of orders
    "number",
    "duration",
    "moment",  # a date, with or without a time, or ticks
    "time",  # a time of day
    "days",
    "flag",
    "status",
]

INFO = "(info)"
"""In place of a column's name: its text goes to the `info` of the order or operation."""
IGNORED = "(ignore)"
WIDE = "(times)"
"""Durations on the machine, or of changeovers to the family, that the header names."""


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    help: str
    required: bool = False
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sheet:
    name: str
    help: str
    columns: tuple[Column, ...]
    """Those of the canonical table, in its order."""
    also: tuple[Column, ...] = ()
    """Those that are read too, but never written."""

    def column(self, name: str) -> Column | None:
        return next((c for c in (*self.columns, *self.also) if c.name == name), None)

    @property
    def roles(self) -> tuple[str, ...]:
        """All that a mapping may call a column of such a sheet."""
        names = [column.name for column in (*self.columns, *self.also)]
        info = [INFO] if self.name in ("Orders", "Operations", "Routings") else []
        wide = [WIDE] if self.name in ("Operations", "Changeovers") else []
        return (*names, *wide, *info, IGNORED)


_ORDER = Column("Order", "text", "The order's number or name.", True)
_OF_ORDER = (
    Column("Product", "text", "What is made. An order without operations takes its routing."),
    Column("Quantity", "number", "How many pieces."),
    Column("Family", "text", "Material, colour or tooling: a change of it needs a changeover."),
    Column("Release", "moment", "The earliest start."),
    Column("Due", "moment", "When it should be complete. A date alone is the end of that day."),
    Column("Weight", "number", "How much its lateness counts; 1 if empty."),
    Column("After", "orders", "Orders that must be complete first, with commas between."),
)
_TIMES_OF_ORDER = (
    Column("Release time", "time", "The time of day, where Release has only the date."),
    Column("Due time", "time", "The time of day, where Due has only the date."),
)
_STEP = Column("Step", "text", "Steps run in numeric order. Rows of one step are alternatives.")
_MACHINE = Column("Machine", "machines", "A machine, a list of them, or a work centre.", True)
_LAG = Column("Lag", "duration", "Clock time until the next step may start: cooling, transport.")
_PAUSABLE = Column(
    "Pausable", "flag", "no: it cannot stop for a break or the night.", choices=("yes", "no")
)
_STATUS = Column(
    "Status",
    "status",
    "What is done is left out; a running step is pinned at Now.",
    choices=("open", "running", "done"),
)
_SETUP = Column("Setup", "duration", "Time needed once, whatever the quantity.")
_PER_PIECE = "Duration = setup + quantity × time per piece."
_WITH_TIMES = (
    Column("Work centre", "machines", "Stands in where Machine is empty."),
    Column("Base quantity", "number", "The pieces that Time per piece is for; 1 if empty."),
    Column("Unit", "text", "The unit of this row's times: s, min or h."),
)
_DAYS = Column("Days", "days", "Like Mon-Fri, or Mon, Wed. Every day if empty.")
_WINDOW = (
    Column("From", "time", "The time of day at which it begins, like 06:00.", True),
    Column("To", "time", "When it ends; on the next day if this is not after From.", True),
)
_SPAN = (
    Column("Machine", "machines", "A machine, a list, a work centre, or all.", True),
    Column("From", "moment", "The date and time at which it begins.", True),
    Column("To", "moment", "The date and time at which it is over.", True),
)
_DATE = Column("Date", "moment", "A whole day, or the day of the times in From and To.")

_SHEETS = (
    Sheet("Orders", "One row for each order.", (_ORDER, *_OF_ORDER), (_STATUS, *_TIMES_OF_ORDER)),
    Sheet(
        "Operations",
        "One row for each step of an order, and each machine that can do it.",
        (
            _ORDER,
            _STEP,
            _MACHINE,
            Column("Duration", "duration", "Working time, like 45, 1:30 or 2 h.", True),
            Column("Energy", "number", "kWh for the whole step, in place of the machine's power."),
            Column("Power", "number", "kW during this step, in place of the machine's power."),
            _LAG,
            _PAUSABLE,
            Column("Pinned machine", "text", "It must run on this machine."),
            Column("Pinned start", "moment", "It must start at this time."),
            _STATUS,
            Column("Remaining", "duration", "The working time that a running step still needs."),
        ),
        (
            *_OF_ORDER,
            *_TIMES_OF_ORDER,
            _SETUP,
            Column("Run time", "duration", "Time for all pieces. Duration = setup + run time."),
            Column("Time per piece", "duration", _PER_PIECE),
            *_WITH_TIMES,
        ),
    ),
    Sheet(
        "Routings",
        "The steps of each product, for orders that have no operations of their own.",
        (
            Column("Product", "text", "The product, as the orders name it.", True),
            _STEP,
            _MACHINE,
            _SETUP,
            Column("Time per piece", "duration", _PER_PIECE, True),
            _LAG,
            _PAUSABLE,
        ),
        (
            Column("Duration", "duration", "For the whole order, whatever its quantity."),
            *_WITH_TIMES,
        ),
    ),
    Sheet(
        "Machines",
        "One row for each machine. Without any, the operations name the machines.",
        (
            Column("Machine", "text", "The machine's name.", True),
            Column("Work centre", "text", "A name for machines that can stand in for each other."),
            Column("Calendar", "text", "Its calendar in Shifts. It always works if empty."),
            Column("Power", "number", "kW while it works."),
            Column("Idle power", "number", "kW while it waits or is changed over."),
            Column("Set up for", "text", "The family that it is set up for now."),
            Column("Free from", "moment", "When it can take its next step."),
        ),
    ),
    Sheet(
        "Shifts",
        "Weekly working hours. A calendar may have several rows.",
        (Column("Calendar", "text", "The name that machines refer to.", True), _DAYS, *_WINDOW),
    ),
    Sheet("Downtime", "When machines stand still: maintenance and holidays.", _SPAN, (_DATE,)),
    Sheet("Overtime", "When machines work outside their shifts.", _SPAN, (_DATE,)),
    Sheet(
        "Changeovers",
        "The time to change a machine from one family to another; none if not listed.",
        (
            _SPAN[0],
            Column("From", "text", "The family before.", True),
            Column("To", "text", "The family after.", True),
            Column("Duration", "duration", "Working time, like 45, 1:30 or 2 h.", True),
        ),
    ),
    Sheet(
        "Tariff",
        "The price of electricity. The rows must cover the week exactly once.",
        (_DAYS, *_WINDOW, Column("Price", "number", "The price of one kWh.", True)),
    ),
    Sheet(
        "Settings",
        "One row for each setting.",
        (
            Column("Setting", "text", "Its name.", True),
            Column("Value", "text", "Its value.", True),
        ),
    ),
)
SHEETS = {sheet.name: sheet for sheet in _SHEETS}
MAY_REPEAT = ("Downtime", "Overtime", "Changeovers")
"""Sheets of which a file may have several."""

_SETTINGS = (
    Column("Name", "text", "What the shop is called."),
    Column("Start", "moment", "The date and time from which the plan counts."),
    Column("Now", "moment", "Nothing new starts earlier. The start if empty."),
    Column(
        "Time unit",
        "text",
        "What a bare number means, and the finest step of the plan.",
        choices=("minute", "second", "hour", "none"),
    ),
    Column(
        "Idle policy",
        "text",
        "Machines are on for the whole plan (horizon), or from first start to last end (span).",
        choices=("horizon", "span"),
    ),
    Column(
        "Step order",
        "text",
        "Steps run in numeric order, or as listed.",
        choices=("numeric", "as listed"),
    ),
    Column(
        "Exact text",
        "flag",
        "yes: letter case tells families apart, and text in double quotes is a JSON string.",
        choices=("no", "yes"),
    ),
)
SETTINGS = {setting.name: setting for setting in _SETTINGS}
"""The rows of the Settings sheet."""
