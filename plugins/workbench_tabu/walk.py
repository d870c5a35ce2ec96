"""The tabu search itself: take the best move that is not forbidden, again and again."""

import numpy as np

from workbench.engine.chance import below
from workbench.engine.jit import Array, inlined, kernel
from workbench_tabu.graph import FORBIDDEN, FREE, Graph, Routes
from workbench_tabu.neighbourhood import arc_slot, find_moves
from workbench_tabu.paths import link_after, makespan_of, relocate, update_paths


def start_walk(routes: Routes, graph: Graph, modes: Array, keys: Array) -> None:
    """Starts from these modes, with queues in the order of `keys`, which may not fall in a job."""
    operations = routes.operations
    graph.order[:] = np.argsort(keys, kind="stable")
    graph.nodes["mode"][: len(modes)] = modes.clip(operations["modes_from"], operations["modes_to"] - 1)
    graph.arc_forbidden_until[:] = graph.mode_forbidden_until[:] = 0
    _build(routes, graph)


@kernel
def _build(routes: Routes, graph: Graph) -> None:
    nodes, counters, count = graph.nodes, graph.counters[0], len(graph.order)
    for ring in range(count, len(nodes)):
        nodes[ring].before = nodes[ring].next = ring
    counters.work = 0
    for place in range(count):
        op = graph.order[place]
        node, mode = nodes[op], routes.modes[nodes[op].mode]
        node.place, node.duration = place, mode.duration
        node.before = node.next = len(nodes) - 1
        if mode.queues:
            link_after(nodes, op, nodes[count + mode.machine].before)
        counters.work += mode.duration
    update_paths(nodes, graph.order, 0, count - 1)
    counters.makespan = makespan_of(routes, nodes)
    _save_as_best(graph)


@kernel
def walk(routes: Routes, graph: Graph, bound: int, iterations: int) -> int:
    """Returns the iterations done: fewer than asked only once the bound is reached."""
    counters = graph.counters[0]
    for done in range(iterations):
        if counters.best_makespan <= bound:
            return done
        counters.iteration += 1
        find_moves(routes, graph)
        move = graph.moves[FREE if graph.moves[FREE].ties else FORBIDDEN]
        if move.ties == 0:
            continue  # Another critical path may have one.
        _forbid_undoing(graph, move.op, move.mode, move.after)
        node = graph.nodes[move.op]
        counters.work += routes.modes[move.mode].duration - node.duration
        node.mode, node.duration = move.mode, routes.modes[move.mode].duration
        relocate(graph, move.op, move.after)
        counters.makespan = makespan_of(routes, graph.nodes)
        # Of two plans that end together, the one with less work has more room to improve.
        if (counters.makespan, counters.work) < (counters.best_makespan, counters.best_work):
            _save_as_best(graph)
    return iterations


@inlined
def _forbid_undoing(graph: Graph, op: int, mode: int, after: int) -> None:
    nodes, counters = graph.nodes, graph.counters[0]
    until = counters.iteration + counters.tenure + below(graph.stream, counters.spread)
    if mode != nodes[op].mode:
        graph.mode_forbidden_until[nodes[op].mode] = counters.iteration + graph.tune[2] + below(graph.stream, graph.tune[3])
        return
    passed = op
    if after < len(graph.order) and nodes[after].place > nodes[op].place:
        while passed != after:
            passed = nodes[passed].next
            graph.arc_forbidden_until[arc_slot(op, passed)] = until
    else:
        while nodes[passed].before != after:
            passed = nodes[passed].before
            graph.arc_forbidden_until[arc_slot(passed, op)] = until


@inlined
def _save_as_best(graph: Graph) -> None:
    counters, best = graph.counters[0], graph.best
    counters.best_makespan, counters.best_work = counters.makespan, counters.work
    for op in range(len(graph.order)):
        node = graph.nodes[op]
        best.modes[op], best.starts[op], best.ends[op] = node.mode, node.end - node.duration, node.end
