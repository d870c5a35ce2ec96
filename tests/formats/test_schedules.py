import json
import re
from datetime import datetime

import pytest

from workbench.formats.examples import examples
from workbench.formats.schedules import read_schedule, write_schedule_json
from workbench.formats.shop_json import parse_shop
from workbench.model.checker import check
from workbench.model.errors import InputError
from workbench.model.schedule import Placement, Schedule

ROW = {"job": "007", "operation": "1", "machine": "Fräse", "start": 0, "end": 4}
DOCUMENT = {
    "format": "workbench-schedule/1",
    "start": "2027-01-04T06:00",
    "time_unit": "minute",
    "operations": [ROW],
    "kpis": {"makespan": 4, "flow_time": 31.5},
}
SCHEDULE = Schedule(
    (Placement("007", "1", "Fräse", 0, 4),),
    kpis={"makespan": 4, "flow_time": 31.5},
    start=datetime(2027, 1, 4, 6),
    time_unit="minute",
)


@pytest.fixture
def read(tmp_path):
    def read(document, name="plan.json", encoding="utf-8"):
        (tmp_path / name).write_text(json.dumps(document, ensure_ascii=False), encoding=encoding)
        return read_schedule(tmp_path / name)

    return read


def test_the_written_file_is_the_documented_one(tmp_path):
    write_schedule_json(SCHEDULE, tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_bytes()) == DOCUMENT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_documented_file_is_read_whatever_its_name(read, encoding):
    assert read(DOCUMENT, "plan.txt", encoding) == SCHEDULE


def test_another_programs_schedule_needs_only_operations(read):
    row = {**ROW, "operation": 1, "end": 4.0, "colour": "red"}
    assert read({"operations": [row], "solver": "other"}) == Schedule(SCHEDULE.operations)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"operations": [{**ROW, "end": 4.5}]}, "operation no. 1, end: 4.5 is not a whole number"),
        ({"operations": [{**ROW, "start": True}]}, "true is not a number"),
        ({"operations": [{**ROW, "end": 10**30}]}, "too large"),
        ({"operations": [ROW, {**ROW, "job": None}]}, 'operation no. 2: "job" is missing'),
        ({"operations": {}}, "is not a list"),
        ({"kpis": {"makespan": "soon"}}, "kpis, makespan"),
        ({"format": "workbench-schedule/2"}, "upgrade"),
        ({"schedules": []}, "several schedules"),
    ],
)
def test_faults_are_named(read, change, expected):
    with pytest.raises(InputError, match=rf"plan\.json: .*{expected}"):
        read({**DOCUMENT, **change})


def test_a_shop_given_by_mistake_is_called_one():
    with pytest.raises(InputError, match="holds a shop, not a schedule"):
        read_schedule(examples()[0].path)


def test_a_table_needs_its_shop(tmp_path):
    (tmp_path / "plan.csv").write_text("Order,Step,Machine,Start,End\nA,1,Saw,0,4\n")
    with pytest.raises(InputError, match="with its shop"):
        read_schedule(tmp_path / "plan.csv")


def test_the_manuals_schedule_fits_the_manuals_shop(tmp_path, pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "formats.md").read_text(encoding="utf-8")
    shop, plan = re.findall(r"```json\n(.*?)```", manual, re.DOTALL)
    (tmp_path / "plan.json").write_text(plan)
    assert check(parse_shop(shop), read_schedule(tmp_path / "plan.json")).violations == ()
