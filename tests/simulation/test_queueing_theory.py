"""The simulator against the formulas of queueing theory, and against a SimPy model."""

import importlib.util

import pytest

from tests.simulation.scenarios import rule, scenario
from workbench.runs.simulating import scenario_from, simulate
from workbench.simulation.estimates import estimate, t_quantile
from workbench.simulation.layout import LATEST
from workbench.simulation.replication import Simulation

LONG = {"jobs": 60_000, "warm_up": 2000}


def figures(subject, policy="fifo"):
    return simulate(subject, policy, replications=10).kpis


def assert_agrees(measured, theory):
    """The interval must be narrow, too, or anything would agree."""
    assert abs(measured.mean - theory) < 1.5 * measured.ci95 < 0.035 * theory


def test_m_m_1():
    kpis = figures(scenario([[("M", "exponential(700)")]], interarrival=1000, **LONG))
    assert_agrees(kpis["flow_time"], 700 / (1 - 0.7))
    assert_agrees(kpis["work_in_process"], 0.7 / (1 - 0.7))
    assert_agrees(kpis["utilisation"], 0.7)


@pytest.mark.parametrize(
    ("time", "variance"),
    [
        (700, 0),
        ("uniform(100, 1300)", (1201**2 - 1) / 12),
        ("normal(700, 150)", 150**2),
        ("lognormal(700, 500)", 500**2),
    ],
)
def test_m_g_1_follows_pollaczek_and_khinchine(time, variance):
    kpis = figures(scenario([[("M", time)]], interarrival=1000, **LONG))
    assert_agrees(kpis["flow_time"], 700 + (700**2 + variance) / 1000 / (2 * (1 - 0.7)))


def test_m_m_2_as_joining_the_least_work_is_like_one_queue():
    pair = [{"id": name, "group": "pair"} for name in "AB"]
    kpis = figures(scenario([[("pair", "exponential(1400)")]], pair, interarrival=1000, **LONG))
    assert_agrees(kpis["flow_time"], 1400 / (1 - 0.7**2))


def test_spt_follows_cobham():
    two_kinds = scenario([[("M", 200)], [("M", 1200)]], interarrival=1000, **LONG)
    residual = (200**2 + 1200**2) / 2 / 1000 / 2
    waits = residual / (1 - 0.1), residual / ((1 - 0.1) * (1 - 0.7))
    assert_agrees(figures(two_kinds, "spt")["flow_time"], 700 + sum(waits) / 2)


def test_failures_stretch_an_operation_and_may_be_found_on_arrival():
    """Failures by the clock, busy or not. With rare arrivals only the repairs delay an order."""
    failing = scenario([[("M", 500)]], interarrival=2 * 10**5, mtbf=2000, mttr=400, jobs=4000)
    assert_agrees(figures(failing)["flow_time"], 500 * (1 + 400 / 2000) + 400 * 400 / 2400 + 2)


def test_a_jackson_network_is_a_set_of_independent_queues():
    means = {"A": 400, "B": 650, "C": 900}
    routes = [[(name, f"exponential({means[name]})") for name in route] for route in ("ABA", "BC")]
    kpis = figures(scenario(routes, mix=[3, 1], interarrival=1000, **LONG))
    visits = {"A": 1.5, "B": 1, "C": 0.25}
    loads = [visits[name] * mean / 1000 for name, mean in means.items()]
    present = sum(load / (1 - load) for load in loads)
    assert_agrees(kpis["work_in_process"], present)
    assert_agrees(kpis["flow_time"], present * 1000)


@pytest.mark.parametrize(("name", "policy"), [("shahrabi", "lifo"), ("heger", "atcs")])
def test_littles_law(name, policy):
    subject = scenario_from(name, {"jobs": 20_000})
    simulation = Simulation(subject)
    simulation.use(rule(policy))
    simulation.advance()
    # From empty to empty it is exact.
    assert simulation.floor.moments[LATEST]["presence"] == simulation.tally().flow_time
    kpis = simulation.kpis()
    expected = kpis["flow_time"] / subject.interarrival
    assert kpis["work_in_process"] == pytest.approx(expected, rel=0.02)
    assert simulation.work_in_process().mean() == pytest.approx(expected, rel=0.06)


def test_the_flow_time_is_that_of_the_simpy_peer(shared):
    pytest.importorskip("simpy")
    specification = importlib.util.spec_from_file_location("peer", shared / "tools/peer_simpy.py")
    peer = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(peer)
    theirs = estimate([peer.replicate(250, 600, 50, seed) for seed in range(10)])
    settings = {"interarrival": 250, "jobs": 600, "warm_up": 50}
    ours = simulate("adibi", "fifo", replications=100, settings=settings).kpis["flow_time"]
    assert abs(ours.mean - theirs.mean) < theirs.ci95 + ours.ci95 < 0.06 * ours.mean


@pytest.mark.parametrize(
    ("freedom", "printed"), [(1, 12.706), (5, 2.571), (6, 2.447), (9, 2.262), (29, 2.045)]
)
def test_students_quantiles_are_those_of_the_tables(freedom, printed):
    assert t_quantile(freedom) == pytest.approx(printed, abs=0.001)


def test_an_interval_by_hand():
    assert estimate([1, 2, 6]) == pytest.approx((3, 4.3027 * (7 / 3) ** 0.5))
    assert estimate([4]) == (4, None)
