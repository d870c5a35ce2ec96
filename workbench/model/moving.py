"""Moving an operation by hand, and closing the gaps that moves leave."""

from typing import NamedTuple

from workbench.model.errors import InfeasibleError
from workbench.model.pins import Key
from workbench.model.placing import Placing, Wish
from workbench.model.schedule import Schedule
from workbench.model.shop import Mode
from workbench.model.timeline import Step, Timeline


class Leeway(NamedTuple):
    """Where an operation may be dropped, as far as can be told without trying."""

    earliest: dict[str, int]
    """For each machine that may take it, the first start that its order and the shifts allow."""
    refusal: str = ""
    """Why it cannot move at all."""


def step_of(timeline: Timeline, key: Key) -> Step:
    return next(step for step in timeline.routes[key[0]] if step.operation.id == key[1])


def leeway_of(timeline: Timeline, key: Key) -> Leeway:
    step = step_of(timeline, key)
    if refusal := _why_fixed(timeline, step):
        return Leeway({}, refusal)
    ready, _ = _ready(timeline, step)
    starts = {
        mode.machine: _first_start(timeline, step, mode, ready)
        for mode in step.operation.allowed_modes
    }
    return Leeway({machine: start for machine, start in starts.items() if start is not None})


def moved(timeline: Timeline, key: Key, machine: str, start: int) -> Schedule:
    """The valid plan after a drop. Raises InfeasibleError, with the reason, if there is none."""
    step, when = step_of(timeline, key), timeline.clock.when
    start = _landing(timeline, step, machine, start)
    wishes = {_key(s): Wish(s.start, s.machine, s.start) for s in timeline.steps}
    if step.operation.mode_on(machine).duration:  # type: ignore[union-attr]
        for other in timeline.queues[machine]:
            if other.start < start and 2 * start < other.start + other.end:
                wishes[_key(other)] = Wish(start, machine, other.start)
    wishes[key] = Wish(start, machine, start, leads=True)
    placing = Placing(timeline.shop, wishes)
    cannot = f"{_named(step)} cannot go to {when(start)} on {machine}"
    if key in placing.hopped or placing.missed:
        pinned = placing.hopped.get(key) or step_of(timeline, placing.missed[0])
        raise InfeasibleError(
            f"{cannot}: it would delay {pinned.name}, which is pinned to {when(pinned.start)} on "
            f"{pinned.machine}. Unpin that first, or choose another place."
        )
    if placing.stuck:
        stuck = step_of(timeline, placing.stuck[0])
        what = "it" if stuck is step else f"{stuck.name} on {stuck.machine}"
        raise InfeasibleError(f"{cannot}: no working time would be left for {what}. Add overtime.")
    return placing.schedule


def without_gaps(timeline: Timeline) -> Schedule:
    """All that is not pinned starts as early as it can, on its machine and in its turn."""
    wishes = {_key(step): Wish(step.start, step.machine, 0) for step in timeline.steps}
    return Placing(timeline.shop, wishes).schedule


def _key(step: Step) -> Key:
    return step.job.id, step.operation.id


def _named(step: Step) -> str:
    return f"Order {step.job.id}, operation {step.operation.id}"


def _why_fixed(timeline: Timeline, step: Step) -> str:
    when = timeline.clock.when(step.start)
    if step.start < timeline.shop.now:
        return f"{_named(step)} started at {when}, and the past cannot be changed."
    if step.operation.pinned_start is not None:
        return f"{_named(step)} is pinned to {when} on {step.machine}. Unpin it first."
    return ""


def _landing(timeline: Timeline, step: Step, machine: str, start: int) -> int:
    """The nearest start that its order and the machine's hours allow."""
    name, when, pin = _named(step), timeline.clock.when, step.operation.pin
    if refusal := _why_fixed(timeline, step):
        raise InfeasibleError(refusal)
    if (mode := step.operation.mode_on(machine)) is None:
        able = " or ".join(mode.machine for mode in step.operation.modes)
        raise InfeasibleError(f"{name} cannot run on {machine}. It needs {able}.")
    if pin and pin.machine != machine:
        raise InfeasibleError(f"{name} is pinned to {pin.machine}. Unpin it first.")
    ready, reason = _ready(timeline, step)
    if start < ready - mode.duration // 2:
        if start < timeline.shop.now:
            reason = f"that is in the past. It is now {when(timeline.shop.now)}"
        raise InfeasibleError(f"{name} cannot start at {when(start)}: {reason}.")
    landing = _first_start(timeline, step, mode, max(start, ready))
    if landing is None:
        unbroken = "" if step.operation.pausable else " in one stretch"
        raise InfeasibleError(
            f"{name} needs {timeline.clock.length(mode.duration)}{unbroken}, and from "
            f"{when(start)} on {machine} has no such working time. Add overtime."
        )
    return landing


def _ready(timeline: Timeline, step: Step) -> tuple[int, str]:
    """When its order is ready for it, and what holds it until then."""
    when, job, route = timeline.clock.when, step.job, timeline.routes[step.job.id]
    holds = [(timeline.shop.now, "")]
    if position := route.index(step):
        earlier = [route[position - 1]]
    else:
        earlier = [timeline.routes[part][-1] for part in job.after]
        holds.append((job.release, f"the order is not released until {when(job.release)}"))
    for before in earlier:
        until, lag = before.end + before.operation.lag, before.operation.lag
        waits = f"{before.name} and the wait after it" if lag else before.name
        holds.append((until, f"it must wait for {waits}, until {when(until)}"))
    return max(holds, key=lambda hold: hold[0])


def _first_start(timeline: Timeline, step: Step, mode: Mode, ready: int) -> int | None:
    if mode.duration:
        now, queue = timeline.shop.now, timeline.queues[mode.machine]
        state = next(m.state for m in timeline.shop.machines if m.id == mode.machine)
        busy = (other.end for other in queue if other.start < now)
        ready = max(ready, (state and state.ready) or 0, *busy)
    span = timeline.working[mode.machine].earliest(ready, mode.duration, step.operation.pausable)
    return span[0] if span else None
