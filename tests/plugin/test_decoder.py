import random

import pytest
from hypothesis import given, settings

from tests.oracle import Oracle
from tests.plugin.outsiders import SHOP
from tests.random_shops import seeds, solvable_document, solvable_shop
from workbench import Decoder, Placement, Schedule, Shop


def shop_of(**routes):
    """Each step maps machines to durations."""
    jobs = [
        {
            "id": job,
            "operations": [
                {"id": n, "modes": [{"machine": m, "duration": d} for m, d in step.items()]}
                for n, step in enumerate(steps)
            ],
        }
        for job, steps in routes.items()
    ]
    return Shop.from_dict({"machines": [{"id": "X"}, {"id": "Y"}], "jobs": jobs})


def test_order_machines_and_gaps_by_a_worked_example():
    shop = shop_of(A=[{"X": 4}, {"Y": 2}], B=[{"X": 5, "Y": 3}])
    decoder, strict = Decoder(shop), Decoder(shop, fill_gaps=False)
    assert decoder.choices == (("X",), ("Y",), ("X", "Y"))
    assert decoder.schedule([0, 0, 1]).operations[2] == ("B", "0", "Y", 0, 3)
    assert strict.schedule([0, 0, 1], [0, 0, 1]).operations[2] == ("B", "0", "Y", 6, 9)
    assert decoder.kpis([1, 0, 0], [0, 0, 0])["makespan"] == 5 + 4 + 2


@settings(max_examples=50)
@given(seeds)
def test_any_order_gives_a_valid_plan_with_true_figures_or_none(seed):
    (document, plan), rng = solvable_document(seed), random.Random(seed)
    decoder = Decoder(Shop.from_dict(document), fill_gaps=seed % 2)
    first = decoder.encode()
    given_plan = decoder.encode(Schedule(tuple(Placement(**row) for row in plan)))
    order = rng.sample(list(first[0]), len(plan))
    drawn = order, [rng.randrange(-1, len(each)) for each in decoder.choices]
    for genes in (first, given_plan, drawn):
        if schedule := decoder.schedule(*genes):
            rows = [placement._asdict() for placement in schedule.operations]
            assert Oracle(document).figures(rows) == pytest.approx(decoder.kpis(*genes))


def test_the_first_plan_nearly_always_meets_the_pins():
    decoders = [Decoder(solvable_shop(seed)) for seed in range(60)]
    assert sum(decoder.kpis(*decoder.encode()) is None for decoder in decoders) <= 1


def test_a_plan_that_is_encoded_comes_back():
    decoder = Decoder(shop_of(A=[{"X": 4}, {"Y": 2}], B=[{"X": 5, "Y": 3}]))
    order, machines = decoder.encode(decoder.schedule([1, 0, 0], [0, 0, 0]))
    assert (list(order), list(machines)) == ([1, 0, 0], [0, 0, 0])


def test_an_order_that_misses_a_pin_gives_none():
    document = shop_of(A=[{"X": 2}, {"Y": 1}], B=[{"X": 5}]).to_dict()
    document["jobs"][0]["operations"][1]["pin"] = {"machine": "Y", "start": 3}
    decoder = Decoder(Shop.from_dict(document))
    assert decoder.kpis([1, 0, 0]) is decoder.schedule([1, 0, 0]) is None
    assert decoder.kpis([0, 0, 1])["makespan"] == 7


@pytest.mark.parametrize(
    "genes",
    [
        ([0],),
        ([0, 0],),
        ([0, 2],),
        ([-1, 0],),
        ([0.0, 1.0],),
        (["A", "B"],),
        ([0, 1], [0, 1]),
        ([0, 1], [0, -2]),
        ([0, 1], [0]),
    ],
)
def test_numbers_that_mean_nothing_are_refused(genes):
    with pytest.raises(ValueError, match="machines must" if genes[1:] else "order must"):
        Decoder(SHOP).kpis(*genes)


def test_a_plan_of_another_shop_is_refused():
    with pytest.raises(ValueError, match="does not fit"):
        Decoder(SHOP).encode(Schedule((Placement("A", "1", "M", 0, 3),)))
