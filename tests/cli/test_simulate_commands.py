import json
import re
import shutil
from contextlib import nullcontext
from pathlib import Path

import pytest

import workbench
from workbench import RunStore
from workbench.cli.main import main
from workbench.runs import worker

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def one_worker():
    with worker.Worker() as started:
        yield started


@pytest.fixture
def command(capsys, tmp_path, monkeypatch, one_worker):
    """Runs a command line, and gives its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(worker, "Worker", lambda: nullcontext(one_worker))

    def run(line):
        with pytest.raises(SystemExit) as exit_:
            main(line.split())
        return (exit_.value.code, *capsys.readouterr())

    return run


def test_json_has_the_figures_that_python_gives(command):
    code, out, _ = command(
        "simulate adibi --policy spt --replications 3 --seed 4 --db runs.db --json "
        "--set interarrival=100 --set jobs=500 --set warm_up=100"
    )
    settings = {"interarrival": 100, "jobs": 500, "warm_up": 100}
    kpis = workbench.simulate("adibi", "spt", replications=3, seed=4, settings=settings).kpis
    printed = json.loads(out)["kpis"]
    assert code == 0
    for name in ("flow_time", "tardiness", "utilisation"):
        assert printed[name] == {"mean": kpis[name].mean, "ci95": kpis[name].ci95}
    assert printed["utilisation"]["mean"] == pytest.approx(0.6, abs=0.05)


def test_every_rule_side_by_side_and_a_stretch_that_checks(command):
    shutil.copy(ROOT / "instances" / "workshop.toml", "mine.toml")
    code, out, err = command("simulate mine.toml --set jobs=300 --trace 500 3000 --out day.json")
    assert code == 0
    assert [len(re.findall(rf"^  {rule} ", out, re.M)) for rule in ("fifo", "atcs")] == [1, 2]
    assert "warm-up is cut" in err
    assert workbench.check(RunStore().load(1).shop, workbench.read_schedule("day.json")).valid


def test_overload_is_said_and_bad_input_is_refused(command):
    code, out, err = command("simulate adibi --policy fifo --set interarrival=40 --json")
    assert (code, json.loads(out)["overloaded"], "overloaded" in err) == (0, True, True)
    for line in ("nowhere.toml", "adibi --policy x", "adibi --out a.png", "adibi --trace 9 3"):
        code, out, err = command(f"simulate {line}")
        assert (code, out, bool(err)) == (2, "", True)


def test_stress_prints_the_orders_at_risk_and_puts_them_in_the_report(command):
    shop = workbench.read_shop(ROOT / "instances" / "machine-shop.json")
    run = workbench.solve(shop, solver="atcs", store=RunStore())
    expected = workbench.stress(run, plays=200)
    worst = min((o for o in expected.orders if o.due), key=lambda order: (order.on_time, order.due))
    code, out, _ = command("stress 1 --plays 200 --out report.html")
    assert code == 0
    assert re.search(rf"Chance on time.*\n  {worst.job} +{worst.on_time:.0%}", out)
    assert "Will this plan hold?" in Path("report.html").read_text(encoding="utf-8")
    printed = json.loads(command("stress 1 --plays 200 --json")[1])
    assert printed["makespan"] == expected.makespan._asdict()
    assert [order["on_time"] for order in printed["orders"]] == [o.on_time for o in expected.orders]
    assert command("stress 1 --out chart.png")[0] == command("stress 2")[0] == 2


def test_the_manuals_examples_work(tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "simulation.md").read_text(encoding="utf-8")
    (code,), (toml,) = (
        re.findall(f"```{kind}\n(.*?)```", manual, re.S) for kind in ("python", "toml")
    )
    monkeypatch.chdir(ROOT)
    exec(code, names := {})
    assert [each.policy for each in names["result"].outcomes] == ["spt", "critical-ratio"]
    assert names["result"].notices == ()
    (tmp_path / "least.toml").write_text(toml)
    utilisation = workbench.simulate(tmp_path / "least.toml").kpis["utilisation"]
    assert utilisation.mean == pytest.approx((35 + 70) / 200, abs=0.01)
