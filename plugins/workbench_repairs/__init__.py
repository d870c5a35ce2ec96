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
        _use_freed_time(repairing)
        repairing.replan(repairing.affected)


class Total(Repair):
    name = "total"
    title = "Total repair"
    summary = "All that has not started is planned again."

    def repair(self, repairing: Repairing) -> None:
        _use_freed_time(repairing)
        # A partial repair is the quickest way to a good plan, and so the best start.
        repairing.replan(repairing.affected, share=_SHARE_FOR_PARTIAL)
        repairing.replan()


def _use_freed_time(repairing: Repairing) -> None:
    """Right shift starts nothing earlier, so it would leave a mended machine idle."""
    frees_time = any(event.type in ("repaired", "cancel") for event in repairing.events)
    if frees_time and repairing.shifted:
        from workbench.model.moving import without_gaps
        from workbench.model.timeline import Timeline

        repairing.report(without_gaps(Timeline(repairing.shop, repairing.shifted)))


@hookimpl
def register_repairs(register: Callable[[Repair], None]) -> None:
    for repair in (RightShift(), Partial(), Total()):
        register(repair)
