"""What the generated plant owns and makes. All of it is invented; times are in minutes."""

from typing import NamedTuple


class Centre(NamedTuple):
    machines: int
    """In the smallest plant."""
    calendar: str
    power: float
    changeover: int
    """A typical one, between two materials."""


class Step(NamedTuple):
    centre: str
    work: str
    fixed: int
    per_piece: float
    cooling: int = 0


class Part(NamedTuple):
    name: str
    material: str | None
    steps: tuple[Step, ...]


class Assembly(NamedTuple):
    product: Part
    components: tuple[Part, ...]


FURNACE = "Furnace"
CENTRES = {
    "Saw": Centre(1, "day shift", 3, 0),
    "Lathe": Centre(2, "two shifts", 12, 30),
    "Mill": Centre(2, "two shifts", 17, 40),
    "Drill": Centre(1, "day shift", 4, 15),
    FURNACE: Centre(1, "round the clock", 45, 0),
    "Grinder": Centre(1, "two shifts", 8, 25),
    "Assembly": Centre(1, "day shift", 0.5, 0),
    "Inspection": Centre(1, "day shift", 1, 0),
}

_WEEKDAYS = ["mon", "tue", "wed", "thu", "fri"]
CALENDARS = {
    name: [{"days": _WEEKDAYS, "from": opens, "to": closes} for opens, closes in windows]
    for name, windows in {
        "day shift": [("07:00", "12:00"), ("12:30", "16:00")],
        "two shifts": [("06:00", "22:00")],
        "round the clock": [("06:00", "06:00")],
    }.items()
}
TARIFF = [
    {"from": "21:00", "to": "07:00", "price": 0.12},
    {"from": "07:00", "to": "17:00", "price": 0.21},
    {"from": "17:00", "to": "21:00", "price": 0.36},
]

CUSTOMERS = (
    "Example Pumps",
    "Sample Gearworks",
    "Placeholder Marine",
    "Anytown Conveyors",
    "Specimen Hydraulics",
    "Fictional Farm Machines",
)
MATERIALS = ("steel", "stainless", "aluminium", "cast iron")

_CUT = Step("Saw", "Cut to length", 20, 2)
_HARDEN = Step(FURNACE, "Harden and temper", 300, 0, cooling=180)
_INSPECT = Step("Inspection", "Final inspection", 25, 2)


def _turn(per_piece: float) -> Step:
    return Step("Lathe", "Turn", 30, per_piece)


def _mill(work: str, per_piece: float) -> Step:
    return Step("Mill", work, 40, per_piece)


def _drill(per_piece: float) -> Step:
    return Step("Drill", "Drill and tap", 30, per_piece)


def _grind(per_piece: float) -> Step:
    return Step("Grinder", "Grind to size", 25, per_piece)


_SHAFT = Part(
    "Drive shaft", "steel", (_CUT, _turn(9), _mill("Mill keyway", 3), _HARDEN, _grind(7), _INSPECT)
)
_HOUSING = Part(
    "Gear housing", "cast iron", (_mill("Mill faces", 14), _turn(6), _drill(4), _INSPECT)
)
_IMPELLER = Part("Impeller", "stainless", (_CUT, _turn(7), _mill("Mill vanes", 15), _INSPECT))
_PUMP_BODY = Part("Pump body", "cast iron", (_turn(10), _mill("Mill ports", 8), _drill(3)))

PARTS = (
    _SHAFT,
    _HOUSING,
    _IMPELLER,
    Part("Spur gear", "steel", (_CUT, _turn(6), _mill("Cut teeth", 11), _HARDEN, _grind(5))),
    Part("Flange", "stainless", (_CUT, _turn(10), _drill(4), _INSPECT)),
    Part("Valve spool", "stainless", (_CUT, _turn(11), _grind(8), _INSPECT)),
    Part("Manifold", "aluminium", (_CUT, _mill("Mill channels", 13), _drill(5), _INSPECT)),
    Part("Pulley", "aluminium", (_CUT, _turn(8), _mill("Mill keyway", 3), _INSPECT)),
    Part("Guide pin", "steel", (_CUT, _turn(5), _HARDEN, _grind(6), _INSPECT)),
)

_BUILD = (Step("Assembly", "Assemble", 30, 15), Step("Inspection", "Test run", 20, 3))
ASSEMBLIES = (
    Assembly(Part("Gearbox", None, _BUILD), (_SHAFT, _HOUSING)),
    Assembly(Part("Coolant pump", None, _BUILD), (_IMPELLER, _PUMP_BODY)),
)
