"""Decodes one plan for Python. Its numbers come from outside, so each is checked first."""

from workbench.engine.arrays import FlatShop
from workbench.engine.decoding.decoder import Decoder
from workbench.engine.decoding.figures import measure
from workbench.engine.decoding.genes import SOONEST
from workbench.engine.jit import Array, kernel

DECODED, BAD_ORDER, BAD_MACHINE = range(3)


@kernel
def decode_one(
    flat: FlatShop,
    decoder: Decoder,
    genes: Array,
    priced: bool,
    figures: Array,
    order: Array,
    machines: Array,
) -> int:
    """`machines` has, for each operation, the number of one of its modes, or -1 for the soonest."""
    for job in range(len(flat.jobs)):
        decoder.jobs[job].next = flat.jobs[job].first
    for op in range(len(flat.operations)):
        job, choice, operation = order[op], machines[op], flat.operations[op]
        if not 0 <= job < len(flat.jobs) or decoder.jobs[job].next > flat.jobs[job].last:
            return BAD_ORDER
        if not -1 <= choice < operation.modes_to - operation.modes_from:
            return BAD_MACHINE
        decoder.jobs[job].next += 1
        genes[op].job, genes[op].mode = job, SOONEST
        if choice >= 0:
            genes[op].mode = operation.modes_from + choice
    measure(flat, decoder, genes, priced, figures)
    return DECODED
