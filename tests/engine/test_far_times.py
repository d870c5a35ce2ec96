"""There is no horizon, and no time is squeezed into 32 bits."""

import pytest

import workbench
from workbench import Shop

WEEK = 7 * 24 * 60


def shop_of(operations, machine, **keys):
    return Shop.from_dict(
        {
            "start": "2027-01-04T06:00",
            "time_unit": "minute",
            "calendars": {"mondays": [{"days": ["mon"], "from": "06:00", "to": "07:00"}]},
            "machines": [{"id": "M", **machine}],
            "jobs": [
                {
                    "id": number,
                    "operations": [
                        {"id": 1, "modes": [{"machine": "M", "duration": duration}], **more}
                    ],
                }
                for number, (duration, more) in enumerate(operations)
            ],
            **keys,
        }
    )


@pytest.mark.parametrize("solver", ["tabu", "anneal", "atcs"])
def test_durations_of_billions(solver):
    shop = shop_of([(10**12, {}), (3 * 10**9, {})], {})
    assert workbench.solve(shop, solver=solver, iterations=100).value == 10**12 + 3 * 10**9


def test_an_hour_a_week_for_a_million_weeks():
    shop = shop_of([(60 * 10**6, {}), (30, {"pausable": False})], {"calendar": "mondays"})
    assert workbench.solve(shop, iterations=100).value == 10**6 * WEEK + 30


def test_downtime_that_lasts_for_centuries():
    machine = {"calendar": "mondays", "down": [[30, 400_000 * WEEK]]}
    assert (
        workbench.solve(shop_of([(45, {})], machine), iterations=100).value == 400_000 * WEEK + 15
    )


def test_history_that_is_still_running_years_from_now():
    running = (60 * 300 + 10, {"pin": {"machine": "M", "start": 100 * WEEK}})
    shop = shop_of([running, (20, {})], {"calendar": "mondays"}, now=101 * WEEK)
    assert workbench.solve(shop, iterations=100).value == 400 * WEEK + 30
