"""A walk that lowers the energy while the makespan stays under a cap.

It forces a few operations onto other machines, lets the tabu search get back under the cap, and
takes all savings that are then free. The outcome is kept or dropped as in simulated annealing.
"""

import math

import numpy as np

from workbench.engine.chance import below, fraction
from workbench.engine.jit import Array, helper, inlined, kernel
from workbench_tabu.graph import ANCHOR, NOW, TRIAL, Graph, Routes
from workbench_tabu.neighbourhood import best_place
from workbench_tabu.paths import job_head, job_tail
from workbench_tabu.walk import make_move, tabu_step

_MOST_TRIES = 20
_DRAWS_PER_TRY = 200


@kernel
def save_under_cap(routes: Routes, graph: Graph, iterations: int) -> int:
    counters = graph.counters[0]
    for _ in range(iterations):
        if counters.makespan > counters.cap:
            if counters.iteration < counters.give_up_at or counters.anchor_cost == math.inf:
                tabu_step(routes, graph)
                continue
            keep = False
        elif _take_free_saving(routes, graph):
            continue
        else:
            keep = counters.cost <= counters.ceiling
        if keep:
            _copy(graph.nodes, graph.order, graph.anchor_nodes, graph.anchor_order)
            _copy_loads(graph.loads, NOW, ANCHOR)
            counters.anchor_cost, counters.anchor_makespan = counters.cost, counters.makespan
        else:
            _copy(graph.anchor_nodes, graph.anchor_order, graph.nodes, graph.order)
            _copy_loads(graph.loads, ANCHOR, NOW)
            counters.cost, counters.makespan = counters.anchor_cost, counters.anchor_makespan
        counters.iteration += 4 * counters.tenure  # Lets all that is forbidden lapse.
        counters.give_up_at = counters.iteration + counters.patience
        counters.ceiling = counters.cost - counters.temperature * math.log(
            1 - fraction(graph.stream)
        )
        _force_change(routes, graph)
    return iterations


@inlined
def _take_free_saving(routes: Routes, graph: Graph) -> bool:
    """The largest that keeps the cap and is not forbidden, if there is one."""
    nodes, counters = graph.nodes, graph.counters[0]
    largest, best_op, best_mode, best_after = 0.0, 0, 0, 0
    for op in range(len(graph.order)):
        room = counters.cap - job_head(nodes, op) - job_tail(nodes, op)
        for mode in range(
            np.int64(routes.operations[op].modes_from), routes.operations[op].modes_to
        ):
            saving = routes.costs[nodes[op].mode] - routes.costs[mode]
            allowed = graph.mode_forbidden_until[mode] <= counters.iteration
            if saving > largest and routes.modes[mode].duration <= room and allowed:
                after, longest = best_place(routes, graph, op, mode)
                if longest <= counters.cap:
                    largest, best_op, best_mode, best_after = saving, op, mode, after
    if largest:
        make_move(routes, graph, best_op, best_mode, best_after)
    return largest > 0


@inlined
def _force_change(routes: Routes, graph: Graph) -> None:
    for _ in range(_MOST_TRIES):
        count = _draw_changes(routes, graph)
        if count:
            for change in range(count):
                op, mode = graph.changes[change, 0], graph.changes[change, 1]
                make_move(routes, graph, op, mode, best_place(routes, graph, op, mode)[0])
            return


@inlined
def _draw_changes(routes: Routes, graph: Graph) -> int:
    """One change at random, then others until no machine is overloaded and the cost is allowed.

    Loads alone are hundreds of times quicker to judge than a plan. Returns 0 if it fails.
    """
    counters, loads, stream = graph.counters[0], graph.loads[TRIAL], graph.stream
    _copy_loads(graph.loads, NOW, TRIAL)
    cost, overload, count = counters.cost, 0, 0
    for _ in range(_DRAWS_PER_TRY):
        op = below(stream, len(graph.order))
        operation, current = routes.operations[op], graph.nodes[op].mode
        mode = operation.modes_from + below(stream, operation.modes_to - operation.modes_from)
        if mode == current:
            continue
        old, new = routes.modes[current], routes.modes[mode]
        over_old, over_new = loads[old.machine] - counters.cap, loads[new.machine] - counters.cap
        more = (
            max(0, over_new + new.duration) - max(0, over_new) - min(max(0, over_old), old.duration)
        )
        extra = routes.costs[mode] - routes.costs[current]
        dearer = max(cost + extra, counters.ceiling) - max(cost, counters.ceiling)
        if count and more + counters.ticks_per_cost * dearer >= 0:
            continue
        repeated = False
        for change in range(count):
            repeated |= graph.changes[change, 0] == op
        if repeated:
            continue
        graph.changes[count, 0], graph.changes[count, 1] = op, mode
        loads[old.machine] -= old.duration
        loads[new.machine] += new.duration
        cost, overload, count = cost + extra, overload + more, count + 1
        if overload <= 0 and cost <= counters.ceiling:
            return count
        if count == len(graph.changes):
            break
    return 0


@helper
def _copy_loads(loads: Array, row: int, to_row: int) -> None:
    for machine in range(loads.shape[1]):
        loads[to_row, machine] = loads[row, machine]


@helper
def _copy(nodes: Array, order: Array, to_nodes: Array, to_order: Array) -> None:
    for index in range(len(nodes)):
        to_nodes[index] = nodes[index]
    for place in range(len(order)):
        to_order[place] = order[place]
