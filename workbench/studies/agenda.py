"""What is left to run, in which order and batches, and how long that will take."""

from collections import Counter, deque
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from workbench.runs.study_store import Trial
from workbench.studies.jobs import Job
from workbench.studies.outline import Experiment, Need

_SECONDS_OF_A_BATCH = 1.0
_SECONDS_BESIDE_A_RUN = 0.001


class Progress(NamedTuple):
    """It counts the plans and trainings that runs need too."""

    done: int
    total: int
    failed: int
    seconds_left: float | None
    """None until a run of each method has ended."""


def wanted_seeds(jobs: Mapping[str, Job], experiments: Iterable[Experiment]) -> dict[str, set[int]]:
    """By job. What a job needs comes before it."""
    wanted: dict[str, set[int]] = {}

    def add(key: str, seeds: Iterable[int]) -> None:
        for need in jobs[key].needs.values():
            add(need.job, [need.seed])
        wanted.setdefault(key, set()).update(seeds)

    for experiment in experiments:
        for row in experiment.jobs:
            for key in row:
                add(key, experiment.seeds)
    return wanted


class Agenda:
    def __init__(
        self,
        jobs: Mapping[str, Job],
        wanted: Mapping[str, set[int]],
        kept: Mapping[str, Mapping[int, Trial]],
    ) -> None:
        self._jobs, self._total = jobs, sum(map(len, wanted.values()))
        self._needed = {need for key in wanted for need in jobs[key].needs.values()}
        self._errors: dict[Need, str] = {}  # of the needs that have ended
        self._done = self._failed = 0
        self._left, self._timed = Counter[str](), Counter[str]()  # runs, by kin
        self._seconds: dict[str, float] = {}
        self._limits = {jobs[key].kin: jobs[key].arguments.get("time_limit") for key in wanted}
        self._seeds: dict[str, list[int]] = {}
        self._ready, self._scouts, self._scouted = deque[str](), deque[str](), set[str]()
        self._waiting: dict[Need, list[str]] = {}
        for key, seeds in wanted.items():
            self._left[jobs[key].kin] += len(seeds)
            ended = kept.get(key, {})
            for seed in seeds & ended.keys():
                self.record(ended[seed])
            self._seeds[key] = sorted(seeds - ended.keys())
        for key in wanted:
            self._line_up(key)

    @property
    def is_over(self) -> bool:
        return self._done >= self._total

    def is_needed(self, trial: Trial) -> bool:
        return (trial.job, trial.seed) in self._needed

    def peek(self) -> Job | None:
        """One run of each kin goes first: that shows faults early, and gives the time left."""
        for line in (self._scouts, self._ready):
            while line and not self._seeds[line[0]]:
                line.popleft()
            if line:
                return self._jobs[line[0]]
        return None

    def take(self, job: Job) -> tuple[int, ...]:
        """The next seeds of the job that `peek` gave."""
        if self._scouts:
            self._scouts.popleft()
        pace = self._pace(job.kin)
        count = max(1, int(_SECONDS_OF_A_BATCH / pace)) if pace else 1
        seeds = self._seeds[job.key]
        self._seeds[job.key] = seeds[count:]
        return tuple(seeds[:count])

    def obstacle(self, job: Job) -> str:
        failed = ((role, self._errors[need]) for role, need in job.needs.items())
        return next((f"Its {role} could not be made. {why}" for role, why in failed if why), "")

    def record(self, trial: Trial) -> None:
        kin = self._jobs[trial.job].kin
        self._done, self._failed = self._done + 1, self._failed + bool(trial.error)
        self._left[kin] -= 1
        self._timed[kin] += 1
        self._seconds[kin] = self._seconds.get(kin, 0) + trial.seconds + _SECONDS_BESIDE_A_RUN
        if self.is_needed(trial):
            need = Need(trial.job, trial.seed)
            self._errors[need] = trial.error
            for key in self._waiting.pop(need, ()):
                self._line_up(key)

    def progress(self, cores: int) -> Progress:
        left = {kin: count for kin, count in self._left.items() if count}
        paces = {kin: self._pace(kin) or self._limits[kin] for kin in left}
        seconds = None
        if cores and None not in paces.values():
            work = sum((paces[kin] or 0) * count for kin, count in left.items())
            seconds = work / max(1, min(cores, sum(left.values())))
        return Progress(self._done, self._total, self._failed, seconds)

    def _pace(self, kin: str) -> float | None:
        return self._seconds[kin] / self._timed[kin] if self._timed[kin] else None

    def _line_up(self, key: str) -> None:
        job = self._jobs[key]
        if lacking := [need for need in job.needs.values() if need not in self._errors]:
            self._waiting.setdefault(lacking[0], []).append(key)
        elif self._seeds[key]:
            self._ready.append(key)
            if not self._timed[job.kin] and job.kin not in self._scouted:
                self._scouted.add(job.kin)
                self._scouts.append(key)


def progress_text(progress: Progress) -> str:
    words = [f"{progress.done:,} of {progress.total:,} runs"]
    if progress.failed:
        words.append(f"{progress.failed:,} failed")
    if left := progress.seconds_left:
        rough = f"{left / 60:.0f} min" if left < 5400 else f"{left / 3600:.1f} h"
        words.append(f"about {f'{max(left, 1):.0f} s' if left < 90 else rough} left")
    return ", ".join(words)
