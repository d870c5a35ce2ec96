from queue import SimpleQueue

from workbench.studies.performing import perform


class InProcess:
    cores = 1

    def __init__(self, runs):
        self.news, self._runs = SimpleQueue(), runs

    def has_room(self, busy, wanted):
        return not busy

    def submit(self, batch):
        self._runs += [(batch.job.task, batch.job.method, seed) for seed in batch.seeds]
        perform(batch, lambda trial=None, **_: trial and self.news.put(trial), lambda: False)
        self.news.put(batch)

    def close(self):
        pass
