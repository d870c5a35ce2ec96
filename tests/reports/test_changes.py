"""The report of changes, and comparisons between two states of a shop."""

import html
import random
import re
from contextlib import suppress

import openpyxl
import pytest
from hypothesis import given, settings

from tests.random_shops import seeds
from tests.reports.plans import awkward, run_of
from tests.runs.test_editing import ROW, move, pin, plan_of, random_edit, random_run
from tests.runs.test_reloading import MONDAY, export_of, tomorrow
from workbench import InfeasibleError, InputError, export, read_schedule, reschedule
from workbench.model.floor import changes_by_machine, order_changes
from workbench.model.timeline import Timeline
from workbench.reports.changes import Changes
from workbench.reports.pages import pages_of
from workbench.runs.editing import edit
from workbench.runs.reloading import reload


def lists_of(run):
    changes = changes_by_machine(run.origin.before, Timeline(run.shop, run.schedule))
    return {m: [((c.new or c.was).job, c.text) for c in listed] for m, listed in changes.items()}


def orders_of(run):
    changes = order_changes(run.origin, Timeline(run.shop, run.schedule))
    return [(change.job.id, change.text) for change in changes]


def text_of(run, path, **options):
    export(run, path, **options)
    return html.unescape(re.sub(r"<[^>]+>", " ", path.read_text(encoding="utf-8")))


def test_each_machine_gets_what_moved_or_was_resequenced_nearest_first():
    assert lists_of(edit(plan_of(*ROW), [move("C1", 0)])) == {
        "M": [
            ("A", "Starts 4 ticks later"),
            ("C", "Starts 8 ticks earlier, now before A"),
            ("B", "Starts 4 ticks later"),
        ]
    }
    assert lists_of(edit(plan_of(*ROW), [move("C1", machine="N")])) == {
        "M": [("C", "Goes to N")],
        "N": [("C", "Comes from M")],
    }


def test_a_reload_lists_the_new_and_the_gone_but_not_what_is_done_or_running_as_planned():
    export_ = export_of(("B1", "M", 6, 2), ("D1", "N", 6, 1), now=6, steps={"B1": pin("M", 6)})
    assert lists_of(reload(plan_of(*ROW), export_).as_run()) == {
        "M": [("C", "Gone from the plan")],
        "N": [("D", "New")],
    }


def test_orders_that_became_late_or_were_saved():
    run = plan_of(*ROW, jobs={"A": {"due": 4}, "B": {"due": 1}, "C": {"due": 5}})
    assert orders_of(edit(run, [move("C1", 0)])) == [("A", "Became late"), ("C", "Saved")]
    sooner = {"type": "due_change", "time": 0, "job": "A", "due": 3}
    assert orders_of(reschedule(run, [sooner], "right-shift")) == [
        ("A", "Late for its new due date")
    ]


def test_the_changes_are_in_the_report_and_can_be_had_alone(tmp_path):
    breakdown = {"type": "breakdown", "time": 2, "machine": "M", "duration": 3}
    run = reschedule(plan_of(*ROW, **MONDAY), [breakdown], "right-shift")
    whole = text_of(run, tmp_path / "whole.html")
    alone = text_of(run, tmp_path / "alone.html", changes=True)
    for words in (
        *("M breaks down for 3 h", "2 operations moved", "Mon 4 Jan 15:00", "Ends 3 h later"),
        *("Order C, operation 1 was at Mon 4 Jan 08:00", "Where it was", "N, O"),
    ):
        assert words in whole and words in alone
    assert "Machine load" in whole and "Machine load" not in alone


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_the_workbook_has_every_change_and_still_reads_as_a_schedule(tmp_path):
    run = edit(plan_of(*ROW), [move("C1", 2, "N")])
    export(run, tmp_path / "whole.xlsx")
    export(run, tmp_path / "alone.xlsx", changes=True)
    assert set(read_schedule(tmp_path / "whole.xlsx", run.shop).operations) == {
        *run.schedule.operations
    }
    whole, alone = (openpyxl.load_workbook(tmp_path / f"{n}.xlsx") for n in ("whole", "alone"))
    assert alone.sheetnames == ["What happened", "Before and after", "Changes by machine"]
    assert list(whole["Changes by machine"].values)[1:] == [
        ("M", "C", "1", "Goes to N", 8, 2, 6),
        ("N", "C", "1", "Comes from M", 8, 2, 6),
    ]


def test_awkward_ids_stay_text(tmp_path):
    base = run_of(awkward())
    names = [{"job": p.job, "operation": p.operation} for p in base.schedule.operations]
    run = edit(
        base, [{"type": "move", **name, "start": 500} for name in names if name["job"] == "<b>"][:1]
    )
    assert "Moved order <b>" in text_of(run, tmp_path / "a.html", changes=True)
    assert "order <b>" not in (tmp_path / "a.html").read_text(encoding="utf-8").lower()


def test_two_states_of_a_shop_are_compared_on_one_clock(tmp_path):
    monday = plan_of(("A1", "M", 0, 4), ("B1", "M", 30, 4), **MONDAY)
    keys = {"start": "2027-01-05T00:00", "time_unit": "minute"}
    tuesday = plan_of(("B1", "M", 420, 240), ("C1", "N", 0, 60), ("D1", "O", 0, 60), **keys)
    text = text_of(tuesday, tmp_path / "a.html", against=monday)
    assert "1 of 1 operations moved" in text and "2 operations only in A, and 1 only in B" in text
    assert text.count("1 h later") == 2
    export(monday, tmp_path / "a.xlsx", against=tuesday)


@pytest.mark.parametrize(
    ("edits", "name", "options", "words"),
    [
        ([], "a.html", {}, "was not repaired"),
        ([move("A1", 20)], "a.csv", {}, "need a report"),
        ([move("A1", 20)], "a.html", {"work_lists": True}, "Export them apart"),
    ],
)
def test_changes_that_cannot_be_written_are_refused(tmp_path, edits, name, options, words):
    run = edit(plan_of(*ROW), edits) if edits else plan_of(*ROW)
    with pytest.raises(InputError, match=words):
        export(run, tmp_path / name, changes=True, **options)


def test_a_schedule_in_place_of_a_run_is_a_clear_type_error(tmp_path):
    with pytest.raises(TypeError, match="run must be a Run, not Schedule"):
        export(plan_of(*ROW).schedule, tmp_path / "a.json")


@settings(max_examples=30, deadline=None, derandomize=True)
@given(seeds)
def test_every_moved_operation_is_listed_and_the_pages_can_be_laid_out(seed):
    rng, base, runs = random.Random(seed), random_run(seed), []
    with suppress(InfeasibleError):
        runs.append(reload(base, tomorrow(rng, base)).as_run())
    with suppress(InfeasibleError):
        run = edit(base, [random_edit(rng, base)])
        runs.append(run)
        listed = changes_by_machine(base.schedule, Timeline(run.shop, run.schedule)).values()
        moved = set(run.schedule.operations) - set(base.schedule.operations)
        assert moved <= {change.new for changes in listed for change in changes}
    for run in runs:
        if run.schedule:
            assert list(pages_of(Changes(run, Timeline(run.shop, run.schedule)).report()))
