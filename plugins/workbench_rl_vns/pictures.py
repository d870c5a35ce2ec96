"""The Q-table, and what it chooses."""

from workbench.model.pictures import HeatMap, Lines, Picture
from workbench_rl_vns.content import Content

_GAIN = "Gain less the price of its effort, in operation times"


def pictures_of(content: Content, times: str) -> list[Picture]:
    states, visits = range(content.states.size), content.visits
    best = [content.best_action(state) for state in states]
    table = HeatMap(
        title="Which search pays (the Q-table)",
        row_title="State",
        column_title="Outer loops (N), threshold (dr)",
        rows=content.states.labels(),
        columns=[f"{loops}, {dr:g}" for loops, _, dr in content.actions],
        values=[
            [v if met else None for v, met in zip(content.net_values(at), visits[at], strict=True)]
            for at in states
        ],
        value_title="Expected reward (Q)" if content.preset == "paper" else _GAIN,
        visits=visits,
        marked=[(at, best[at]) for at in states if any(visits[at]) and content.stand_in(at) == at],
    )
    chosen = [(tick, orders, *content.actions[best[at]]) for tick, orders, at in content.sample]
    names = ("Orders present", "Outer loops (N)", "Local steps (q_max)")
    series = {name: [(row[0], row[at]) for row in chosen] for at, name in enumerate(names, 1)}
    title, time = "Parameters chosen over time", f"Time, in {times}"
    return [table, Lines(title=title, x_title=time, y_title="Count", series=series, stepped=True)]
