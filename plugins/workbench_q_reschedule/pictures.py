"""The tables as heat maps."""

from workbench import Policy
from workbench.model.pictures import HeatMap, Picture, Slides
from workbench.model.policy import times_of
from workbench_q_reschedule.knowledge import knowledge_of
from workbench_q_reschedule.states import state_names

_COLUMNS = ("Partial", "Total", "Right shift")
_TITLE = "Which repair pays"


def pictures_of(policy: Policy) -> list[Picture]:
    if not knowledge_of(policy).is_multi_objective:
        return [_heat_map(policy, 1)]
    frames = {
        f"makespan {tenths / 10:g}, energy {(10 - tenths) / 10:g}": _heat_map(policy, tenths / 10)
        for tenths in range(11)
    }
    return [Slides(title=_TITLE, slider_title="Weight", frames=frames, shown_first=5)]


def _heat_map(policy: Policy, weight: float) -> HeatMap:
    knowledge = knowledge_of(policy)
    sheet, names = knowledge.sheet_for(weight), state_names(knowledge.state)
    values = [
        [
            value if count else None
            for value, count in zip(knowledge.values(sheet, weight, state), visits, strict=True)
        ]
        for state, visits in enumerate(sheet.visits)
    ]
    met = [state for state, visits in enumerate(sheet.visits) if any(visits)]
    figure = "Last reward" if knowledge.as_in_paper else "Mean saving against right shift"
    return HeatMap(
        title=_TITLE,
        row_title="Breakdown",
        column_title="Repair",
        rows=names,
        columns=_COLUMNS,
        values=values,
        value_title=f"{figure}, {knowledge.unit(times_of(policy))}",
        visits=sheet.visits,
        marked=[(state, knowledge.best(sheet, weight, state)) for state in met],
    )
