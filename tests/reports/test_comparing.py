import csv
import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

from tests.reports.plans import line_of, oven_front, oven_run, run_of, workshop
from workbench.formats.generator.energy import with_generated_energy
from workbench.formats.schedules import read_front, read_schedule
from workbench.model.errors import InputError
from workbench.model.shop import Shop
from workbench.reports.comparing import front_table
from workbench.reports.exporting import export


def exported(run, path, **options):
    export(run, path, **options)
    return path


def sheet(path, name):
    return CalamineWorkbook.from_path(str(path)).get_sheet_by_name(name).to_python()


def test_a_front_reads_back_from_json(tmp_path):
    run = oven_front()
    path = exported(run, tmp_path / "front.json")
    assert list(json.loads(path.read_text())) == ["schedules"]
    assert [s.operations for s in read_front(path, run.shop)] == [s.operations for s in run.front]
    with pytest.raises(InputError, match="several schedules"):
        read_schedule(path)


@pytest.mark.parametrize("suffix", [".json", ".xlsx"])
def test_one_schedule_reads_as_a_front_of_one(tmp_path, suffix):
    run = oven_run(1)
    [schedule] = read_front(exported(run, tmp_path / f"plan{suffix}"), run.shop)
    assert set(schedule.operations) == set(run.schedule.operations)


@pytest.mark.parametrize(
    ("schedules", "message"),
    [
        ([], "no list of schedules"),
        ([{"operations": []}, {"operations": [{"job": "A"}]}], "schedule 2, .*missing"),
        ([7], "schedule 1: It holds a single value"),
    ],
)
def test_a_faulty_front_names_the_place(tmp_path, schedules, message):
    (tmp_path / "front.json").write_text(json.dumps({"schedules": schedules}))
    with pytest.raises(InputError, match=rf"(?s)front\.json.*{message}"):
        read_front(tmp_path / "front.json")


def test_a_front_with_one_broken_plan_is_not_exported(tmp_path):
    run = oven_front()
    broken = replace(run.front[2], operations=run.front[2].operations[1:])
    with pytest.raises(InputError, match="breaks rules"):
        export(replace(run, front=(*run.front[:2], broken)), tmp_path / "front.json")


def test_the_csv_of_a_front_says_what_each_step_buys(tmp_path):
    text = exported(oven_front(), tmp_path / "front.csv").read_text("utf-8-sig")
    rows = list(csv.reader(text.splitlines()))
    assert rows[0][:3] == ["Plan", "Makespan (h)", "Energy (kWh)"]
    assert [(float(r[1]), float(r[2]), *r[-2:]) for r in rows[1:]] == [
        (4, 110, "", ""),
        (6, 70, "2 h later, 40 kWh less", "this plan"),
        (9, 30, "3 h later, 40 kWh less", ""),
    ]


def test_the_picture_of_a_front_has_a_dot_for_each_plan_in_its_place(tmp_path):
    root = ElementTree.parse(exported(oven_front(), tmp_path / "front.svg")).getroot()
    dots = sorted((float(e.get("cx")), float(e.get("cy"))) for e in root.iterfind(".//{*}circle"))
    (x1, y1), (x2, y2), (x3, y3) = dots
    assert (x3 - x2) / (x2 - x1) == pytest.approx(3 / 2, abs=0.01)
    assert y3 - y2 == pytest.approx(y2 - y1, abs=0.1)
    assert y3 > y1


def test_a_long_front_is_thinned_for_print_but_keeps_its_ends_and_the_plan():
    run = oven_front()
    run = replace(run, front=(*[run.front[0]] * 37, run.schedule, *[run.front[2]] * 62))
    numbers = [row[0] for row in front_table(run, 10).rows]
    assert len(numbers) <= 10
    assert {1, 38, 100} <= set(numbers)


def test_the_workbook_holds_the_front_the_comparison_and_the_power(tmp_path):
    path = exported(oven_front(), tmp_path / "plan.xlsx", against=oven_run(1))
    assert [row[2] for row in sheet(path, "Trade-off")[1:]] == [110, 70, 30]
    assert ["Energy (kWh)", 70, 110, "40 kWh less", "−36.4%"] in sheet(path, "Comparison")
    assert [[*row[:4], row[-1]] for row in sheet(path, "Moved")[1:]] == [
        ["B", "1", "<Quick>", "Slow", "3 h later"],
        ["C", "1", "<Quick>", "the same", "2 h earlier"],
    ]
    assert sheet(path, "Power")[-1][-2:] == pytest.approx([70, 6 + 1 / 3 + 2])
    assert set(read_schedule(path, oven_run(2).shop).operations) == set(
        oven_run(2).schedule.operations
    )


def test_the_report_holds_them_too(tmp_path):
    page = exported(oven_front(), tmp_path / "plan.html", against=oven_run(1)).read_text()
    for words in (
        "This is plan 2 of 3",
        "3 h later, 40 kWh less",
        "2 of 3 operations moved, 1 to another machine.",
        "The peak is 28.3 kW, at Mon 4 Jan 00:00.",
        "The peak is 28.3 kW in A, and 28.3 kW in B.",
        "0.3 a kWh",
    ):
        assert words in page
    assert "<Quick>" not in page


def test_generated_energy_is_called_so_and_no_energy_gets_no_curve(tmp_path):
    plain = line_of(2)
    assert "Power" not in exported(run_of(plain), tmp_path / "plain.html").read_text()
    lit = run_of(with_generated_energy(Shop.from_dict(plain), 1).to_dict())
    assert "generated, not measured" in exported(lit, tmp_path / "lit.html").read_text()


@pytest.mark.parametrize(
    ("name", "other", "message"),
    [("a.csv", oven_run(1), "needs a report"), ("a.html", run_of(workshop()), "different shops")],
)
def test_a_comparison_that_cannot_be_made_is_refused(tmp_path, name, other, message):
    with pytest.raises(InputError, match=message):
        export(oven_run(2), tmp_path / name, against=other)
    assert not (tmp_path / name).exists()
