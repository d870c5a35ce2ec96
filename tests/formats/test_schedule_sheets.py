from datetime import datetime

import openpyxl
import pytest

from tests.reports.plans import awkward, line_of, random_run, run_of, workshop
from workbench import InputError, check, export, read_schedule

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

RUN = run_of(workshop())
HEADER = "Order,Operation,Machine,Start,End"
ROWS = """
A,10,Saw,{mon} 08:00,{mon} 10:00
A,20,Drill,{mon} 10:00,{mon} 11:00
B,10,Saw,{mon} 10:30,{tue} 08:30
"""
CLEAN = HEADER + ROWS.format(mon="2027-01-04", tue="2027-01-05")


@pytest.fixture
def read_csv(tmp_path):
    def read(text, shop=RUN.shop, encoding="utf-8"):
        (tmp_path / "plan.csv").write_text(text, encoding=encoding)
        return read_schedule(tmp_path / "plan.csv", shop)

    return read


@pytest.fixture
def read_edited(tmp_path):
    def read(edit):
        export(RUN, tmp_path / "plan.xlsx")
        book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
        edit(book)
        book.save(tmp_path / "plan.xlsx")
        return read_schedule(tmp_path / "plan.xlsx", RUN.shop)

    return read


def cells(**values):
    return lambda book: [book["Schedule"].__setitem__(*item) for item in values.items()]


def same(schedule, run=RUN):
    return sorted(schedule.operations) == sorted(run.schedule.operations)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_an_export_reads_back_unchanged(suffix, tmp_path):
    padded = line_of(2)
    padded["jobs"][0].update(id=" WO-1001", info={"Machine": "x", "End": "y", "Resource": "z"})
    documents = [
        awkward(),
        padded,
        line_of(3, time_unit="hour"),
        line_of(3, start="2027-03-27T23:59:30", time_unit="second"),
        line_of(3, start="1850-01-01T00:00", time_unit="minute"),
    ]
    for run in [*map(run_of, documents), *map(random_run, range(5))]:
        export(run, tmp_path / f"plan{suffix}")
        assert same(read_schedule(tmp_path / f"plan{suffix}", run.shop), run)


def test_an_edited_date_is_what_the_checker_judges(read_edited):
    schedule = read_edited(cells(D3=datetime(2027, 1, 4, 9), E3=datetime(2027, 1, 4, 10)))
    assert ("A", "20", "Drill", 60, 120) in schedule.operations
    assert [v.rule for v in check(RUN.shop, schedule).violations] == ["sequence"]


def test_an_empty_end_is_worked_out_over_the_night(read_edited):
    schedule = read_edited(cells(D4=datetime(2027, 1, 4, 15), E4=None))
    assert ("B", "10", "Saw", 420, 1740) in schedule.operations
    assert check(RUN.shop, schedule)


def test_an_edited_duration_is_not_passed_over(read_edited):
    with pytest.raises(InputError, match=r'row 2, column F \(Duration\): "90" is not what'):
        read_edited(cells(F2=90))


def test_a_copy_of_the_sheet_must_be_hidden(read_edited):
    with pytest.raises(InputError, match="Several sheets"):
        read_edited(lambda book: book.copy_worksheet(book["Schedule"]))

    def hide_a_stale_copy(book):
        copy = book.copy_worksheet(book["Schedule"])
        copy["C2"], copy.sheet_state = "Drill", "hidden"

    assert same(read_edited(hide_a_stale_copy))


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS.format(mon="1/4/2027", tue="1/5/2027"),
        HEADER + ROWS.format(mon="04/01/27", tue="05/01/27"),
        (HEADER + ROWS.format(mon="04.01.2027", tue="05.01.2027")).replace(",", ";"),
        HEADER + ROWS.format(mon="lun. 2027-01-04", tue="mar. 2027-01-05"),
        "Plan for week 1\n\n" + CLEAN + "\nTotal,,,,3\n",
        CLEAN.replace(HEADER, "Auftrag,Vorgang,Maschine,Beginn,Ende").replace("Saw", " saw "),
        "End;Start;Machine;Operation;Order\n1470;150;Saw;10;B\n120;0;Saw;10;A\n180;120;Drill;20;A",
        "job,step,machine,start (h),end (h)\nA,10,Saw,0,2\nA,20,Drill,2,3\nB,10,Saw,2.5,24.5",
        HEADER + "\nA,10,Saw,46391.33333,46391.41667\nA,20,Drill,46391.41667,46391.45833"
        "\nB,10,Saw,46391.4375,46392.35417",
    ],
)
def test_a_csv_as_spreadsheets_save_it(text, read_csv):
    assert same(read_csv(text))


def test_ids_that_a_spreadsheet_made_numbers_are_found_again(read_csv):
    shop = run_of(awkward()).shop
    text = HEADER.replace(",", ";") + "\n7;7;7;0;5\n1,1;1,1;1,1;0;5\nFräse;Fräse;Fräse;0;5"
    schedule = read_csv(text, shop, "cp1252")
    assert [p[:3] for p in schedule.operations] == [(id_,) * 3 for id_ in ("007", "1.10", "Fräse")]


def test_dates_that_the_plan_does_not_settle_are_refused(read_csv):
    with pytest.raises(InputError, match="may mean 3 February 2027 or 2 March 2027"):
        read_csv(HEADER + ROWS.format(mon="3/2/2027", tue="3/2/2027"))


def test_every_bad_cell_is_listed_with_its_place(read_csv):
    text = CLEAN.replace("2027-01-04 08:00", "soon").replace("Drill", "")
    with pytest.raises(InputError) as caught:
        read_csv(text.replace("11:00", "11:00:20").replace("2027-01-05 08:30", "8"))
    assert [(*fault.location[1:], fault.problem) for fault in caught.value.faults] == [
        (1, 3, '"soon" is not a date.'),
        (2, 2, "It is empty."),
        (2, 4, '"2027-01-04 11:00:20" falls between the shop\'s steps of 1 min.'),
        (3, 4, '"8" is not a date.'),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("End", "Whenever"), "column End"),
        (CLEAN.replace("End", "End,Start"), "Columns D and F"),
        (HEADER, "no rows"),
    ],
)
def test_a_table_that_is_no_schedule_is_refused(text, message, read_csv):
    with pytest.raises(InputError, match=message):
        read_csv(text)


def test_unknown_and_missing_rows_are_left_to_the_checker(read_csv):
    verdict = check(RUN.shop, read_csv(CLEAN.replace("B,10", "C,10")))
    assert [violation.rule for violation in verdict.violations] == ["unknown", "missing"]
