import csv
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.reports.plans import AWKWARD_IDS, awkward, line_of, run_of, workshop
from workbench import export
from workbench.reports.workbook import SheetNames

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")


@pytest.fixture
def workbook_of(tmp_path):
    def opened(document, placements=None):
        export(run_of(document, placements), tmp_path / "plan.xlsx")
        return openpyxl.load_workbook(tmp_path / "plan.xlsx")

    return opened


def records(sheet):
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows if any(row)]


def test_worked_example(workbook_of):
    book = workbook_of(workshop())
    assert book.sheetnames == [
        *("Summary", "Schedule", "Orders", "Machine load", "Energy", "Power"),
        *("Saw", "Drill", "Spare"),
    ]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Makespan (h)"], summary["Late orders"]) == (24.5, 1)
    assert (summary["Energy (kWh)"], summary["Energy cost"]) == (34, 17)
    assert records(book["Schedule"])[1] == {
        "Order": "A",
        "Operation": "20",
        "Machine": "Drill",
        "Start": datetime(2027, 1, 4, 10),
        "End": datetime(2027, 1, 4, 11),
        "Duration (min)": 60,
        "Family": "oak",
        "Due": datetime(2027, 1, 4, 16),
        "Customer": "Miller",
        "Tool": "8 mm",
    }
    on_time, late = records(book["Orders"])
    assert (on_time["Status"], on_time["Early by (h)"]) == ("On time", 5)
    assert (late["Status"], late["Late by (h)"]) == ("Late", 16.5)
    assert "for Saw" in late["Why it is late"]
    first, second = records(book["Saw"])
    assert (first["Goes to"], second["Changeover first (min)"]) == ("Drill", 30)
    assert [row["Energy (kWh)"] for row in records(book["Energy"])] == [32, 2, 0, 34]


def test_every_table_is_ready_to_filter_and_print(workbook_of):
    for sheet in workbook_of(workshop()).worksheets[1:]:
        assert sheet.freeze_panes in ("A2", "B2")
        assert sheet.auto_filter.ref.startswith("A1:")
        assert sheet.print_title_rows == "$1:$1"
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_a_bare_shop_gets_no_empty_columns_or_sheets(workbook_of):
    book = workbook_of(line_of(2))
    assert "Energy" not in book.sheetnames
    assert next(book["Orders"].values) == ("Order", "Start", "Complete", "Flow time")
    assert list(book["Schedule"].values)[1] == ("WO-1000", "M0", "M0", 0, 30, 30)


def test_work_lists_leave_out_what_is_over(workbook_of):
    document = line_of(3, machines=1, now=50)
    spans = [(0, 30), (30, 70), (70, 120)]
    for job, (start, _) in zip(document["jobs"], spans[:2], strict=False):
        job["operations"][0]["pin"] = {"machine": "M0", "start": start}
    book = workbook_of(document, [(f"WO-100{n}", "M0", "M0", *spans[n]) for n in range(3)])
    assert [row["Order"] for row in records(book["M0"])] == ["WO-1001", "WO-1002"]
    assert len(records(book["Schedule"])) == 3


def test_awkward_ids_stay_text(workbook_of):
    book = workbook_of(awkward())
    for title in ("Order", "Operation", "Machine", "Family", "=Note"):
        assert [row[title] for row in records(book["Schedule"])] == AWKWARD_IDS
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_info_never_takes_the_name_of_a_column(workbook_of):
    document = line_of(1, machines=1)
    document["jobs"][0]["info"] = {"start": "soon", "Note": "order's"}
    document["jobs"][0]["operations"][0]["info"] = {"Note": "step's"}
    (row,) = records(workbook_of(document)["Schedule"])
    assert (row["Start"], row["Info: start"]) == (0, "soon")
    assert (row["Note"], row["Note (operation)"]) == ("order's", "step's")


def test_rare_info_shares_one_column(workbook_of):
    document = line_of(60, machines=1)
    for job in document["jobs"]:
        job["info"] = {job["id"]: "x"}
    rows = records(workbook_of(document)["Schedule"])
    assert (len(rows[0]), rows[-1]["Other info"]) == (47, "WO-1059: x")


@given(st.lists(st.text("aA'/[:*? \n😀", min_size=1, max_size=40) | st.just("History")))
def test_sheet_names_are_legal_and_distinct(wanted):
    names = SheetNames()
    given_names = [names.claim(name) for name in wanted * 2]
    assert len({name.lower() for name in given_names} - {"history"}) == len(given_names)
    for name in given_names:
        assert 0 < len(name.encode("utf-16-le")) <= 62
        assert not set(name) & set("[]:*?/\\\n")
        assert "'" not in (name[0], name[-1])


def test_a_machine_may_be_named_like_a_sheet(workbook_of):
    document = workshop()
    document["machines"][2]["id"] = "schedule"
    assert workbook_of(document).sheetnames[-1] == "schedule (2)"


def test_csv_worked_example(tmp_path):
    export(run_of(workshop()), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_bytes().split(b"\r\n")[:2] == [
        b"\xef\xbb\xbfOrder,Operation,Machine,Start,End,Duration (min),Family,Due,Customer,Tool",
        b"A,10,Saw,2027-01-04 08:00,2027-01-04 10:00,120,oak,2027-01-04 16:00,Miller,",
    ]


def test_csv_guards_text_that_would_be_a_formula(tmp_path):
    export(run_of(awkward()), tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        notes = [row["'=Note"] for row in csv.DictReader(file)]
    assert notes == ["'=A1+1", "<b>", "''; --", "007", "Fräse", "车床", "<r>&</r>", "'-5", "1.10"]
