from datetime import date, datetime, time

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QInputDialog

from tests.ui.shops import GOOD, document, operation
from workbench.model.shop import Shop
from workbench.ui.data.grid_model import FAULT


def shop_with(change):
    content = document()
    change(content)
    return Shop.from_dict(content)


def test_a_shop_is_built_from_nothing_and_solved(script, clerk, planner):
    planner.press("Ctrl+N")
    clerk.settle()
    assert clerk.cursor == ("Operations", 0, "Order") and not clerk.faults
    planner.press("F5")
    assert "no operations" in planner.window.status.currentMessage() and not script.asked
    clerk.table("Shifts")
    clerk.type("day\tMon-Fri\t6\tlate\n")
    assert len(clerk.faults) == 1
    clerk.enter(0, "To", "14:30")
    clerk.table("Machines")
    clerk.type("Saw\t\tday\n=A1+1\n")
    clerk.table("Operations")
    clerk.type("007\t10\tSaw\t1:30\n007\t20\t=A1+1\t45")
    script.end()
    planner.press("F5")  # With the last cell still being typed.
    planner.until(lambda: script.asked)
    assert script.asked[0][0].shop == Shop.from_dict(
        {
            "name": "New shop",
            "start": datetime.combine(date.today(), time()),
            "time_unit": "minute",
            "calendars": {
                "day": [
                    {"days": ["mon", "tue", "wed", "thu", "fri"], "from": "6:00", "to": "14:30"}
                ]
            },
            "machines": [{"id": "Saw", "calendar": "day"}, {"id": "=A1+1"}],
            "jobs": [
                {
                    "id": "007",
                    "operations": [operation("10", "Saw", 90), operation("20", "=A1+1", 45)],
                }
            ],
        }
    )
    assert planner.window.plan_tab.isVisible()


def test_a_fault_is_marked_follows_its_row_and_stops_solve(script, clerk, planner):
    clerk.open()
    clerk.table("Operations")
    sound = clerk.tab.view.viewport().grab().toImage()
    clerk.enter(2, "Duration", "<b>")
    assert clerk.faults == [
        'Operations, row 4, Duration (h): "<b>" is not a duration. '
        "Write it like 45, 45 min, 1.5 h or 1:30."
    ]
    cell = clerk.index(2, "Duration")
    assert "&lt;b&gt;" in cell.data(Qt.ItemDataRole.ToolTipRole)
    sign = clerk.tab.view.visualRect(cell).adjusted(4, 4, -40, -4)
    marked = clerk.tab.view.viewport().grab().toImage()
    for image, has_sign in ((sound, False), (marked, True)):
        shades = {image.pixel(x, sign.center().y()) for x in range(sign.left(), sign.right())}
        assert (len(shades) > 2) == has_sign

    clerk.click(0, "Order")
    planner.press("Ctrl+Del")
    assert clerk.index(1, "Duration").data(FAULT) and not clerk.index(2, "Duration").data(FAULT)
    planner.press("Ctrl+F")
    clerk.type("mill\n")
    clerk.table("Tariff")
    planner.press("F6", "F5")
    clerk.settle()
    assert clerk.tab.isVisible() and clerk.cursor == ("Operations", 1, "Duration (h)")
    assert not script.asked and clerk.tab.filter.text() == ""


def test_the_list_of_faults_leads_to_each_cell(clerk, planner):
    clerk.open()
    clerk.enter(1, "Due", "01/02/2027")
    clerk.table("Machines")
    clerk.enter(0, "Calendar", "nights")
    assert len(clerk.faults) == 2 and "mapping" not in clerk.faults[0]
    faults = clerk.tab.verdict.list
    planner.until(lambda: faults.visualRect(faults.model().index(0, 0)).isValid())
    planner.click(faults.viewport(), faults.visualRect(faults.model().index(0, 0)).center())
    assert clerk.cursor == ("Orders", 1, "Due")
    planner.press("F4")
    assert clerk.cursor == ("Machines", 0, "Calendar")


def test_a_plan_goes_when_the_data_changes_and_returns_with_it(clerk, planner):
    planner.show()
    clerk.table("Orders")
    clerk.enter(0, "Weight", "3")
    assert planner.workspace.plan is None and not planner.window.exports.actions()[0].isEnabled()
    assert clerk.shop.jobs[0].weight == 3 and planner.workspace.plan is None
    planner.press("Ctrl+Z")
    assert clerk.shop == Shop.from_dict(document()) and planner.workspace.plan
    assert not planner.window.isWindowModified()
    planner.press("Ctrl+Y")
    assert clerk.shop.jobs[0].weight == 3 and planner.workspace.plan is None


def test_a_search_of_the_earlier_data_is_kept_but_not_shown(script, clerk, planner):
    clerk.open()
    planner.press("F5")
    planner.until(lambda: script.asked)
    clerk.table("Orders")
    clerk.enter(0, "Weight", "heavy")
    script.improve(GOOD)
    script.end()
    clerk.settle()
    assert planner.workspace.plan is None and len(planner.window.store.runs()) == 1


def test_edits_keep_the_objective_and_their_own_runs_open_unasked(script, clerk, planner):
    clerk.open()
    planner.choose(planner.window.controls.objective, "setup_time")
    clerk.table("Settings")
    clerk.enter(0, "Value", "Another name")
    for _ in range(2):
        script.improve(GOOD)
        script.end()
        planner.press("F5")
        clerk.settle()
    assert script.asked[0][0].objective.sole_kpi == "setup_time"
    planner.reopen(1)
    assert not clerk.is_asked() and planner.workspace.run.id == 1
    planner.press("Ctrl+Z")
    assert clerk.shop.name == "Two orders" and planner.workspace.plan is None


