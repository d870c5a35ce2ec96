"""The simulator's dispatching rules. Those named like solvers choose as the solvers do."""

import math
from typing import Any

from workbench.simulation.rule import Rule, Waiting
from workbench_rules import AtcsParameters


class Spt(Rule):
    name = "spt"
    summary = "The shortest operation first."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        return -operation.duration


class Fifo(Rule):
    name = "fifo"
    summary = "First come, first served, at each machine."


class Lifo(Rule):
    name = "lifo"
    summary = "The latest arrival at the machine first."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        return operation.queued_at


class Edd(Rule):
    name = "edd"
    summary = "The earliest due date first."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        return -operation.due


class Mwkr(Rule):
    name = "mwkr"
    summary = "The order with the most work remaining first."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        return operation.work_left


class Simset(Rule):
    name = "simset"
    summary = "The shortest changeover first, then the shortest operation."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        # Changeovers are whole ticks, so a share below 1 only breaks their ties.
        queued_work = operation.mean_duration * operation.queue_length
        return -operation.changeover - operation.duration / (queued_work + 1)


class Atcs(Rule):
    name = "atcs"
    summary = "Weighs urgency, weight, duration and changeover."
    parameters = AtcsParameters

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        """The logarithm of the index, which itself underflows for a small k2."""
        slack = max(operation.operation_due - operation.now - operation.duration, 0.0)
        index = math.log(max(operation.weight, 1e-9) / operation.duration)
        index -= min(slack / operation.mean_duration, 1e6) / parameters.k1
        if operation.changeover:
            index -= operation.changeover / (parameters.k2 * operation.mean_changeover)
        return index


class Random(Rule):
    name = "random"
    summary = "Any of the queue, by chance: the baseline that a rule should beat."

    @staticmethod
    def priority(operation: Waiting, parameters: Any) -> float:
        return operation.chance


RULES = (Spt(), Fifo(), Lifo(), Edd(), Mwkr(), Simset(), Atcs(), Random())
