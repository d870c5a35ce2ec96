"""The paper's state and actions: how far each job has got, and the job that goes next."""

from workbench.engine.arrays import FlatShop
from workbench.engine.jit import Array, helper
from workbench_dldqn.floor import Floor, is_open


@helper
def describe_jobs(flat: FlatShop, floor: Floor, blank: Array, state: Array, mask: Array) -> None:
    """Writes PO and then POA (its equations 3 and 4), and which jobs can go next."""
    jobs, all_done = len(flat.jobs), 0.0
    for index in range(jobs):
        job, turn = flat.jobs[index], floor.decoder.jobs[index].next
        done = left = 0.0
        for op in range(job.first, turn):
            done += flat.modes[floor.genes[op].mode].duration
        for op in range(turn, job.last + 1):
            left += blank[op].length
        state[index], state[jobs + index] = done / max(done + left, 1.0), done
        mask[index] = is_open(flat, floor, index)
        all_done += done
    for index in range(jobs):
        state[jobs + index] *= jobs / max(all_done, 1.0)
