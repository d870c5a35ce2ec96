"""The three repairs of Naimi, Nouiri and Cardin (2021), on the full shop model."""

from collections.abc import Callable

from workbench import Repair, Repairing, hookimpl

_SHARE_FOR_PARTIAL = 0.4


class RightShift(Repair):
    name = "right-shift"
    title = "Right shift"
    summary = "The same machines and order, with everything affected later."
    searches = False

    def repair(self, repairing: Repairing) -> None:
        if repairing.shifted:
            repairing.report(repairing.shifted)


class Partial(Repair):
    name = "partial"
    title = "Partial repair"
    summary = "Only the affected operations are planned again."

    def repair(self, repairing: Repairing) -> None:
        repairing.replan(repairing.affected)


class Total(Repair):
    name = "total"
    title = "Total repair"
    summary = "All that has not started is planned again."

    def repair(self, repairing: Repairing) -> None:
        # A partial repair is the quickest way to a good plan, and so the best start.
        repairing.replan(repairing.affected, share=_SHARE_FOR_PARTIAL)
        repairing.replan()


@hookimpl
def register_repairs(register: Callable[[Repair], None]) -> None:
    for repair in (RightShift(), Partial(), Total()):
        register(repair)
