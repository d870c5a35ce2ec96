import json
from datetime import datetime

import pytest

from tests.formats.sheets.reading import read, refusal, tables, work
from workbench.formats.sheets import (
    IGNORED,
    INFO,
    Mapping,
    MappingNeededError,
    TableMapping,
    forget_mapping,
    read_mapping,
    recall_mapping,
    recognise,
    remember_mapping,
    write_mapping,
)
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError

EXPORT = (
    "Lijst week 2\nAUFNR;VORNR;ARBID;VGW02;GLTRP;STAT\n"
    "A;10;Saw;1.500;01/02/2027;X9\nB;10;Saw;1;;X1\n"
)
COLUMNS = {
    "AUFNR": "Order",
    "VORNR": "Step",
    "ARBID": "Machine",
    "VGW02": "Duration",
    "GLTRP": "Due",
    "STAT": "Status",
}
MAPPING = Mapping(
    {"week 2": TableMapping("Operations", 2, COLUMNS, {"VGW02": "h"})},
    date_order="dmy",
    decimal_mark=".",
    statuses={"X9": "open", "X1": "done"},
)


def test_the_preview_says_what_was_recognised():
    (layout,) = recognise(tables("Title\n\nJob no.,Cell,Time (h),,Time (h)\nA,Saw,1,x,2"))
    assert (layout.sheet, layout.header_row, layout.missing) == ("Operations", 3, ("Machine",))
    assert layout.headers == ("Job no.", "Cell", "Time (h)", "Column D", "Time (h) #2")
    assert layout.columns == ("Order", INFO, "Duration", INFO, "Duration")
    assert layout.units[2] == "h"


def test_unknown_headers_are_still_found_below_a_title():
    assert recognise(tables(EXPORT))[0].headers == tuple(COLUMNS)


def test_a_mapping_file_opens_an_export_of_any_name(tmp_path):
    write_mapping(MAPPING, tmp_path / "erp.json")
    assert read_mapping(tmp_path / "erp.json") == MAPPING
    for name, text in {"week 3": EXPORT, "week 4": f"One more title\n{EXPORT}"}.items():
        (tmp_path / f"{name}.csv").write_text(text)
        shop = read_shop(
            tmp_path / f"{name}.csv",
            mapping=tmp_path / "erp.json",
            start=datetime(2027, 2, 1),
            on_notice=print,
        )
        assert (work(shop), shop.jobs[0].due) == ("A: 10 Saw=90", 1440)


@pytest.mark.parametrize(("role", "minutes"), [("Duration", 5), ("Time per piece", 50)])
def test_a_routings_time_is_for_one_piece_or_for_all(role, minutes):
    sheets = {"Orders": "Order,Part,Qty\nA,P,10", "Routings": "Part,Machine,Time\nP,Saw,5"}
    assert isinstance(refusal(**sheets), MappingNeededError)
    mapping = Mapping({"Routings": TableMapping(columns={"Time": role})})
    assert work(read(mapping=mapping, **sheets)) == f"A: 1 Saw={minutes}"


def test_a_table_without_headers():
    columns = {
        "Column A": "Order",
        "Column B": "Machine",
        "Column C": "Duration",
        "Column D": IGNORED,
    }
    mapping = Mapping({"Operations": TableMapping(header_row=0, columns=columns)})
    shop = read("A,Saw,30,x\nA,Mill,45,y", mapping=mapping)
    assert (work(shop), shop.jobs[0].operations[0].info) == ("A: 1 Saw=30, 2 Mill=45", {})


@pytest.mark.parametrize(
    ("unit", "cell"), [("spreadsheet date", 46391), ("yyyymmdd", 20270104), ("min", 1440)]
)
def test_dates_held_as_numbers(unit, cell):
    mapping = Mapping({"Operations": TableMapping(units={"Due": unit})})
    shop = read(f"Order,Machine,Duration,Due\nA,Saw,1,{cell}", mapping=mapping, start="2027-01-04")
    assert shop.jobs[0].due == 1440


def test_a_mapping_is_remembered_by_the_headers():
    assert recall_mapping(tables(EXPORT)) is None
    remember_mapping(tables(**{"week 2": EXPORT}), MAPPING)
    next_week = f"Another title\n{EXPORT}".replace("Saw", "Mill")
    recalled = recall_mapping(tables(week3=next_week))
    assert work(read(week3=next_week, mapping=recalled)) == "A: 10 Mill=90"
    assert recall_mapping(tables(EXPORT.replace("STAT", "OTHER"))) is None
    forget_mapping(tables(EXPORT))
    assert recall_mapping(tables(EXPORT)) is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"format": "workbench-mapping/2"}, "newer version"),
        ({"format": None}, "no mapping"),
        ({"date_order": "dym"}, "date_order"),
        ({"colums": {}}, "colums"),
        ({"tables": {"t": {"columns": {"X": "Durtion"}}}}, 'Did you mean "Duration"'),
    ],
)
def test_a_bad_mapping_file(tmp_path, content, words):
    (tmp_path / "m.json").write_text(json.dumps({"format": "workbench-mapping/1", **content}))
    with pytest.raises(InputError, match=words):
        read_mapping(tmp_path / "m.json")
