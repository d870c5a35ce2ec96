import pytest

import workbench
from workbench import InfeasibleError, Shop


def shop_of(*jobs, **machine):
    """One mill, which works from 06:00 to 14:00. Each job is its family and its operations."""
    return Shop.from_dict(
        {
            "start": "2027-01-04T06:00",
            "time_unit": "hour",
            "calendars": {"days": [{"from": "06:00", "to": "14:00"}], "none": []},
            "machines": [{"id": "Mill", "calendar": "days", "setups": {"a": {"b": 5}}, **machine}],
            "jobs": [
                {
                    "id": f"J{number}",
                    "family": family,
                    "operations": [{"id": k, **o} for k, o in enumerate(steps)],
                }
                for number, (family, *steps) in enumerate(jobs, 1)
            ],
        }
    )


def step(duration, pin=None, **keys):
    if pin is not None:
        keys["pin"] = {"machine": "Mill", "start": pin}
    return {"modes": [{"machine": "Mill", "duration": duration}], **keys}


@pytest.mark.parametrize(
    ("shop", "words"),
    [
        (shop_of(("a", step(9, pausable=False))), "must run unbroken for 9 h on Mill"),
        (shop_of(("a", step(3, 0)), ("a", step(3, 2))), "clashes with order J1, operation 0"),
        (shop_of(("a", step(2, 0)), ("b", step(2, 4))), "for a changeover from a to b"),
        (shop_of(("a", step(3), step(1, 2))), "cannot be ready for it before Mon 4 Jan 09:00"),
        (shop_of(("a", step(1, 10))), "Mill is not working then"),
        (shop_of(("a", step(3, 6, pausable=False))), "stops before it is done"),
        (shop_of(("a", step(1, 1)), state={"ready": 4}), "not free before Mon 4 Jan 10:00"),
        (shop_of(("a", step(5)), calendar="none", overtime=[[0, 4]]), "not that much working time"),
        (
            shop_of(("a", step(2), step(1, 3)), ("a", step(2), step(1, 4))),
            "operation 1 is pinned to Mon 4 Jan 10:00",
        ),
        (shop_of(*[("a", step(9, pausable=False))] * 2, overtime=[[8, 10]]), "only with overtime"),
    ],
)
def test_an_impossible_shop_is_told_why(shop, words):
    with pytest.raises(InfeasibleError, match=words):
        workbench.solve(shop, iterations=1000)


@pytest.mark.parametrize("solver", ["auto", "spt"])
def test_a_long_operation_takes_the_only_stretch_that_overtime_opens(solver):
    shop = shop_of(("a", step(3)), ("a", step(10, pausable=False)), overtime=[[8, 10]])
    run = workbench.solve(shop, solver=solver, iterations=1000)
    assert [placement[3:] for placement in run.schedule.operations] == [(24, 27), (0, 10)]


@pytest.mark.parametrize("solver", ["auto", "spt"])
def test_another_family_in_between_can_save_two_pins(solver):
    shop = shop_of(("a", step(2, 0)), ("b", step(2, 4)), ("a", step(1)), ("c", step(2)))
    run = workbench.solve(shop, solver=solver, iterations=5000)
    assert run.schedule.operations[3].start in (2, 3)
