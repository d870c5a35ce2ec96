"""Saves the pinned starts that a right shift overruns, where another order of work keeps them."""

from workbench.engine.annealing.anchoring import anchored, keeping
from workbench.engine.annealing.annealer import Annealer
from workbench.engine.crew import Crew
from workbench.engine.flatten import flatten, schedule_of, solution_of
from workbench.engine.sample import QuietTask
from workbench.model.aftermath import frozen_shop
from workbench.model.disruption import Disruption
from workbench.model.origin import Prices
from workbench.model.pins import missed_pins, with_pins, without_starts
from workbench.model.schedule import Schedule
from workbench.model.shop import operations_of
from workbench.model.timeline import Timeline

_LEAST_MOVES, _MOVES_PER_OPERATION = 20_000, 200


def with_pins_rescued(disruption: Disruption, freeze: int, seed: int) -> Schedule:
    """The right shift itself, unless moving affected, unfrozen operations keeps more pins."""
    shop, shifted = disruption.shop, disruption.shifted
    assert shifted is not None
    missed = missed_pins(shop, shifted)
    pins = {(job.id, operation.id): operation.pin for job, operation in operations_of(shop)}
    loose = without_starts(shop, missed)[0]
    if freeze:
        loose = frozen_shop(Timeline(loose, shifted), shop.now + freeze)
    wanted = {
        key: pin
        for job, operation in operations_of(loose)
        if (key := (job.id, operation.id)) in missed and operation.pinned_start is None
        if (pin := pins[key]) and (pin.start or 0) >= loose.now
    }
    if not wanted:
        return shifted
    contested = with_pins(loose, wanted)
    flat = flatten(contested)
    start = solution_of(contested, flat, shifted)
    anchoring = anchored(contested, flat, shifted, Prices(moved=1))
    flat, anchoring = keeping(contested, flat, anchoring, start, pins.keys() - disruption.affected)
    moves = _LEAST_MOVES + _MOVES_PER_OPERATION * len(flat.operations)
    with Crew(QuietTask(contested, seed=seed, iterations=moves), flat) as crew:
        annealer = Annealer(crew, anchoring=anchoring)
        annealer.offer(start)
        annealer.meet_pins()
    nearest = annealer.nearest()
    rescued = schedule_of(contested, flat, nearest)
    has_time = nearest.starts <= flat.modes["latest_start"][nearest.modes]
    keeps_more = missed_pins(contested, rescued).keys() < wanted.keys()
    return rescued if keeps_more and (has_time | flat.operations["pinned"]).all() else shifted
