"""What each sheet means."""

from datetime import date, datetime

import pytest

from tests.formats.sheets.reading import places, read, refusal, work
from workbench.model.shop import MachineState, Pin

STEPS = "Order,Step,Machine,Duration,Family\nA,10,L1,30,red\nB,10,L2,30,blue"
MACHINES = "Machine,Work centre\nL1,Turning\nL2,Turning\nSaw,"
START = "Start,2027-01-04 00:00"


def test_a_machine_cell_names_a_machine_a_list_or_a_work_centre():
    shop = read("Order;Machine;Duration\nA;Turning;1\nA;Saw, L2;2\nA;L1 / Saw;3", Machines=MACHINES)
    assert work(shop) == "A: 1 L1=1 L2=1, 2 Saw=2 L2=2, 3 L1=3 Saw=3"


def test_a_work_centre_stands_in_where_no_machine_is_chosen():
    shop = read("Order,Work centre,Machine,Duration\nA,T,,1\nB,T,L1,2\nC,T,L2,3")
    assert work(shop) == "A: 1 L1=1 L2=1; B: 1 L1=2; C: 1 L2=3"


def test_a_machines_sheet_tells_the_columns_of_a_wide_table():
    shop = read("Order,Turning,Saw,Scrap\nA,5,,2\nA,,7,1", Machines=MACHINES)
    assert work(shop) == "A: 1 L1=5 L2=5, 2 Saw=7"


def test_a_wide_table_without_gaps():
    assert work(read("Job,Step,Saw,Mill,Text\nA,1,5,6,cut")) == "A: 1 Saw=5 Mill=6"


def test_a_routing_is_rounded_once_for_the_whole_order():
    shop = read(
        Aufträge="Auftrag;Artikel;Menge\nA;Welle;1.000\nB;welle;3",
        Arbeitspläne="Artikel;AG;Maschine;tr (min);te (s)\nWelle;10;Saw;5;1,5\nWELLE;20;L1;;30",
    )
    assert work(shop) == "A: 10 Saw=30, 20 L1=500; B: 10 Saw=6, 20 L1=2"


def test_work_that_is_done_running_or_overdue():
    shop = read(
        """
        Order,Step,Machine,Duration,Energy,Status,Remaining,Due,After
        Old,10,Saw,30,,done,,,
        A,10,Saw,,,done,,2027-01-02,Old
        A,20,L1,100,,,,,
        A,20,L2,120,12,running,0:30,,
        A,30,Saw,10,,,,,
        """,
        Settings=f"{START}\nNow,2027-01-04 08:00",
    )
    (job,) = shop.jobs
    running = job.operations[0]
    assert (job.due, job.after, [o.id for o in job.operations]) == (-1440, (), ["20", "30"])
    assert running.pin == Pin(machine="L2", start=480)
    assert [(mode.duration, mode.energy) for mode in running.allowed_modes] == [(30, 3)]


@pytest.mark.parametrize(
    ("rows", "row"),
    [
        ("A,10,Turning,30,running", 1),
        ("A,10,L1,30,open\nA,20,L2,30,running", 2),
        ("A,10,L1,30,running\nB,10,L1,30,running", 2),
    ],
)
def test_running_steps_that_cannot_be(rows, row):
    error = refusal(f"Order,Step,Machine,Duration,Status\n{rows}", Machines=MACHINES)
    assert places(error) == [("Operations", row, 4)]


def test_a_running_step_goes_on_when_the_shift_begins():
    shop = read(
        "Order,Machine,Duration,Status\nA,Saw,30,running",
        Machines="Machine,Calendar\nSaw,Day",
        Shifts="Calendar,From,To\nDay,06:00,14:00",
        Settings=START,
    )
    assert shop.jobs[0].operations[0].pin == Pin(machine="Saw", start=360)


def test_tick_zero():
    dated = "Order,Machine,Duration,Release,Due\nA,Saw,1,{},2027-01-06"
    assert read(dated.format("2027-01-05 09:00")).start == datetime(2027, 1, 5)
    assert read(dated.format("")).start.date() == date.today()
    job = read(dated.format("2027-01-05"), Settings=START, start="2027-01-05T06:00").jobs[0]
    assert (job.release, job.due) == (-360, 42 * 60)