def test_sorting_and_filtering_change_only_the_view(clerk, planner):
    steps = [operation("saw", "Saw", 10), operation("mill", "Mill", 9), operation("a", "Saw", 100)]
    content = document(jobs=[{"id": "A", "operations": steps}])
    clerk.open(content)
    clerk.table("Operations")
    clerk.sort("Duration")
    assert clerk.column("Duration") == ["9", "10", "100"]
    clerk.sort("Duration")
    planner.press("Ctrl+F")
    clerk.type("SAW\n")
    assert clerk.column("Step") == ["a", "saw"] and not planner.window.isWindowModified()
    clerk.click(0, "Duration")
    clerk.paste("1\n2\n")
    assert clerk.column("Step") == ["a", "saw"]
    steps[2]["modes"][0]["duration"], steps[0]["modes"][0]["duration"] = 1, 2
    assert clerk.shop == Shop.from_dict(content)
    clerk.enter(2, "Step", "last")
    assert "Order is missing" in clerk.faults[0]


def test_renaming_carries_references_along_in_one_step(clerk, planner):
    def prepare(content, order="A", machine="Mill"):
        first, second = content["jobs"]
        first["id"], second["after"], content["machines"][1]["id"] = order, [order], machine
        for job in (first, second):
            job["operations"][1]["modes"][0]["machine"] = machine
        first["operations"][1]["pin"] = {"machine": machine}

    clerk.open(shop_with(prepare).to_dict())
    clerk.enter(0, "Order", "A, the first")
    clerk.table("Machines")
    clerk.enter(1, "Machine", "Mill 2")
    assert clerk.shop == shop_with(lambda content: prepare(content, "A, the first", "Mill 2"))
    planner.press("Ctrl+Z", "Ctrl+Z")
    assert clerk.shop == shop_with(prepare) and clerk.cursor == ("Orders", 0, "Order")


def test_a_name_that_is_taken_merges_nothing(clerk):
    clerk.open()
    clerk.enter(0, "Order", "B")
    clerk.table("Operations")
    assert clerk.faults and clerk.column("Order") == ["A", "A", "B", "B"]


def test_deleting_takes_along_what_depends_on_it(clerk, planner):
    content = document()
    modes = [{"machine": "Mill", "duration": 5}, {"machine": "Saw", "duration": 7}]
    content["jobs"][1] |= {"after": ["A"], "operations": [{"id": "1", "modes": modes, "lag": 2}]}
    clerk.open(content)
    clerk.click(0, "Due")
    planner.press("Ctrl+Del")
    assert "2 rows of Operations" in planner.window.status.currentMessage()
    clerk.table("Machines")
    clerk.click(1, "Power")
    planner.press("Ctrl+Del")
    left = {
        "id": "B",
        "family": "brass",
        "due": 30,
        "operations": [operation("1", "Saw", 7, lag=2)],
    }
    assert clerk.shop == Shop.from_dict(document(machines=content["machines"][:1], jobs=[left]))


def test_choices_are_offered_and_never_forced(clerk, planner):
    clerk.open()
    clerk.table("Operations")
    clerk.click(0, "Machine")
    planner.press("Alt+Down")
    planner.until(QApplication.activePopupWidget)
    for key in ("Down", "Down", "Return"):
        clerk.key(key)
    clerk.enter(2, "Machine", "Mi")
    assert clerk.column("Machine") == ["Mill", "Mill", "Mi", "Mill"]


def test_rows_are_added_duplicated_filled_and_cleared(clerk, planner):
    clerk.open()
    clerk.table("Operations")
    clerk.click(0, "Step")
    planner.press("Ctrl+Shift+D")
    clerk.enter(1, "Step", "1.5")
    planner.press("Ctrl+I")  # Enter has moved down.
    assert clerk.column("Step") == ["1", "1.5", "2", "", "1", "2"]
    clerk.select((0, "Duration"), (2, "Duration"))
    planner.press("Ctrl+D")
    clerk.click(5, "Tool")
    planner.press("Del")
    first, second = clerk.shop.jobs
    assert [(o.id, o.modes[0].duration) for o in first.operations] == [
        ("1", 4),
        ("1.5", 4),
        ("2", 4),
    ]
    assert second.operations[1].info == {}


def test_an_info_column_may_be_called_like_a_known_one(clerk, planner):
    clerk.open()
    planner.press("Ctrl+Shift+I")
    dialog = planner.dialog(QInputDialog)
    dialog.setTextValue("Deadline")
    dialog.accept()
    clerk.enter(1, "Deadline", "when it suits")
    clerk.click(0, "Customer")
    planner.press("Ctrl+Shift+Del")
    assert [job.info for job in clerk.shop.jobs] == [{}, {"Deadline": "when it suits"}]


def test_a_finer_time_unit_keeps_what_the_times_mean(clerk):
    clerk.open()
    clerk.table("Settings")
    clerk.enter(3, "Value", "minute")
    job = clerk.shop.jobs[0]
    assert (job.operations[0].modes[0].duration, job.due) == (4 * 60, 20 * 60)


def test_the_tables_fit_a_small_screen(clerk, planner):
    clerk.open()
    planner.window.resize(1024, 600)
    planner.settle()
    assert planner.window.width() == 1024
    assert clerk.tab.width() >= clerk.tab.minimumSizeHint().width()
