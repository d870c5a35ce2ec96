"""Tables as people and ERP systems really make them."""

import json

import pytest

from tests.formats.sheets.reading import places, read, refusal, work
from workbench.formats.sheets import MappingNeededError, read_sheets
from workbench.model.errors import InputError
from workbench.model.shop import Shop

WORK = "A: 10 Saw=30, 20 Mill=90; B: 10 Mill=45"
SAME_WORK = {
    "title, page breaks and totals": """
        ACME Ltd,,,Open orders
        Week 2

        ,Order,Step,Machine,Duration
        ,A,10,Saw,30
        ,A,20,Mill,90
        ,A Total,,,120
        Page 1 of 2
        ACME Ltd,,,Open orders
        ,Order,Step,Machine,Duration
        ,B,10,Mill,45
        ,,,Grand total,165

        Printed on 4 January by the planning office
        """,
    "a total without a label": (
        "Order,Step,Machine,Duration\nA,10,Saw,30\nA,20,Mill,90\nB,10,Mill,45\n,,,165"
    ),
    "a title that looks like headers": """
        Order,all,Machine,all
        Job,Op,Resource,Time
        A,10,Saw,30
        A,20,Mill,90
        B,10,Mill,45
        """,
    "orders above their steps": """
        Order,Customer,Step,Machine,Duration
        A,Smith & Sons
        ,,20,Mill,90
        ,,10,Saw,30
        B
        ,,10,Mill,45
        """,
    "ditto marks": 'Order;Step;Machine;Duration\nA;10;Saw;30\n"""";20;Mill;90\nB;10;Mill;45',
    "sorted by machine": (
        "Machine\tJob No.\tOp #\tMinutes\nMill\tA\t20\t90\nSaw\tA\t10\t30\nMill\tB\t10\t45"
    ),
    "units in a second row": (
        "Order,Step,Machine,Duration\n,,,[h]\nA,10,Saw,.5\nA,20,Mill,1.5\nB,10,Mill,.75"
    ),
    "a declared separator": (
        "sep=^\nOrder^Step^Machine^Duration\nA^10^Saw^30\nA^20^Mill^90\nB^10^Mill^45"
    ),
    "a list view with rules": """
        -------------------------------------
        | Auftrag | Vrg | ArbPl | Dauer/min |
        |-----------------------------------|
        | A       | 10  | Saw   |        30 |
        | A       | 20  | Mill  |        90 |
        | B       | 10  | Mill  |        45 |
        -------------------------------------
        """,
    "aligned by spaces": """
        Order  Step  Work centre  Duration
        A      10    Saw          30
        A      20    Mill         90
        B      10    Mill         45
        """,
    "a database query": """
        order_id,operation_seq,machine_id,duration_sec,lag_sec
        A,10,Saw,1800,NULL
        A,20,Mill,5400,NULL
        B,10,Mill,2700,NULL

        (3 rows affected)
        """,
    "camel case": """
        JobNum,OprSeq,ResourceID,EstProdHours,EstSetHours
        A,10,Saw,0.25,0.25
        A,20,Mill,1.5,0
        B,10,Mill,0.5,0.25
        """,
    "setup, run time and quantity": """
        Prod. Order No.,Operation No.,Operation,Work Center No.,Qty,Setup Time,Run time per piece
        A,10,Cut to 20 mm,Saw,10,10,2
        A,20,Face,Mill,10,,9
        B,10,Face,Mill,5,5,8
        """,
    "a unit beside each value": """
        Auftrag;Vorgang;Arbeitsplatz;Vorgangsmenge;Einheit;Rüstzeit;Einheit;Stückzeit;Einheit;Basismenge;Systemstatus
        A;5;Saw;200;ST;1;H;1;MIN;1;RÜCK DRUC FREI
        A;10;Saw;200;ST;0,250;H;7,500;MIN;100;DRUC FREI
        A;20;Mill;200;ST;30;MIN;0,500;H;100;FREI
        B;10;Mill;1.000;ST;45;MIN;0;MIN;1;EROF
        """,
    "a unit in the title": (
        "Times in hours\nOrder,Op,Machine,Time\nA,10,Saw,.5\nA,20,Mill,1.5\nB,10,Mill,.75"
    ),
    "minutes and seconds": (
        "Order,Op,Machine,Time (mm:ss)\nA,10,Saw,30:00\nA,20,Mill,89:59\nB,10,Mill,45"
    ),
    "headers in two tiers": """
        Job,Operation,Processing time (h),
        ,,Saw,Mill
        A,10,0.5,-
        ,20,-,1.5
        B,10,-,0.75
        """,
    "minutes a piece": "Job,Op,Machine,Qty,Min/pc\nA,10,Saw,10,3\nA,20,Mill,,9\nB,10,Mill,9,5",
    "French": (
        "N° OF;Opération;Poste de charge;Durée (heures)\nA;10;Saw;0,5\n"
        "A;20;Mill;1h30\nB;10;Mill;45 mn"
    ),
    "Spanish": (
        "Nº de orden;Operación;Máquina;Tiempo en minutos\nA;10;Saw;30\nA;20;Mill;90\nB;10;Mill;45"
    ),
    "German without umlauts": """
        FA-NR.;ARBEITSGANG;MASCHINENNUMMER;RUESTZEIT [MIN];BEARBEITUNGSZEIT IN STD.
        A;10;Saw;30;0
        A;20;Mill;30;1
        B;10;Mill;15;0,5
        """,
    "a machine in another case": (
        "Order,Step,Machine,Duration\nA,10,Saw,30\nA,20,Mill,90\nB,10,MILL ,45"
    ),
    "wide, with remarks and totals": """
        Job,Step,Saw (h),Mill (h),Total,Notes
        A,10,0.5,x,0.5,urgent
        ,20,,1.5,1.5,
        B,10,n/a,0.75,0.75,
        Total,40,0.5,2.25,2.75,
        """,
}