def test_one_date_settles_the_order_of_all():
    shop = read(
        "Order,Machine,Duration,Due\nA,Saw,1,01/02/2027",
        Settings="Start,01/01/2027\nNow,01/13/2027",
    )
    assert shop.jobs[0].due == 2 * 1440


def test_a_due_date_and_its_time_in_two_columns():
    shop = read(
        "Order,Machine,Duration,Due date,Due time\nA,Saw,1,2027-01-04,14:00\nB,Saw,1,2027-01-04,",
        Settings=START,
    )
    assert [job.due for job in shop.jobs] == [840, 1440]


def test_a_bare_number_is_ticks_of_the_unit_in_settings():
    shop = read(
        "Order,Machine,Duration,Due\nA,Saw,2,8\nA,Saw,61 min,", Einstellungen="Zeiteinheit;Stunden"
    )
    assert (shop.time_unit, work(shop), shop.jobs[0].due) == ("hour", "A: 1 Saw=2, 2 Saw=2", 8)


def test_settings_in_one_row():
    shop = read(STEPS, Settings="Name,Start,Time unit\nWorks,2027-01-04,hour")
    assert (shop.name, shop.start, shop.time_unit) == ("Works", datetime(2027, 1, 4), "hour")


def test_machines_shifts_and_a_tariff_in_french():
    shop = read(
        STEPS,
        Machines="Machine;Calendrier;Puissance (W);Réglée pour;Libre à partir de\n"
        "L1;jour;1500;red;60\nL2;;2 kW",
        Horaires="Calendrier;Jours;De;À\nJour;lun-ven;6h;14h\n;samedi;22h;6h",
        Tarif="De;À;Prix (ct/kWh)\n00:00;24:00;19,5",
        Paramètres="Début;04.01.2027",
    )
    first, second = shop.machines
    assert (first.calendar, first.power, second.power) == ("Jour", 1.5, 2)
    assert first.state == MachineState(family="red", ready=60)
    windows = [(len(w.days), w.opens, w.closes) for w in shop.calendars["Jour"]]
    assert windows == [(5, "06:00", "14:00"), (1, "22:00", "06:00")]
    assert shop.tariff[0].price == 0.195


@pytest.mark.parametrize(
    ("table", "hours"),
    [
        ("Machine,From,To\nall,2027-01-05 06:00,2027-01-05 08:00", [(30, 32)]),
        ("Machine,From,To\nall,2027-01-05,2027-01-06", [(24, 48)]),
        ("Machine,From,To\nall,2027-01-05,", [(24, 48)]),
        (
            "Machine,From,To\nall,2027-01-04,2027-01-04\nall,2027-01-06,2027-01-07",
            [(0, 24), (48, 96)],
        ),
        ("Machine,Date,From,To\nall,2027-01-04,22:00,02:00", [(22, 26)]),
        ("Date,Holiday\n2027-01-06,Epiphany", [(48, 72)]),
    ],
)
def test_downtime(table, hours):
    shop = read(STEPS, Downtime=table, Settings=f"{START}\nTime unit,hour")
    assert [list(machine.down) for machine in shop.machines] == [hours, hours]


def test_holidays_beside_downtime():
    shop = read(
        STEPS,
        Downtime="Machine,From,To\nL1,2027-01-04 01:00,2027-01-04 02:00",
        Holidays="Date\n2027-01-05",
        Settings=f"{START}\nTime unit,hour",
    )
    assert [machine.down for machine in shop.machines] == [((1, 2), (24, 48)), ((24, 48),)]


BOTH_WAYS = {"red": {"blue": 5}, "blue": {"red": 7}}


