import dataclasses

import pytest

from workbench.formats.generator.classic import flexible_shop
from workbench.formats.shops import read_shop, write_shop
from workbench.model.shop import Job, Machine, Mode, Operation, Shop

WINDOW = {"from": "00:00", "to": "00:00"}
CLOCK = {"start": "2027-01-04T06:00", "time_unit": "minute"}
# For each key of a shop file: where it goes, a value, and what the notice calls it.
LOSSES = [
    (Shop, {"start": CLOCK["start"]}, "the start date"),
    (Shop, {"time_unit": "hour"}, "the time unit"),
    (Shop, {"now": 1}, "the current time"),
    (Shop, {"idle_policy": "span"}, "the idle policy"),
    (Shop, {**CLOCK, "calendars": {"a": [WINDOW]}}, "the start date, the time unit, shifts"),
    (
        Shop,
        {**CLOCK, "tariff": [WINDOW | {"price": 1}]},
        "the start date, the time unit, the tariff",
    ),
    (Machine, {"id": "Saw"}, "the ids of machines"),
    (Machine, {"group": "Saws"}, "work centres"),
    (Machine, {"overtime": [[1, 2]]}, "overtime"),
    (Machine, {"down": [[1, 2]]}, "downtime"),
    (Machine, {"power": 1}, "power and energy"),
    (Machine, {"idle_power": 1}, "power and energy"),
    (Machine, {"setups": {"a": {"b": 1}}}, "changeovers"),
    (Machine, {"state": {"ready": 1}}, "machine states"),
    (Job, {"id": "A"}, "the ids of orders"),
    (Job, {"family": "a"}, "families"),
    (Job, {"release": 1}, "release dates"),
    (Job, {"due": 0}, "due dates"),
    (Job, {"weight": 0}, "weights"),
    (Job, {"after": ["J1"]}, "assemblies"),
    (Job, {"info": {"a": "b"}}, "notes (info)"),
    (Operation, {"id": "10"}, "the ids of operations"),
    (Operation, {"lag": 1}, "lags"),
    (Operation, {"pausable": False}, "which operations may not pause"),
    (Operation, {"pin": {"machine": "M1"}}, "pins"),
    (Operation, {"info": {"a": "b"}}, "notes (info)"),
    (Mode, {"energy": 0}, "power and energy"),
    (Mode, {"power": 2}, "power and energy"),
]


def shop_with(kind, keys):
    def extra(wanted):
        return keys if kind is wanted else {}

    first = {"id": "1", "modes": [{"machine": "M1", "duration": 4}]}
    second = {"id": "1", "modes": [{"machine": "M1", "duration": 7} | extra(Mode)]}
    jobs = [
        {"id": "J1", "operations": [first]},
        {"id": "J2", "operations": [second | extra(Operation)]} | extra(Job),
    ]
    machines = [{"id": "M1"}, {"id": "M2"} | extra(Machine)]
    return Shop.from_dict({"machines": machines, "jobs": jobs} | extra(Shop))


@pytest.mark.parametrize(("kind", "keys", "words"), LOSSES)
def test_the_notice_names_just_what_was_lost(tmp_path, kind, keys, words):
    notices = []
    write_shop(shop_with(kind, keys), tmp_path / "shop.fjs", on_notice=notices.append)
    assert (tmp_path / "shop.fjs").read_text() == "2 2 1\n1  1 1 4\n1  1 1 7\n"
    assert len(notices) == 1 and f"Left out: {words}." in notices[0]


def test_no_key_of_the_model_can_be_lost_in_silence():
    # A machine's calendar comes with the shop's calendars, and the name is the file's.
    held = {"name", "machines", "jobs", "operations", "modes", "machine", "duration", "calendar"}
    for model in (Shop, Machine, Job, Operation, Mode):
        tried = {key for kind, keys, _ in LOSSES if kind is model for key in keys}
        assert {field.name for field in dataclasses.fields(model)} - held == tried


@pytest.mark.parametrize("seed", range(20))
def test_a_plain_shop_reads_back_the_same_without_a_notice(tmp_path, seed):
    shop = flexible_shop(1 + seed % 3, 3, 1 + seed % 4, 3, seed)
    write_shop(shop, tmp_path / "shop.fjs", on_notice=pytest.fail)
    again = read_shop(tmp_path / "shop.fjs", on_notice=pytest.fail)
    assert (again.jobs, again.machines) == (shop.jobs, shop.machines)
