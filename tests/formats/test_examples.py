import pytest

import workbench
from workbench.formats.examples import examples
from workbench.formats.generator.plant import plant_shop
from workbench.formats.shop_json import shop_text

RULES = ("spt", "fifo", "lifo", "edd", "mwkr", "simset", "atcs")


def test_every_file_is_offered():
    paths = {example.path for example in examples()}
    assert paths == set(examples()[0].path.parent.glob("*.json"))


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.name)
def test_an_example_is_in_the_form_that_the_workbench_writes(example):
    shop = workbench.read_shop(example.path, on_notice=pytest.fail)
    assert shop.name == example.title
    assert shop_text(shop) == example.path.read_text(encoding="utf-8")


def test_the_demo_shows_what_a_search_gains_over_rules():
    shop = workbench.read_shop(examples()[0].path)
    by_rule = [workbench.solve(shop, "tardiness", solver=rule).kpis for rule in RULES]
    searched = workbench.solve(shop, "tardiness", iterations=200_000, workers=1).kpis
    assert 2 * searched["tardiness"] < min(kpis["tardiness"] for kpis in by_rule)
    assert searched["late_jobs"] < min(kpis["late_jobs"] for kpis in by_rule)


def test_a_generated_plant_is_busy_but_not_swamped():
    late = workbench.solve(plant_shop(200, seed=1), "tardiness", solver="edd").kpis["late_jobs"]
    assert 0 < late < 50
