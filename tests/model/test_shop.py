import copy

import pytest
from hypothesis import given

from tests.random_shops import seeds, solvable_shop
from workbench import InputError, Shop

SHOP = {
    "start": "2027-01-04T06:00",
    "time_unit": "hour",
    "calendars": {"days": [{"days": ["mon"], "from": "06:00", "to": "14:00"}]},
    "tariff": [
        {"from": "06:00", "to": "18:00", "price": 2},
        {"from": "18:00", "to": "06:00", "price": 1},
    ],
    "machines": [{"id": "Mill", "calendar": "days"}, {"id": "Oven"}],
    "jobs": [
        {
            "id": name,
            "after": after,
            "operations": [{"id": "10", "modes": [{"machine": "Mill", "duration": 2}]}],
        }
        for name, after in [("A", []), ("B", ["A"]), ("C", ["B"])]
    ],
}
OPERATION = ("jobs", 0, "operations", 0)
MODE = (*OPERATION, "modes", 0)


def refusal(*changes):
    document = copy.deepcopy(SHOP)
    for (*path, key), value in changes:
        place = document
        for step in path:
            place = place[step]
        place[key] = value
    with pytest.raises(InputError) as caught:
        Shop.from_dict(document)
    return caught.value


@pytest.mark.parametrize(
    ("location", "value", "words"),
    [
        (("jobs", 0, "dew"), 4, 'order A: the key "dew" is not known. Did you mean "due"?'),
        ((*MODE, "duration"), -1, "order A, operation 10, mode no. 1, duration: -1 is too small"),
        ((*MODE, "duration"), 1.5, "1.5 is not a whole number"),
        ((*MODE, "duration"), True, "true is not a number"),
        ((*MODE, "duration"), "1.000", "is text"),
        ((*MODE, "duration"), 10**13, "is too large"),
        ((*MODE, "energy"), float("nan"), "NaN is not a number"),
        ((*MODE, "machine"), "mil", 'there is no machine "mil". Did you mean "Mill"?'),
        ((*OPERATION, "modes"), [], "is empty"),
        ((*OPERATION, "pin"), {"machine": "Oven"}, 'pinned to "Oven", which cannot do it'),
        (("jobs", 0, "after"), ["C"], "A waits for C, which waits for B, which waits for A"),
        (("jobs", 0, "after"), ["Z"], 'there is no order "Z"'),
        (("jobs", 2, "id"), "A", "order A: it is listed twice"),
        (("machines", 0, "calendar"), "day", 'Did you mean "days"?'),
        (("machines", 0, "down"), [[5, 2]], "ends before it begins"),
        (("machines", 0, "down"), [[10**7, 10**7 + 1]], "more than 100 years"),
        (("calendars", "days", 0, "from"), "06:30", "falls between two ticks"),
        (("calendars", "days", 0, "days"), ["mo"], 'Did you mean "mon"?'),
        (("tariff", 0, "to"), "17:00", "no price holds from Mon 17:00"),
        (("tariff", 0, "to"), "19:00", "two prices hold from Mon 18:00"),
        (("start",), None, "need a start and a time unit"),
        (("start",), "2027-01-04T06:00Z", "has a zone"),
        (("format",), "workbench-shop/2", "upgrade"),
    ],
)
def test_a_fault_is_told_with_its_place_and_cure(location, value, words):
    error = refusal((location, value))
    assert words in str(error)
    assert all(fault.cure for fault in error.faults)


def test_all_faults_come_at_once_and_can_be_located():
    places = [(*MODE, "duration"), ("jobs", 2, "weight")]
    assert [f.location for f in refusal(*((place, -1) for place in places)).faults] == places


@given(seeds)
def test_a_shop_survives_its_document(seed):
    shop = solvable_shop(seed)
    assert Shop.from_dict(shop.to_dict()) == shop
