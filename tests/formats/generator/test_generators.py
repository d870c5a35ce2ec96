import pytest

from workbench.formats.generator.classic import flexible_shop, taillard_shop
from workbench.formats.generator.plant import plant_shop
from workbench.formats.shops import read_shop
from workbench.model.errors import InputError
from workbench.model.features import features_of

TA01 = (15, 15, 840612802, 398197754)


def test_taillards_seeds_give_the_first_job_of_ta01():
    first = [op.modes[0] for op in taillard_shop(*TA01).jobs[0].operations[:5]]
    published = [("M7", 94), ("M13", 66), ("M5", 10), ("M8", 53), ("M4", 26)]
    assert [(mode.machine, mode.duration) for mode in first] == published


def test_taillards_seeds_give_all_of_ta01(shared):
    assert taillard_shop(*TA01).jobs == read_shop(shared / "benchmarks/jsp/ta01.txt").jobs


def test_a_flexible_shop_has_the_size_asked_for():
    shop = flexible_shop(30, 8, 5, 3, seed=1)
    assert (len(shop.jobs), len(shop.machines)) == (30, 8)
    assert {len(job.operations) for job in shop.jobs} == {5}
    assert {len(op.modes) for job in shop.jobs for op in job.operations} == {1, 2, 3}


@pytest.mark.parametrize("orders", [1, 5, 6, 7, 8, 9, 100, 1000])
def test_a_plant_has_the_orders_asked_for(orders):
    assert len(plant_shop(orders, seed=orders).jobs) == orders


def test_a_plant_has_what_real_shops_have():
    shop = plant_shop(40, seed=1)
    wanted = {"alternatives", "releases", "lags", "assemblies", "shifts", "downtime", "unbroken"}
    assert set(features_of(shop)) == wanted | {"changeovers"}
    assert shop.tariff and any(machine.overtime for machine in shop.machines)
    components = {name for job in shop.jobs for name in job.after}
    assert all(job.due > job.release for job in shop.jobs if job.id not in components)


@pytest.mark.parametrize(
    "make", [lambda seed: plant_shop(20, seed), lambda seed: flexible_shop(5, 5, 5, 2, seed)]
)
def test_the_seed_alone_decides(make):
    assert make(1) == make(1)
    assert make(1).jobs != make(2).jobs


@pytest.mark.parametrize(
    "make",
    [
        lambda: plant_shop(0, 1),
        lambda: plant_shop(10**9, 1),
        lambda: taillard_shop(10**5, 10**3, 1, 1),
        lambda: taillard_shop(3, 3, 0, 1),
        lambda: flexible_shop(3, 2, 3, 5, 1),
        lambda: flexible_shop(-3, 2, -3, 1, 1),
    ],
)
def test_impossible_sizes_are_refused_before_any_work(make):
    with pytest.raises(InputError, match="Choose"):
        make()
