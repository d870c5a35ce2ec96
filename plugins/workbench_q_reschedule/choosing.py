"""The choice of a repair, with a word on anything that the policy was not trained on."""

from collections.abc import Callable, Iterator

from workbench import Policy
from workbench.model.clock import Clock
from workbench.model.events import Breakdown
from workbench.model.objective import Objective, objective_label
from workbench.model.origin import Prices
from workbench.plugin.learner import Trouble
from workbench_q_reschedule.knowledge import REPAIRS, Knowledge, knowledge_of
from workbench_q_reschedule.states import signs_of, state_of

_LEAST_KNOWN_ORDERS = 0.7
_LEAST_VISITS = 3
_LEEWAY = 1.5
"""A failure this many times longer or shorter than any in training still counts as known."""


def choose(policy: Policy, trouble: Trouble, notify: Callable[[str], None]) -> str:
    knowledge, weights = knowledge_of(policy), trouble.objective.weights
    both = weights.get("makespan", 0) + weights.get("energy", 0)
    weight = weights.get("makespan", 0) / both if both else 1
    sheet, state = knowledge.sheet_for(weight), None
    for doubt in _doubts(policy, knowledge, trouble):
        notify(doubt)
    failures = [event for event in trouble.events if isinstance(event, Breakdown)]
    if len(failures) == 1 == sum(event.type != "advance" for event in trouble.events):
        signs = signs_of(trouble.shop, trouble.plan, failures[0])
        state = state_of(knowledge.state, knowledge.edges, signs)
        if (met := sum(sheet.visits[state]) // (1 if knowledge.as_in_paper else 3)) < _LEAST_VISITS:
            often = f"only {met} breakdown{'s' * (met != 1)}" if met else "no breakdown"
            notify(f"The policy met {often} like this one in training, so its choice is unsure.")
        shortest, longest = knowledge.lengths
        if not shortest / _LEEWAY <= failures[0].duration <= longest * _LEEWAY:
            length = Clock(trouble.shop).length
            trained = f"breakdowns of {length(shortest)} to {length(longest)}"
            notify(f"The policy was trained on {trained}, and this one is far outside that.")
    else:
        notify("The policy was trained on single breakdowns, so it takes what was best overall.")
    return REPAIRS[knowledge.best(sheet, weight, state)]


def _doubts(policy: Policy, knowledge: Knowledge, trouble: Trouble) -> Iterator[str]:
    shop, weights = trouble.shop, trouble.objective.weights
    known = len(set(knowledge.orders).intersection([job.id for job in shop.jobs]))
    is_same = (
        set(knowledge.machines) == {machine.id for machine in shop.machines}
        and known >= _LEAST_KNOWN_ORDERS * len(shop.jobs)
        and shop.name in ("", policy.trained_on)
    )
    if not is_same:
        yield f'The policy was not trained on this shop, but on "{policy.trained_on}".'
    if knowledge.is_multi_objective:
        if weights.keys() - {"makespan", "energy"}:
            yield "The policy was trained for makespan and energy, not for this objective."
    elif weights != (trained := knowledge.sheets[0].weights):
        label = objective_label(Objective(trained)).lower()
        yield f"The policy was trained for {label}, not for this objective."
    if trouble.prices != Prices(knowledge.search_price):
        price = f"{knowledge.search_price:g} for each moved operation"
        yield f"The policy was trained on repairs at another price of disturbance: {price}."
