import pytest

import workbench
from workbench import Shop

# All four arrive while the machine is busy, until tick 10, and find it set up for "x".
ORDERS = [
    # id, release, duration here, work afterwards, due, weight, family
    ("A", 1, 4, 1, 90, 1, "y"),
    ("B", 2, 2, 5, 80, 1, "y"),
    ("C", 3, 8, 3, 20, 1, "x"),
    ("D", 4, 6, 9, 70, 6, "x"),
]
SHOP = Shop.from_dict(
    {
        "machines": [
            {
                "id": "M",
                "state": {"ready": 10, "family": "x"},
                "setups": {"x": {"y": 3}, "y": {"x": 3}},
            },
            {"id": "Next"},
        ],
        "jobs": [
            {
                **{"id": name, "release": release, "due": due, "weight": weight, "family": family},
                "operations": [
                    {"id": "1", "modes": [{"machine": "M", "duration": duration}]},
                    {"id": "2", "modes": [{"machine": "Next", "duration": rest}]},
                ],
            }
            for name, release, duration, rest, due, weight, family in ORDERS
        ],
    }
)


@pytest.mark.parametrize(
    ("rule", "parameters", "sequence"),
    [
        ("spt", {}, "BADC"),
        ("fifo", {}, "ABCD"),
        ("lifo", {}, "DCBA"),
        ("edd", {}, "CDBA"),
        ("mwkr", {}, "DCBA"),
        ("simset", {}, "DCBA"),
        ("atcs", {"k1": 1000, "k2": 1000}, "DBAC"),  # weight / duration
        ("atcs", {"k1": 0.001, "k2": 1000}, "CBDA"),  # least slack to the operation's due date
        ("atcs", {"k1": 1000, "k2": 0.001}, "DCBA"),  # no changeover while there is a choice
    ],
)
def test_each_rule_picks_as_it_is_defined(rule, parameters, sequence):
    run = workbench.solve(SHOP, solver=rule, parameters=parameters)
    on_machine = sorted((p.start, p.job) for p in run.schedule.operations if p.machine == "M")
    assert "".join(job for _, job in on_machine) == sequence
