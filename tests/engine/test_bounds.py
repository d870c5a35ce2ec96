import csv

import workbench
from workbench.engine.bounds import lower_bounds
from workbench.model.feasibility import earliest_times


def test_no_bound_is_above_a_published_plan_and_some_are_tight(shared):
    with (shared / "benchmarks/index.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if "tai_" not in row["file"]]
    tight = set()
    for row in rows:
        shop = workbench.read_shop(shared / "benchmarks" / row["file"])
        bound = lower_bounds(shop, earliest_times(shop))[row["objective"]]
        assert bound <= int(row["best_known"]), row
        if bound == int(row["best_known"]):
            tight.add(shop.name)
    assert {"mk03", "mk08", "la02", "la26", "ta51", "ta71"} <= tight
