import pytest
from hypothesis import given

from tests.oracle import Oracle
from tests.random_shops import random_document, seeds
from workbench import Shop
from workbench.model.working_time import WorkingTime

TICKS = 500


@given(seeds)
def test_sums_and_their_inverse_match_counting_ticks(seed):
    document = random_document(seed)
    shop, oracle = Shop.from_dict(document), Oracle(document)
    machine = shop.machines[0]
    working = WorkingTime(shop, machine)
    ticks = [tick for tick in range(TICKS) if oracle.works(machine.id, tick)]
    assert [working.tick_after(count) for count in range(len(ticks))] == ticks
    assert [working.before(tick) for tick in ticks] == list(range(len(ticks)))
    assert [tick for span in working.stretches(0, TICKS) for tick in range(*span)] == ticks
    assert working.price_sum(0, TICKS) == pytest.approx(sum(map(oracle.price, ticks)))