@pytest.mark.parametrize("name", SAME_WORK)
def test_an_untidy_table_gives_the_same_work(name):
    assert work(read(export=SAME_WORK[name])) == WORK


def test_ids_stay_as_typed():
    shop = read(
        'Order,Machine,Duration\n007,车床,1\n="008",<b>,1\n'
        "'=A1+1,''x,1\n'; --,Fräse,1\nTotal,1.10,1"
    )
    assert (
        work(shop)
        == "007: 1 车床=1; 008: 1 <b>=1; =A1+1: 1 'x=1; '; --: 1 Fräse=1; Total: 1 1.10=1"
    )


def test_what_was_ignored_or_assumed_is_said():
    notices = []
    shop = read(
        "Order,Machine,Duration,Release,Priority\nA,Saw,2.5,2027-01-05 08:00,1\nSum,,2.5",
        Machines="Machine,Bay\nsaw,North",
        Scratch="a,b\n1,2",
        notices=notices,
    )
    assert work(shop) == "A: 1 saw=3"
    for words in (
        "Scratch",
        "Bay",
        "Priority",
        "row 3: taken for a total",
        "rounded up",
        "2027-01-05",
        '"Saw" is read as "saw"',
    ):
        assert sum(words in notice for notice in notices) == 1, words


def test_a_date_column_is_no_due_date():
    job = read("Order,Machine,Duration,Date\nA,Saw,1,2027-01-04").jobs[0]
    assert (job.due, job.info) == (None, {"Date": "2027-01-04"})


def test_other_columns_go_to_the_order_or_the_step():
    job = read("Order,Machine,Duration,Customer,Text\nA,Saw,1,ACME,cut\nA,Mill,1,ACME,face").jobs[0]
    assert job.info == {"Customer": "ACME"}
    assert [operation.info for operation in job.operations] == [{"Text": "cut"}, {"Text": "face"}]


@pytest.mark.parametrize(
    ("steps", "order"),
    [("OP-100 OP-20", "OP-20 OP-100"), ("20 10b 10a", "10a 10b 20"), ("Cut Bend", "Cut Bend")],
)
def test_steps_that_are_not_plain_numbers(steps, order):
    shop = read("Order,Step,Machine,Duration\n" + "".join(f"A,{s},M,1\n" for s in steps.split()))
    assert [operation.id for operation in shop.jobs[0].operations] == order.split()


@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ("A,10,Saw,1,5", (1, 4)),
        ("A,10,Saw,1\nA,010,Mill,1", (2, 1)),
        ("A,20,Saw,1\nA,ten,Saw,1\nA,5,Saw,1", (2, 1)),
        ("A,10,Saw,1\nA,,Mill,1", (2, 1)),
        (",10,Saw,1", (1, 0)),
        ("A,10,#N/A,1", (1, 2)),
        ("A,10,Saw,", (1, 3)),
    ],
)
def test_rows_that_would_need_a_guess(rows, place):
    assert places(refusal(f"Order,Step,Machine,Duration\n{rows}")) == [("Operations", *place)]


def test_a_decimal_comma_without_quotes_is_no_due_time():
    error = refusal("Order,Machine,Duration,Due\nA,Saw,2,\nA,Mill,1,5,\nB,Saw,2,")
    assert places(error) == [("Operations", 2, 2)]


def test_a_quote_that_never_closes():
    assert "row 2" in str(refusal('Order,Machine,Duration\nA,"Saw,1\nB,Mill,2'))


@pytest.mark.parametrize(
    "table",
    [
        "Order,Step,Kst,Vorgabe\nA,10,4711,30\nA,20,4712,45",
        "Order,Step,Cell,Tp,Tj\nA,10,Saw,30,2",
        "Order,Machine,Duration (min),Duration (h)\nA,Saw,30,1",
        "Order,Machine,Duration (days)\nA,Saw,2",
        "Order,Machine,Duration (1/100 h)\nA,Saw,50",
        "Order,Machine,Duration\nA,Saw,1.200",
        "Order,Machine,Duration,Due\nA,Saw,1,46398",
        "Order,Machine,Duration,Due\nA,Saw,1,20270111",
        "Order,Machine,Duration,Status\nA,Saw,1,30",
        "A,10,Saw,30\nA,20,Mill,45",
    ],
)
def test_what_a_mapping_must_settle(table):
    assert isinstance(refusal(table), MappingNeededError)


def without_info(shop):
    document = shop.to_dict() | {"name": ""}
    for job in document["jobs"]:
        for holder in (job, *job["operations"]):
            holder.pop("info", None)
    return document


@pytest.mark.parametrize(
    "name", ["long.csv", "wide.csv", "german.csv", "routings", "plant-40.xlsx"]
)
def test_the_public_cases(shared, name):
    stem = name.split(".")[0]
    meant = f"shops/{stem}.json" if stem == "plant-40" else f"sheets/{stem}.expected.json"
    expected = Shop.from_dict(json.loads((shared / meant).read_text()))
    shop = read_sheets(shared / "sheets" / name, on_notice=lambda _: None)
    assert without_info(shop) == without_info(expected)


@pytest.mark.parametrize(
    ("name", "count"),
    [("circular", 1), ("day-or-month", 2), ("same-step-twice", 1), ("three-faults", 3)],
)
def test_the_public_cases_to_refuse(shared, name, count):
    with pytest.raises(InputError) as raised:
        read_sheets(shared / "sheets" / "bad" / f"{name}.csv")
    assert len(raised.value.faults) == count
    assert all(fault.cure and "row" in fault.place for fault in raised.value.faults)
