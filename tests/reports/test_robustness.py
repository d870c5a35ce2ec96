import openpyxl
import pytest

import workbench
from workbench import InputError
from workbench.formats.examples import examples


@pytest.fixture(scope="module")
def tested():
    run = workbench.solve(workbench.read_shop(examples()[0].path), solver="atcs")
    return run, workbench.stress(run, plays=200)


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_the_workbook_has_every_orders_chance_and_is_still_a_schedule(tested, tmp_path):
    run, robustness = tested
    workbench.export(run, tmp_path / "plan.xlsx", robustness=robustness)
    rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Chances"].iter_rows(2, values_only=True)
    assert [row[:2] for row in rows] == [(each.job, each.on_time) for each in robustness.orders]
    assert workbench.check(run.shop, workbench.read_schedule(tmp_path / "plan.xlsx", run.shop))


def test_a_certain_plan_without_due_dates_has_no_chart_and_no_risks(tmp_path):
    modes = [{"machine": "M", "duration": 5}]
    job = {"id": "J", "operations": [{"id": "1", "modes": modes}]}
    shop = workbench.Shop.from_dict({"machines": [{"id": "M"}], "jobs": [job]})
    run = workbench.solve(shop, solver="fifo")
    certain = workbench.stress(run, settings={"variation": 0, "downtime": 0})
    workbench.export(run, tmp_path / "plan.html", robustness=certain)
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "met in 100% of the plays" in page
    assert "Chance" not in page


def test_it_is_refused_for_another_plan_or_where_it_has_no_place(tested, tmp_path):
    run, robustness = tested
    other = workbench.solve(run.shop, solver="lifo")
    with pytest.raises(InputError, match="another plan"):
        workbench.export(other, tmp_path / "a.html", robustness=robustness)
    with pytest.raises(InputError, match="no place"):
        workbench.export(run, tmp_path / "a.csv", robustness=robustness)
    with pytest.raises(InputError, match="whole report"):
        workbench.export(run, tmp_path / "a.html", work_lists=True, robustness=robustness)
    assert list(tmp_path.glob("a.*")) == []
