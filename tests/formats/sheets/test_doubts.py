"""Files whose letter and likely meaning differ: each gets a notice or a fault."""

import pytest

from tests.formats.sheets.reading import places, read, refusal, work
from workbench.formats.sheets import MappingNeededError

STEPS = "Order,Step,Machine,Duration"
ONE_STEP = f"{STEPS}\nA,10,M1,30"
ROUTED = {
    "Orders": "Order,Product,Quantity\nA,P,10",
    "Routings": "Product,Step,Machine,Time per piece\nP,10,M1,1\nP,20,M2,2\nP,30,M1,3",
}
FAMILIES = "Order,Machine,Duration,Family\nA,M1,3,Red\nB,M1,3,Blue"


def heard(operations=None, **sheets):
    notices = []
    return read(operations, notices=notices, **sheets), "\n".join(notices)


def test_two_products_in_one_step_are_a_fault_whose_cure_works():
    rows = "\nA,Shaft,10,Saw,30\nA,shaft,20,Mill,30\nA,Cover,10,Laser,5"
    error = refusal("Order,Part,Step,Machine,Duration" + rows)
    assert places(error) == [("Operations", 3, 1)]
    assert '"Info: Part"' in str(error)
    assert "only one of them" in heard("Order,Info: Part,Step,Machine,Duration" + rows)[1]


def test_a_material_for_each_step_is_information():
    shop = read("Order,Material,Step,Machine,Duration\nA,Bar,10,Saw,30\nA,Paint,20,Booth,5")
    assert [step.info for step in shop.jobs[0].operations] == [
        {"Material": "Bar"},
        {"Material": "Paint"},
    ]


@pytest.mark.parametrize(
    ("header", "rows", "doubted"),
    [
        ("Text", "A,10,Saw,3,x\nA,20,Mill,3,x\nA,10,Laser,5,y", True),
        ("Line no", "A,10,Saw,3,1\nA,10,Laser,5,2", True),
        ("Text", "A,10,Saw,3,x\nA,10,Laser,5,y", False),
        ("Text", "A,10,Saw,3,x\nB,10,Saw,3,x\nA,10,Laser,5,y", False),
        ("Line", "A,10,Saw,3,1\nA,20,Mill,3,1\nA,10,Laser,5,1", False),
    ],
)
def test_alternatives_that_look_like_separate_work(header, rows, doubted):
    shop, notices = heard(f"{STEPS},{header}\n{rows}")
    assert work(shop).startswith("A: 10 Saw=3 Laser=5")
    assert ("only one of them is planned" in notices) == doubted


def test_two_revisions_of_a_routing_get_a_notice():
    routings = "Product,Revision,Step,Machine,Time per piece\nP,A,10,M1,1\nP,B,10,M2,2"
    assert "keep only one routing" in heard(Orders=ROUTED["Orders"], Routings=routings)[1]


@pytest.mark.parametrize(
    ("row", "planned", "notice"),
    [
        ("A,10,M1,10,running,4", "10 M1=4, 20 M2=20, 30 M1=30", "rest of its routing follows"),
        ("A,0010,M1,10,done,", "20 M2=20, 30 M1=30", "rest of its routing follows"),
        ("A,20,M2,20,running,5", "20 M2=5, 30 M1=30", 'count as done: "10"'),
        ("A,10,M1,7,open,", "10 M1=7", 'left out: "20", "30"'),
        ("A,15,M1,7,running,2", "15 M1=2", 'left out: "10", "20", "30"'),
    ],
)
def test_progress_rows_and_a_routing(row, planned, notice):
    shop, notices = heard(f"{STEPS},Status,Remaining\n{row}", **ROUTED)
    assert work(shop) == f"A: {planned}"
    assert notice in notices


def test_bare_times_beside_hours_stay_ticks_with_a_notice():
    shop, notices = heard(
        "Order,Machine,Duration (h),Due,Release,Family\nA,M1,5,16,0,Red",
        Changeovers="Machine,From,To,Duration\nM1,Red,Blue,2",
    )
    assert shop.jobs[0].due == 16
    assert 'Operations: numbers under "Due"' in notices
    assert 'Changeovers: numbers under "Duration"' in notices
    assert "add (h)" in notices
    assert "Release" not in notices


@pytest.mark.parametrize(("unit", "due"), [("min", "16"), ("h", "16 h"), ("h", "2027-01-08")])
def test_times_that_leave_no_doubt_get_no_notice(unit, due):
    assert "no unit" not in heard(f"Order,Machine,Duration ({unit}),Due\nA,M1,5,{due}")[1]


