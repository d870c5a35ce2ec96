"""Orders that have both rows in Operations and a product with a routing."""

from workbench.formats.sheets.findings import listed
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.steps import Sequence, Step


def rest_of_routing(
    records: Records, own: Sequence, routings: Records, routing: Sequence
) -> list[Step]:
    """The routing's steps that follow the order's own, if those only report its progress."""
    places = {_label(step): place for place, step in enumerate(routing.steps)}
    labels = [_label(step) for step in own.steps]
    missing = [step for step in routing.steps if _label(step) not in labels]
    if not missing:
        return []
    only_progress = all(
        any(records.get(row, "Status") in ("done", "running") for row in step.rows)
        for step in own.steps
    )
    numbered = _has_step_ids(records, own) and _has_step_ids(routings, routing)
    if not (only_progress and numbered and set(labels) <= places.keys()):
        text = (
            f"the order has its own steps, so these of its routing are left out: {_ids(missing)}. "
            "Add them here if they are needed."
        )
        records.notice(own.rows[0], None, text)
        return []
    reached = max(places[label] for label in labels)
    if passed := [step for step in missing if places[_label(step)] < reached]:
        text = f"a later step has begun, so these of its routing count as done: {_ids(passed)}."
        records.notice(own.rows[0], None, text)
    if rest := routing.steps[reached + 1 :]:
        text = "the order's steps here are done or running, so the rest of its routing follows."
        records.notice(own.rows[0], None, text)
    return rest


def _label(step: Step) -> str:
    """One export writes 0010 where another writes 10."""
    return step.id.lstrip("0").casefold()


def _has_step_ids(records: Records, sequence: Sequence) -> bool:
    return any(not records.is_empty(row, "Step") for row in sequence.rows)


def _ids(steps: list[Step]) -> str:
    return listed([step.id for step in steps])
