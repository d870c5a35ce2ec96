"""What the searches add to right shift: other solvers, prices, freezing, and the record."""

import json
import subprocess
import sys

import pytest

import workbench
from workbench import InputError, RunStore
from workbench.cli.main import main
from workbench.formats.generator.classic import taillard_shop

QUICK = {"iterations": 20_000, "workers": 1}


@pytest.fixture(scope="module")
def base():
    return workbench.solve(taillard_shop(8, 5, 840612802, 398197754), solver="anneal", **QUICK)


@pytest.fixture(scope="module")
def events(base):
    hit = sorted(base.schedule.operations, key=lambda placement: placement.start)[8]
    return [{"type": "breakdown", "time": hit.start, "machine": hit.machine, "duration": 200}]


@pytest.mark.parametrize("solver", ["auto", "tabu", "ga"])
def test_any_solver_beats_right_shift(base, events, solver):
    shifted = workbench.reschedule(base, events, "right-shift")
    total = workbench.reschedule(base, events, "total", solver=solver, **QUICK)
    assert total.value < shifted.value
    assert total.shop == shifted.shop


def test_a_solver_that_cannot_take_the_shop_is_refused_by_name(base, events):
    document = base.shop.to_dict()
    document["machines"][0]["down"] = [[5000, 5001]]
    plan = (workbench.Shop.from_dict(document), base.schedule)
    with pytest.raises(InputError, match="tabu cannot honour this shop's downtime"):
        workbench.reschedule(plan, events, solver="tabu", **QUICK)


def test_a_price_buys_calm(base, events):
    shifted = workbench.reschedule(base, events, "right-shift")
    free, priced = (workbench.reschedule(base, events, price=p, **QUICK) for p in (0, 40))

    def cost(run):
        return run.value + 40 * run.disturbance.moved

    assert priced.disturbance.moved < free.disturbance.moved
    assert cost(priced) < min(cost(shifted), cost(free))


def test_nothing_moves_for_no_gain(base):
    best = workbench.solve(base.shop, solver="tabu", iterations=30_000, workers=1)
    run = workbench.reschedule(best, [{"type": "advance", "time": 100}], **QUICK)
    assert (run.value, run.disturbance.moved) == (best.value, 0)


@pytest.mark.parametrize("price", [-1, "moved=x", {"moves": 1}, float("nan")])
def test_a_bad_price_is_refused(base, events, price):
    with pytest.raises(InputError, match="price"):
        workbench.reschedule(base, events, price=price)


def test_a_repaired_run_remembers_where_it_came_from(base, events, tmp_path):
    store = RunStore(tmp_path / "runs.db")
    kept = store.save(base)
    run = workbench.reschedule(kept, events, "partial", freeze=30, price=2, store=store, **QUICK)
    loaded = store.load(run.id)
    assert loaded == run
    assert (loaded.parent, list(loaded.origin.events)) == (kept.id, events)
    store.delete(kept.id)
    assert store.load(run.id).origin.before.operations == base.schedule.operations


def test_the_command_writes_what_the_referee_accepts(shared, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shop = shared / "shops" / "plant-40.json"
    first = workbench.solve(workbench.read_shop(shop), "tardiness", solver="atcs")
    workbench.export(first, "plan.json")
    hit = sorted(first.schedule.operations, key=lambda placement: placement.start)[40]
    events = [
        {"type": "breakdown", "time": hit.start + 1, "machine": hit.machine, "duration": 600},
        {"type": "repaired", "time": hit.start + 300, "machine": hit.machine},
    ]
    (tmp_path / "events.json").write_text(json.dumps(events))
    options = "--objective tardiness --iterations 3000 --out new.json --out-shop now.json --json"
    with pytest.raises(SystemExit, match="0"):
        main(["reschedule", str(shop), "plan.json", "events.json", *options.split()])
    record = json.loads(capsys.readouterr().out)["run"]
    assert (record["parent"], record["events"]) == (1, events)
    referee = [sys.executable, shared / "tools" / "referee.py", "now.json", "new.json"]
    assert json.loads(subprocess.run(referee, capture_output=True).stdout)["valid"]
