"""What a dispatching rule implements."""

from typing import Any, NamedTuple

from workbench.model.parameters import Parameters


class Waiting(NamedTuple):
    """What a rule knows of an operation in a machine's queue. Times are ticks."""

    now: float
    duration: float  # on this machine
    changeover: float  # that it would need if it went next
    queued_at: float
    release: float  # when its order arrived
    due: float  # of its order; infinite without one
    operation_due: float  # its share of that, in proportion to the work
    weight: float
    work_left: float  # of its order, itself included
    steps_left: float
    queue_length: float
    mean_duration: float  # over the queue
    mean_changeover: float
    chance: float  # a fresh random number in [0, 1)


class Rule:
    """Chooses what a free machine takes from its queue, in a simulation.

    Give a subclass a static method `priority(operation, parameters)`. The highest goes first, and
    among equals the one that has waited longest. Plain arithmetic, `if` and `math` are compiled;
    anything else works too, but slowly. The parameters must be numbers.
    """

    name: str
    summary: str = ""
    parameters: type[Parameters] = Parameters

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        """Here all are equal: first come, first served."""
        return 0.0