def test_days_are_filled_down_only_with_the_calendar():
    shifts = "Calendar,Days,From,To\nDay,Mon-Fri,06:00,12:00\n,,12:30,15:00\nDay,,20:00,21:00"
    shop, notices = heard(ONE_STEP, Shifts=shifts, Machines="Machine,Calendar\nM1,Day")
    assert [len(window.days) for window in shop.calendars["Day"]] == [5, 5, 7]
    assert "row 3, column B (Days): empty like Calendar" in notices


def test_horsepower_is_converted():
    (machine,) = read(ONE_STEP, Machines="Machine,Power (hp),Idle power (PS)\nM1,10,2").machines
    assert (machine.power, machine.idle_power) == (7.457, 1.471)


@pytest.mark.parametrize("header", ["Idle power (%)", "Power (kWh/day)"])
def test_a_power_in_another_unit_is_refused(header):
    assert places(refusal(ONE_STEP, Machines=f"Machine,{header}\nM1,20")) == [("Machines", 0, 1)]


def test_remaining_pieces_are_no_time():
    error = refusal(f"{STEPS},Status,Remaining (pcs)\nA,1,M,80,running,500")
    assert places(error) == [("Operations", 0, 5)]


@pytest.mark.parametrize(
    ("corner", "red_to_blue"),
    [
        ("From \\ To", 30),
        ("To \\ From", 10),
        ("nach/von", 10),
        ("To → / From ↓", 30),
        ("From → / To ↓", 10),
        ('"To\nFrom"', 30),
    ],
)
def test_the_corner_says_which_way_a_matrix_runs(corner, red_to_blue):
    shop = read(FAMILIES, Changeovers=f"{corner},Red,Blue\nRed,0,30\nBlue,10,0")
    assert shop.machines[0].setups["Red"]["Blue"] == red_to_blue


def test_a_weight_that_may_be_a_mass():
    shop, notices = heard(f"{STEPS},Gewicht\nA,10,M1,30,1250")
    assert shop.jobs[0].weight == 1250
    assert "If it is a mass" in notices
    assert "mass" not in heard(f"{STEPS},Gewichtung\nA,10,M1,30,2")[1]
    (job,) = read(f'{STEPS},Gewicht\nA,10,M1,30,"12,5 kg"').jobs
    assert (job.weight, job.info) == (1, {"Gewicht": "12,5 kg"})


@pytest.mark.parametrize(
    "text",
    ["1900-01-01", "30.12.1899", "0001-01-01T00:00:00", "00.00.0000", "12/31/9999 23:59:59"],
)
def test_no_date_is_an_empty_cell(text):
    shop, notices = heard(f"{STEPS},Release,Due\nA,1,M,3,{text},{text}\nB,1,M,3,2027-01-04,")
    assert (shop.start.year, shop.jobs[0].release, shop.jobs[0].due) == (2027, 0, None)
    assert '"no date"' in notices


@pytest.mark.parametrize("end", ['6" pipe', '6"'])
def test_stray_quotes_that_swallow_rows_are_a_fault(end):
    error = refusal(f'{STEPS},Notes\nA,10,M1,3,"5 inch\nB,10,M1,3,x\nC,10,M1,3,{end}\n')
    assert "row 2: a cell opens a quote" in str(error)


def test_a_note_of_several_lines_is_one_cell():
    shop = read(f'{STEPS},Notes\nA,10,M1,3,"Deburr\nwash, dry, pack"\nB,10,M1,3,6" pipe')
    assert [job.info["Notes"] for job in shop.jobs] == ["Deburr\nwash, dry, pack", '6" pipe']


def test_numbered_times_are_no_machines():
    error = refusal("Job,Machine 1,Time 1,Machine 2,Time 2\nJ1,A,3,B,4\nJ2,B,2,A,4")
    assert isinstance(error, MappingNeededError)
    assert "a row of their own" in str(error)


@pytest.mark.parametrize("header", ["Customer no", "Kundennummer", "PO number", "Customer ID"])
def test_the_number_of_something_is_no_machine(header):
    assert work(read(f"Job,Op,M1,M2,{header}\nJ1,1,3,-,4711\nJ1,2,-,4,4711")) == (
        "J1: 1 M1=3, 2 M2=4"
    )


def test_subtotals_without_a_label_are_left_out_if_they_add_up():
    rows = f"{STEPS}\nA,10,M1,30\n,20,M2,30\n,,,60\nB,10,M1,5\n,,,5\n,,,65"
    shop, notices = heard(rows)
    assert work(shop) == "A: 10 M1=30, 20 M2=30; B: 10 M1=5"
    assert "row 4 and 2 more: taken for a total" in notices
    assert ("Operations", 3, 2) in places(refusal(rows.replace("60", "61")))
