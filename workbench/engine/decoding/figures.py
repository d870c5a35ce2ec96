"""The figures of a decoded plan."""

from workbench.engine.arrays import NEVER, FlatShop
from workbench.engine.decoding.decoder import Decoder, decode
from workbench.engine.jit import Array, helper, inlined
from workbench.engine.working_time import price_sum_before, work_before

# The first seven are the KPIs, in the order of KPI_NAMES.
MAKESPAN, TARDINESS, LATE_JOBS, FLOW_TIME, SETUP_TIME, ENERGY, COST = range(7)
MISSED = 7  # ticks by which pins and the last working time are missed. A valid plan has 0
FIRST_START = 8
UNWEIGHTED_TARDINESS = 9
STRAIN = 10  # the sum of the squares of the machines' loads: less work, more evenly spread
FIGURES = 11


@helper
def measure(flat: FlatShop, decoder: Decoder, genes: Array, priced: bool, figures: Array) -> None:
    """Decodes the genes and fills in `figures`. COST takes longest, and is 0 unless `priced`."""
    for figure in range(FIGURES):
        figures[figure] = 0
    figures[MISSED] = decode(flat, decoder, genes)
    _count_jobs(flat, genes, figures)
    _count_queues(flat, decoder.slots, figures)
    energy = 0.0
    for op in range(len(flat.operations)):
        gene = genes[op]
        mode = flat.modes[gene.mode]
        energy += mode.extra_energy
        if priced and mode.duration:
            prices = _price_sum(flat, mode.machine, gene.start, gene.end)
            figures[COST] += mode.extra_energy / mode.duration * prices
    figures[ENERGY] = energy
    _count_idling(flat, decoder.slots, genes, priced, figures)


@inlined
def _count_jobs(flat: FlatShop, genes: Array, figures: Array) -> None:
    figures[FIRST_START] = NEVER
    for job in flat.jobs:
        end = genes[job.last].end
        figures[MAKESPAN] = max(figures[MAKESPAN], end)
        figures[FIRST_START] = min(figures[FIRST_START], genes[job.first].start)
        figures[FLOW_TIME] += end - job.release
        if end > job.due:
            figures[TARDINESS] += job.weight * (end - job.due)
            figures[UNWEIGHTED_TARDINESS] += end - job.due
            figures[LATE_JOBS] += 1
    figures[FLOW_TIME] /= len(flat.jobs)


@inlined
def _count_queues(flat: FlatShop, slots: Array, figures: Array) -> None:
    count, setups, missed = len(flat.operations), 0, 0
    for index in range(len(flat.machines)):
        machine, ahead, load = flat.machines[index], slots[count + index], 0
        setups += machine.history_setup + (machine.finished_setup if ahead.after < count else 0)
        while ahead.after < count:
            slot = slots[ahead.after]
            setup = flat.setups[ahead.setup_row + slot.setup_column]
            setups += setup
            load += setup + slot.work_to - slot.work_from
            # Only a pinned operation can be left without time for its changeover.
            missed += max(0, ahead.work_to + setup - slot.work_from)
            ahead = slot
        figures[STRAIN] += float(load) ** 2
    figures[SETUP_TIME] = setups
    figures[MISSED] += missed


@inlined
def _count_idling(flat: FlatShop, slots: Array, genes: Array, priced: bool, figures: Array) -> None:
    """Adds what the machines would draw if they idled for all the time that they are on."""
    count = len(flat.operations)
    for index in range(len(flat.machines)):
        machine, ring = flat.machines[index], slots[count + index]
        on, off = 0, int(figures[MAKESPAN])
        if flat.idles_by_span:
            on, off = machine.history_start, machine.history_end
            if ring.after < count:
                on, off = min(on, genes[ring.after].start), genes[ring.before].end
        if machine.idle_rate == 0 or on >= off:
            continue
        work_from = work_before(flat.calendars, machine, machine.first_stretch, on)[0]
        work_to = work_before(flat.calendars, machine, ring.stretch, off)[0]
        figures[ENERGY] += machine.idle_rate * (work_to - work_from)
        if priced:
            figures[COST] += machine.idle_rate * _price_sum(flat, index, on, off)


@helper
def _price_sum(flat: FlatShop, at: int, begin: int, end: int) -> float:
    calendars, machine = flat.calendars, flat.machines[at]
    before = price_sum_before(calendars, machine, machine.first_stretch, begin)
    return price_sum_before(calendars, machine, machine.first_stretch, end) - before
