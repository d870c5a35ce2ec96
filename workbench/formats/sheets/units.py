"""Units in headers and cells."""

import re

from workbench.formats.sheets.columns import WIDE, Column
from workbench.formats.sheets.words import key_of, meanings

TICKS = "ticks"
SERIAL = "spreadsheet date"
PACKED = "yyyymmdd"
MINUTES_SECONDS = "m:ss"

SECONDS: dict[str, float] = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "week": 604_800}
_KILOWATTS = {"kW": 1, "W": 0.001, "MW": 1000, "hp": 0.7457, "PS": 0.7355}
FACTORS: dict[str, dict[str, float]] = {
    "Power": _KILOWATTS,
    "Idle power": _KILOWATTS,
    "Energy": {"kWh": 1, "Wh": 0.001, "MWh": 1000},
    "Price": {"per kWh": 1, "cents per kWh": 0.01, "per MWh": 0.001},
}
UNITS: dict[str, tuple[str, ...]] = {
    "duration": (*SECONDS, TICKS, MINUTES_SECONDS),
    "moment": (*SECONDS, TICKS, SERIAL, PACKED),
    **{name: tuple(factors) for name, factors in FACTORS.items()},
}

_TIME_UNITS = meanings(
    {
        "s": "sec,secs,second,seconds,Sek,Sekunde,Sekunden,seconde,secondes,seg,segundo,segundos",
        "min": "m,mn,mins,minute,minutes,Minuten,minuto,minutos",
        "h": "hr,hrs,hour,hours,Std,Stunde,Stunden,heure,heures,hora,horas",
        "d": "day,days,Tag,Tage,Tagen,j,jour,jours,día,días",
        "week": "weeks,wk,wks,Woche,Wochen,semaine,semaines,semana,semanas",
        TICKS: "tick",
    }
)
_SPELT_OUT = meanings({"kW": "kilowatt,kilowatts", "W": "watt,watts", "PS": "CV,ch"})
_MASS = re.compile(r"[\d\s.,']*(?:[km]?g|kgs|kilos?|t|to|tons?|tonnes?|lbs?|oz)\b\.?", re.I)
_PER_PIECE = re.compile(
    r"\s*(?:/|\b(?:per|pro|je|par|por)\s)\s*"
    r"(?:pcs?|pce|piece|part|unit|ea|each|st|stk|stck|stück|teil|pièce|pieza|pza|ud|unidad|u)\.?$",
    re.I,
)


def units_for(column: Column | str | None) -> tuple[str, ...]:
    """The units that a mapping may give a column, or the role WIDE. Empty if it has none."""
    if isinstance(column, Column):
        return UNITS.get(column.name) or UNITS.get(column.kind, ())
    return UNITS["duration"] if column == WIDE else ()


def time_unit(text: str) -> str | None:
    """A key of SECONDS, or TICKS, for text like "hours", "in Std." or "min/pc"."""
    bare = re.sub(r"^(?:in|en|decimal)\s+", "", without_per_piece(text.strip()), flags=re.I)
    return _TIME_UNITS.get(key_of(bare))


def is_mass(text: str) -> bool:
    """For a unit like "kg" or "kg/pc", with or without a number."""
    return _MASS.fullmatch(without_per_piece(text).removeprefix("in ")) is not None


def is_per_piece(text: str) -> bool:
    return _PER_PIECE.search(text) is not None


def without_per_piece(text: str) -> str:
    return _PER_PIECE.sub("", text)


def unit_in(remark: str, column: Column | str | None) -> str | None:
    """The one of `units_for(column)` that a header's remark names."""
    units = units_for(column)
    if MINUTES_SECONDS in units and key_of(remark) in ("mss", "mmss", "minsec", "minsek"):
        return MINUTES_SECONDS
    if TICKS in units:
        return time_unit(remark)
    key = key_of(re.sub(r"^(?:in|en)\s+", "", remark))
    if "per kWh" not in units:
        key = key_of(_SPELT_OUT.get(key, key))
        return next((unit for unit in units if key_of(unit) == key), None)
    if re.match(r"¢|(?:c|ct|cts|cents?|centimes?|céntimos?|p|pence|rp)\b", remark, re.I):
        return "cents per kWh"
    return "per MWh" if key.endswith("mwh") else "per kWh"


def without_unit(text: str, column: Column) -> tuple[str, str | None]:
    """Takes "12 kW" or "40 pcs" apart, if that unit suits the column."""
    found = re.fullmatch(r"\s*(.{0,40}\d)\s*([^\d\s.,][^\d]*?)\s*", text)
    if found and column.name == "Price" and "wh" not in found[2].lower():
        return (
            (found[1], unit) if (unit := unit_in(found[2], column)) != "per kWh" else (text, None)
        )
    if found and (unit := unit_in(found[2], column)):
        return found[1], unit
    if found and column.name == "Quantity" and is_per_piece(f"/{found[2].removesuffix('s')}"):
        return found[1], None
    return text, None
