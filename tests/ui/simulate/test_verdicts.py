"""The plain words, on figures made up so that the right reading is known."""

from types import SimpleNamespace

import pytest

from tests.ui.shops import run_of
from workbench.model.clock import Clock
from workbench.simulation.estimates import Estimate
from workbench.simulation.results import Comparison, Replication, outcome_of
from workbench.simulation.robustness import OrderRisk, Robustness, Spread
from workbench.ui.simulate import risks
from workbench.ui.simulate.verdict import Standing, standing_text, standings, unit_of, verdict

HOURS = Clock(run_of().shop)


def judged(overloaded=(), **samples):
    def outcome(name, values):
        runs = [Replication({"flow_time": v}, [], 1, {}, name in overloaded, 1) for v in values]
        return outcome_of(name, runs, None, 100, False)

    outcomes = tuple(outcome(*each) for each in samples.items())
    rest = {"seed": 0, "replications": 3, "operations": 1, "seconds": 0, "notices": ()}
    ranking = standings(Comparison(scenario=None, outcomes=outcomes, **rest), "flow_time")
    unit = unit_of("flow_time", ranking, HOURS)
    words = {each.outcome.policy: standing_text(each, unit) for each in ranking}
    return words, *verdict(ranking, "flow_time", HOURS)


def test_a_steady_lead_is_real_although_the_intervals_overlap():
    words, headline, reasons = judged(slow=[13, 53, 93], quick=[10, 50, 90])
    assert list(words.items()) == [("quick", "✓ Best"), ("slow", "✕ Worse by 3.0 ± 0.0 h")]
    assert headline == "quick is best on lead time" and "real difference" in reasons


def test_a_larger_lead_that_comes_and_goes_may_be_luck():
    words, headline, reasons = judged(a=[10, 50, 90], b=[40, 45, 95], c=[10, 50, 90])
    assert words == {"a": "✓ Best", "c": "= Same as the best", "b": "≈ Level with the best"}
    assert headline.startswith("No clear winner") and "The lead of a over b may be luck" in reasons


def test_one_run_settles_nothing():
    words, headline, _ = judged(a=[1], b=[100])
    assert words["b"] == "? Needs more runs" and "only one run" in headline


def test_a_policy_that_cannot_keep_up_never_wins():
    words, headline, reasons = judged(["lifo"], lifo=[1, 1, 1], fifo=[5, 6, 7])
    assert words == {"fifo": "✓ Best", "lifo": "! Overloaded"}
    assert headline.startswith("fifo is best") and "Under lifo the shop cannot keep up" in reasons
    assert judged(["a"], a=[1, 2, 3])[1] == "The shop cannot keep up"


@pytest.mark.parametrize(
    ("figure", "value", "text"),
    [
        ("flow_time", Estimate(23.04, 0.84), "23.0 ± 0.8 h"),
        ("tardiness", Estimate(0.5, 0.05), "30.0 ± 3.0 min"),
        ("late_share", Estimate(0.428, None), "42.8%"),
        ("work_in_process", Estimate(1234.4, None), "1,234"),
    ],
)
def test_an_interval_has_the_unit_of_its_figure(figure, value, text):
    best = Standing(0, SimpleNamespace(kpis={figure: value}), "best")
    assert unit_of(figure, [best], HOURS).text(value) == text


@pytest.mark.parametrize(
    ("orders", "text"),
    [
        ([(20, 0.95), (None, None)], "It holds: what is planned on time stays on time"),
        ([(20, 0.5), (5, 0.0)], "1 order planned on time may slip. 1 is late even as planned"),
        ([(5, 0.2)], "Every order with a due date is late even as planned"),
        ([(None, None)], "Allow 4 h more than planned, to be safe in 9 of 10 plays"),
    ],
)
def test_the_verdict_on_a_plan_tells_new_risks_from_known_lateness(orders, text):
    end = Spread(10, 11, 9, 11, 14, 20)
    spreads = dict.fromkeys(("makespan", "tardiness", "late_jobs"), end)
    zeros = dict.fromkeys(("plays", "seed", "variation", "downtime", "repair", "missed"), 0)
    each = tuple(OrderRisk("A", due, chance, end) for due, chance in orders)
    assert risks.verdict(Robustness(finishes=(), orders=each, **spreads, **zeros), HOURS) == text


def test_a_doubt_is_never_rounded_to_certainty():
    texts = [risks.chance_text(chance) for chance in (0, 0.004, 0.5, 0.996, 1)]
    assert texts == ["0%", "<1%", "50%", ">99%", "100%"]
