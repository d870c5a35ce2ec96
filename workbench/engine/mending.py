"""For solvers that build plans: the annealer's help where a plan may miss a pin."""

from functools import cache

import numpy as np

from workbench.engine.annealing.annealer import Annealer
from workbench.engine.arrays import NEVER, FlatShop, Solution
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten
from workbench.engine.rules import Dispatcher
from workbench.engine.sample import sample_crew
from workbench.model.shop import Shop, operations_of


def has_deadlines(flat: FlatShop) -> bool:
    """Pins, or working time that runs out. History has none: it is met by every plan."""
    history = flat.operations["modes_from"][flat.operations["history"]]
    return bool((np.delete(flat.modes["latest_start"], history) < NEVER).any())


def mended(crew: Crew, solution: Solution) -> Solution | None:
    """The plan, annealed until it is valid and no further. None if the budget runs out first."""
    annealer = Annealer(crew)
    annealer.offer(solution)
    annealer.meet_pins()
    return annealer.best()


def prepare_for_pins(shop: Shop) -> None:
    """Compiles the annealer only for a shop that may need it."""
    pinned = any(operation.pinned_start is not None for _, operation in operations_of(shop))
    overtime = any(machine.overtime for machine in shop.machines)
    if (pinned or overtime) and has_deadlines(flatten(shop)):
        _compile_annealer()


@cache
def _compile_annealer() -> None:
    with sample_crew() as crew:
        annealer = Annealer(crew)
        annealer.offer(Dispatcher(crew.flat).by_rule("fifo"))
        annealer.improve()
