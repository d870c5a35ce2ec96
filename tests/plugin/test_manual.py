"""The tutorial and the examples of docs/plugins.md, as their reader would use them."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec

import pytest

import workbench
from tests.plugin.outsiders import EXAMPLES, MANUAL, SHOP, TUTORIAL, command, on_path
from tests.plugin.test_conformance import faults_of
from workbench.formats.shops import SHOP_FORMATS, is_spreadsheet, shop_suffixes
from workbench.plugin.file_format import OWN_NAMES, OWN_SUFFIXES
from workbench.reports.exporting import EXPORT_FORMATS, export_formats

ROUTES = "Axle: Saw=2, Lathe=3\nDisc: Lathe=4\n"


@pytest.fixture
def examples(install):
    install(examples="\n".join(EXAMPLES))


@pytest.mark.skipif(not find_spec("pip"), reason="this Python has no pip")
def test_the_tutorials_plugin_installs_solves_and_passes_its_tests(tmp_path, capsys):
    package, site = tmp_path / "climb", tmp_path / "site"
    assert command(capsys, "plugins", "new", package)[0] == 0
    assert (package / "climb/__init__.py").read_text() == TUTORIAL
    assert f"```toml\n{(package / 'pyproject.toml').read_text()}```" in MANUAL
    offline = ["--no-index", "--no-build-isolation", "--disable-pip-version-check"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", site, package]
    subprocess.run(pip, check=True)
    with on_path(site):
        line = re.search(r"^workbench (solve .*)", MANUAL, re.M)[1].split()
        values = []
        for iterations in (0, 500):
            code, out, _ = command(capsys, *line, "--iterations", iterations, "--json")
            assert (code, workbench.RunStore().runs()[0].solver) == (0, "climb")
            values.append(json.loads(out)["kpis"]["tardiness"])
        assert values[1] < values[0]
        exec((package / "test_climb.py").read_text(), tests := {})
        tests["test_it_conforms"]()
        tests["test_it_puts_the_urgent_order_first"]()


@pytest.mark.parametrize("name", ["My solver", "tabu", "json", "class", "used"])
def test_a_new_plugin_needs_a_free_name_and_folder(name, tmp_path, capsys):
    (tmp_path / "used").mkdir()
    (tmp_path / "used/pyproject.toml").write_text("mine")
    code, _, message = command(capsys, "plugins", "new", tmp_path / name)
    assert code == 2 and name in message
    assert [file.read_text() for file in tmp_path.rglob("*.*")] == ["mine"]


def test_the_examples_use_only_public_names():
    used = re.findall(r"\bworkbench\.(\w+)", "".join([TUTORIAL, *EXAMPLES]))
    assert set(used) <= set(workbench.__all__)


def test_the_examples_conform_and_work(examples):
    assert faults_of("examples") == []
    plan = workbench.solve(SHOP, solver="one-by-one")
    assert plan.value == 6
    broke = {"type": "breakdown", "time": 3, "machine": "M", "duration": 4}
    assert workbench.reschedule(plan, [broke], "whole-orders", iterations=50).value == 10
    short = {"jobs": 300, "warm_up": 0}
    policy = workbench.train("best-rule", "brackets", parameters=short)
    scores = policy.content["scores"]
    assert len(scores) == 3
    rivals = [min(scores, key=scores.get), policy, "least-slack"]
    rule, learned, slack = workbench.simulate("brackets", rivals, settings=short).outcomes
    assert learned.kpis == rule.kpis != slack.kpis
    assert {value for _, value in learned.series["crowded"]} == {0}
    assert not set(scores.values()) & set(rule.samples["tardiness"])


def test_a_plugins_format_works_in_the_commands(examples, tmp_path, capsys):
    source, copy, plan = (tmp_path / name for name in ("a.ROUTES", "b.routes", "plan.routes"))
    source.write_text(ROUTES)
    assert ".routes" in shop_suffixes() and export_formats()[".routes"] == "Route list"
    assert not is_spreadsheet(source)
    code, _, message = command(capsys, "convert", source, copy)
    assert (code, copy.read_text()) == (0, ROUTES) and "Note: A route list holds" in message
    shop = workbench.read_shop(copy.rename(tmp_path / "b.txt"), format="routes")
    workbench.export(workbench.solve(shop, solver="one-by-one"), plan)
    assert plan.read_text().splitlines()[2] == "Disc: Lathe from 5 to 9"
    source.write_text(ROUTES + "Collar, Saw")
    code, _, message = command(capsys, "convert", source, copy)
    assert (code, message) == (2, f"{source}: line 3: write it like A: Saw=2.\n")


def test_the_names_and_extensions_that_plugins_cannot_have_are_ours():
    assert (OWN_NAMES, OWN_SUFFIXES["write_plan"]) == (SHOP_FORMATS, tuple(EXPORT_FORMATS))


def test_our_own_files_load_no_plugin(tmp_path, monkeypatch):
    run = workbench.solve(SHOP, iterations=0)
    monkeypatch.delattr("workbench.plugin.registry.installed")
    workbench.write_shop(SHOP, tmp_path / "shop.json")
    workbench.export(run, tmp_path / "plan.csv")
    assert workbench.read_shop(tmp_path / "shop.json") == SHOP
