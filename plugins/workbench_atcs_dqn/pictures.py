"""The sweep's heat maps, the count of best pairs, and the pairs that the agent chose."""

from collections import Counter
from functools import partial

from workbench.model.fields import SECONDS_PER_DAY, SECONDS_PER_TICK
from workbench.model.pictures import HeatMap, Lines, Picture, Slides
from workbench.model.policy import Policy
from workbench_atcs_dqn.content import FIGURE_NAMES, Content, content_of, mix_label


def pictures_of(policy: Policy) -> list[Picture]:
    if not policy.content:
        return []
    content = content_of(policy)
    sweep, figure = content.sweep, FIGURE_NAMES[content.figure]
    unit = f"{content.time_unit or 'tick'}s"
    heat_map = partial(
        HeatMap,
        row_title="k1 (due dates)",
        column_title="k2 (changeovers)",
        rows=[f"{k1:g}" for k1 in sweep.k1_values],
        columns=[f"{k2:g}" for k2 in sweep.k2_values],
    )
    maps: dict[str, HeatMap | Lines] = {}
    bests: dict[float, Counter[tuple[int, int]]] = {}
    for each in sweep.swept:
        caption = f"{mix_label(each.mix)}, an order every {each.interarrival:g}"
        caption += f" ({len(maps) + 1})" * (caption in maps)
        maps[caption] = heat_map(
            title=f"Mix {caption}: best at k1 = {each.k1:g}, k2 = {each.k2:g}",
            values=each.means,
            value_title=f"Mean {figure}, in {unit}",
            higher_is_better=False,
            marked=[sweep.cell_of(each.pair)],
        )
        bests.setdefault(each.pace, Counter())[sweep.cell_of(each.pair)] += 1
    rows, columns = range(len(sweep.k1_values)), range(len(sweep.k2_values))
    counts: dict[str, HeatMap | Lines] = {
        f"An order every {pace:g}": heat_map(
            title=f"Best pairs with an order every {pace:g}",
            values=[[count[row, column] for column in columns] for row in rows],
            value_title="Number of mixes",
        )
        for pace, count in bests.items()
    }
    return [
        Slides(
            title=f"Mean {figure} by k1 and k2", slider_title=f"Mix (%), load ({unit})", frames=maps
        ),
        Slides(title="How often each pair is best", slider_title=f"Load ({unit})", frames=counts),
        *_chosen(content),
    ]


def _chosen(content: Content) -> list[Lines]:
    if not content.agent:
        return []
    unit, example = content.time_unit, content.agent.example
    scale = SECONDS_PER_TICK[unit] / SECONDS_PER_DAY if unit else 1
    series = {
        "k1": [(tick * scale, k1) for tick, k1, _ in example],
        "k2": [(tick * scale, k2) for tick, _, k2 in example],
    }
    title, x_title = "k1 and k2 as the agent chose them", "Day" if unit else "Tick"
    return [Lines(title=title, x_title=x_title, y_title="Value", series=series, stepped=True)]