@pytest.mark.parametrize(
    ("name", "table", "machines"),
    [
        ("Changeovers", "Machine,From,To,Duration\nTurning,red,blue,5\n,blue,red,7", "L1 L2"),
        ("Changeovers", "Machine,From,To,Time\nL1,red,blue,5\nL1,blue,red,7", "L1"),
        ("Changeovers", "From \\ To,red,blue\nred,-,5\nblue,7,0", "L1 L2 Saw"),
        ("Changeovers", "L2,red,blue\nred,,5\nblue,7,", "L2"),
        ("Changeovers L2", ",red,blue\nred,,5\nblue,7,", "L2"),
        ("Rüstmatrix", "Rüstzeiten Turning\n;red;blue\nred;x;5\nblue;7;x", "L1 L2"),
        (
            "Changeovers",
            "Machine,From,red,blue\nL1,red,,5\n,blue,7,\nSaw,red,,5\n,blue,7,",
            "L1 Saw",
        ),
        ("Changeovers", "L1,red,blue\nred,,5\nblue,7,\n\nSaw,blue,red\nred,5,\nblue,,7", "L1 Saw"),
        (
            "Changeovers",
            "L1\n,red,blue\nred,,5\nblue,7,\n\nSaw\n,red,blue\nred,,5\nblue,7,",
            "L1 Saw",
        ),
        ("Changeovers", ",,To\n,,red,blue\nFrom,red,,5\n,blue,7,", "L1 L2 Saw"),
        ("Changeovers", "From/To (s),red,blue\nred,,300\nblue,420,", "L1 L2 Saw"),
        ("Changeovers", "Changeover times in seconds\n,red,blue\nred,,300\nblue,420,", "L1 L2 Saw"),
    ],
)
def test_changeover_lists_and_matrices(name, table, machines):
    shop = read(STEPS, Machines=MACHINES, **{name: table})
    assert {m.id: m.setups for m in shop.machines if m.setups} == dict.fromkeys(
        machines.split(), BOTH_WAYS
    )


def test_a_machines_own_changeover_overrules_that_of_all():
    shop = read(STEPS, Changeovers="Machine,From,To,Duration\nL2,RED,blue,9\nall,RED,blue,5")
    before, after = (job.family for job in shop.jobs)
    assert [machine.changeover(before, after) for machine in shop.machines] == [5, 9]


def test_sheets_are_told_by_their_headers_where_names_say_nothing():
    shop = read(
        Sheet1="Order,Due\nA,100\nB,200",
        Sheet2="Machine,Power\nL1,5\nL2,6",
        Sheet3=STEPS,
        Pivot="Order,Sum of hours\nA,3",
    )
    assert ([job.due for job in shop.jobs], shop.machines[1].power) == ([100, 200], 6)


def test_a_copy_of_a_sheet_gives_way_to_the_sheet():
    old = {"Operations (old)": "Order,Machine,Duration\nZ,Saw,1"}
    assert work(read(STEPS, **old)) == "A: 10 L1=30; B: 10 L2=30"


def test_a_sheet_that_looks_like_downtime_is_not_dropped_in_silence():
    notices = []
    read(STEPS, Sheet2="Machine,From,To\nL1,2027-01-04 01:00,2027-01-04 02:00", notices=notices)
    assert "Sheet2: if this is Downtime or Overtime, name it so." in notices


def test_all_faults_come_at_once_each_at_its_cell():
    error = refusal(
        Orders="Order,Due,Weight,After\nA,soon,,B\nB,,1e13,A\nC\nA",
        Operations="Order,Step,Machine,Duration,Pinned machine\nA,1,L3,5,\nB,1,L1,5,L2\nD,1,L1,5,",
        Machines="Machine,Calendar\nL1,Nights\nL2,Days",
        Shifts="Calendar,From,To\nDays,06:00,25:00",
        Downtime="Machine,From,To\nL1,2027-01-05 06:00,2027-01-04 06:00",
        Tariff="From,To,Price\n06:00,22:00,0.2",
        Settings=f"{START}\nIdle policy,always",
    )
    assert places(error) == [
        *(("Orders", 1, 1), ("Orders", 1, 3), ("Orders", 2, 2), ("Orders", 3, 0), ("Orders", 4, 0)),
        *(("Operations", 1, 2), ("Operations", 2, 4), ("Operations", 3, 0), ("Machines", 1, 1)),
        *(("Shifts", 1, 2), ("Downtime", 1, 2), ("Tariff", 1, 0), ("Settings", 1, 1)),
    ]
    assert all(fault.cure for fault in error.faults)
    assert str(error.faults[0]).startswith('Orders, row 2, column B (Due): "soon" is not a date.')
