"""Rows of one step are alternatives. Finds those that look like separate work instead."""

from workbench.formats.sheets.columns import INFO
from workbench.formats.sheets.headers import names_a_variant
from workbench.formats.sheets.records import Records
from workbench.formats.sheets.steps import Sequence, Step
from workbench.formats.sheets.tables import cell_text
from workbench.formats.sheets.words import is_nothing, loosely


def check_alternatives(records: Records, sequences: dict[str, Sequence]) -> None:
    """Two parts, lines or revisions under one name would lose half their work."""
    layout, is_routing = records.layout, records.sheet.name == "Routings"
    others = [index for index, role in enumerate(layout.columns) if role in (INFO, "Quantity")]
    variants = [index for index in others if names_a_variant(layout.headers[index])]
    cure = "keep only one routing" if is_routing else "give each its own order number"
    for sequence in sequences.values():
        for step in sequence.steps:
            if len(step.rows) > 1 and not is_routing and "Product" in records.index:
                _check_one_product(records, step)
            if len(step.rows) < 2 or not others:
                continue
            # Side by side, alternatives often differ in a remark or a cost.
            for index in others if _returns(step, sequence) else variants:
                if rows := _differing(records, step.rows, index):
                    text = (
                        "rows of one step differ here, but count as alternatives: "
                        f"only one of them is planned. If they are not, {cure}."
                    )
                    records.notice(rows[1], index, text)
                    break


def _check_one_product(records: Records, step: Step) -> None:
    """From step to step it may differ: a Material column often names what each one uses."""
    if rows := _differing(records, step.rows, records.index["Product"]):
        first, other = (records.shown(row, "Product") for row in rows)
        problem = f"{other} differs from {first} in row {rows[0] + 1}, which is the same step."
        header = records.layout.headers[records.index["Product"]]
        cure = (
            "Give each product its own order number. "
            f'If the column only describes the step, head it "Info: {header}".'
        )
        records.fault(rows[1], "Product", problem, cure, ask=True)


def _returns(step: Step, sequence: Sequence) -> bool:
    """Whether another step stands between its rows."""
    first, last = step.rows[0], step.rows[-1]
    return last - first >= len(step.rows) and (
        sequence.rows.index(last) - sequence.rows.index(first) >= len(step.rows)
    )


def _differing(records: Records, rows: list[int], index: int) -> tuple[int, int] | None:
    """The first two rows whose cells say different things."""
    firsts: dict[str, int] = {}
    for cell, row in {records.cells[row][index]: row for row in reversed(rows)}.items():
        if not is_nothing(text := cell_text(cell)):
            firsts[loosely(text)] = min(row, firsts.get(loosely(text), row))
    found = sorted(firsts.values())
    return (found[0], found[1]) if len(found) > 1 else None
