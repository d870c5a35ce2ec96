from PySide6.QtWidgets import QApplication

from tests.ui.shops import document
from workbench.model.shop import Shop
from workbench.ui.messages import FaultDialog


def test_rows_with_headers_go_by_name_and_keep_their_units(clerk):
    clerk.open(document(time_unit="minute"))
    clerk.click(2, "Order")
    clerk.paste("Liefertermin\tAuftrag\tFarbe\r\n13/01/2027\tC\trot\r\n02/01/2027\tD\t\r\n")
    clerk.table("Operations")
    clerk.paste(
        "Dauer (h)\tArbeitsplatz\tAuftrag\tVorgang\n1,5\tSaw\tC\t10\n2\tMill\t\t20\n1\tSaw\tD\t10\n"
    )
    *old, third, fourth = clerk.shop.jobs
    assert tuple(old) == Shop.from_dict(document(time_unit="minute")).jobs
    assert [step.modes[0].duration for step in third.operations] == [90, 120]
    assert (third.due, third.info, fourth.due) == (10 * 1440, {"Farbe": "rot"}, -1440)


def test_rows_without_headers_go_from_the_cursor_on_in_one_step(clerk, planner):
    clerk.open()
    clerk.table("Shifts")
    clerk.click(0, "Days")
    clerk.paste("Mon, Wed\t7:00\t15:00\n")
    clerk.click(1, "Calendar")
    clerk.paste('days\tSat\t8:00\t12:00\n"two\nlines"\tSun\t8:00\t9:00\n')
    calendars = clerk.shop.to_dict()["calendars"]
    assert calendars["days"][0] == {"days": ["mon", "wed"], "from": "07:00", "to": "15:00"}
    assert list(calendars) == ["days", "two\nlines"]
    planner.press("Ctrl+Z")
    assert clerk.column("Days") == ["Mon, Wed"]


def test_a_table_goes_to_a_spreadsheet_and_back(clerk, planner):
    content = document()
    content["jobs"][0]["info"] = {"Customer": "=A1+1", "Note": 'a "b"\nc'}
    content["jobs"][1]["info"] = {"Customer": "007"}
    clerk.open(content)
    planner.press("Ctrl+Shift+T")
    text = QApplication.clipboard().text()
    assert text.startswith("Order\tProduct\t") and "\t'=A1+1\t" in text
    planner.press("Ctrl+A")
    clerk.paste(text.replace("steel", "iron"))
    content["jobs"][0]["family"] = "iron"
    assert clerk.shop == Shop.from_dict(content)


def test_one_value_fills_the_selection_and_a_copy_stays_a_number(clerk, planner):
    clerk.open()
    clerk.enter(0, "Weight", "1.125")
    clerk.click(0, "Weight")
    planner.press("Ctrl+X")
    clerk.select((0, "Weight"), (1, "Weight"))
    planner.press("Ctrl+V")
    assert [job.weight for job in clerk.shop.jobs] == [1.125, 1.125]
    clerk.paste("1.500")
    assert "may mean 1500" in clerk.faults[0]


def test_cells_that_do_not_fit_are_refused_whole(clerk, planner):
    clerk.open()
    clerk.click(0, "Customer")
    clerk.paste("x\ty\tz")
    assert "2 columns past" in planner.dialog(FaultDialog).list.toPlainText()
    assert not planner.window.isWindowModified()


def test_the_orders_and_machines_of_pasted_steps_are_listed_by_one_click(clerk, planner):
    clerk.open()
    clerk.table("Operations")
    clerk.click(4, "Order")
    clerk.paste("C\t1\tsaw, Laser\t2\nD\t1\tLaser\t3\n")
    button = clerk.tab.verdict.add_names
    assert clerk.faults and button.text() == "Add 2 unlisted orders and 1 unlisted machine"
    planner.click(button)
    assert [machine.id for machine in clerk.shop.machines] == ["Saw", "Mill", "Laser"]
    assert [job.id for job in clerk.shop.jobs] == ["A", "B", "C", "D"]
