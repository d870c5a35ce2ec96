"""Records what a move changes, so that it can be undone, or copied into the best plan."""

from workbench.engine import heap
from workbench.engine.annealing.state import FIGURES, NOW, UNDO, Chain
from workbench.engine.jit import inlined


@inlined
def begin_move(chain: Chain) -> None:
    counters = chain.counters[0]
    counters.move += 1
    counters.moved = counters.journalled = 0
    counters.may_gain = counters.freed = counters.freed_at = 0
    counters.hope = 0.0
    for figure in range(FIGURES):
        chain.figures[UNDO, figure] = chain.figures[NOW, figure]


@inlined
def remember(chain: Chain, index: int) -> None:
    """To be called before a node is changed."""
    counters, mark = chain.counters[0], chain.marks[index]
    if mark.journalled_in != counters.move:
        mark.journalled_in = counters.move
        chain.journal[counters.journalled] = chain.nodes[index]
        chain.journalled[counters.journalled] = index
        counters.journalled += 1


@inlined
def enqueue(chain: Chain, op: int) -> None:
    """Puts an operation on the agenda, to be timed again."""
    counters, mark = chain.counters[0], chain.marks[op]
    if not mark.queued:
        mark.queued = True
        heap.push(chain.agenda, counters.queued, chain.nodes[op].key, op)
        counters.queued += 1


@inlined
def undo_move(chain: Chain) -> None:
    counters = chain.counters[0]
    for entry in range(counters.journalled):
        chain.nodes[chain.journalled[entry]] = chain.journal[entry]
    for entry in range(counters.queued):
        mark = chain.marks[chain.agenda[entry].item]
        mark.queued = mark.may_gain = False
        mark.hope = mark.fear = 0.0
    counters.queued = 0
    for figure in range(FIGURES):
        chain.figures[NOW, figure] = chain.figures[UNDO, figure]


@inlined
def keep_move(chain: Chain) -> None:
    counters = chain.counters[0]
    counters.changes += counters.journalled
    for entry in range(counters.journalled):
        index = chain.journalled[entry]
        if index < len(chain.unsaved) and not chain.marks[index].unsaved:
            chain.marks[index].unsaved = True
            chain.unsaved[counters.unsaved] = index
            counters.unsaved += 1


@inlined
def save_as_best(chain: Chain) -> None:
    counters, best = chain.counters[0], chain.best
    for entry in range(counters.unsaved):
        op = chain.unsaved[entry]
        node = chain.nodes[op]
        best.modes[op], best.starts[op], best.ends[op] = node.mode, node.start, node.end
        chain.marks[op].unsaved = False
    counters.unsaved = 0
