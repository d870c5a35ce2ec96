"""A training from start to end: episodes in order, with reports, Stop and resuming."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

from workbench import InputError, Training
from workbench_q_reschedule.knowledge import REPAIRS, knowledge_of
from workbench_q_reschedule.pupil import Outcomes, Pupil
from workbench_q_reschedule.trials import NoShift

_POINTS = 25
_SECONDS_BETWEEN_REPORTS = 0.5
_LEAST_ITERATIONS_FOR_THREADS = 8000
"""Shorter repairs spend most of their time in Python, where threads only hinder each other."""


def train(training: Training) -> None:
    parameters, resumed = training.parameters, training.resumed
    as_before = resumed and type(parameters)(**resumed.parameters)
    if as_before and as_before.model_copy(update={"episodes": parameters.episodes}) != parameters:
        raise InputError("Only episodes can be changed on resuming. Train afresh for the rest.")
    known = knowledge_of(resumed).model_copy(deep=True) if resumed else None
    pupil = Pupil(training.subject, parameters, training.seed, known)
    knowledge, total = pupil.knowledge, parameters.episodes
    curves = {name: list(curve) for name, curve in resumed.curves.items()} if resumed else {}
    title = "Mean cost of a breakdown" if knowledge.as_in_paper else "Mean loss to the best repair"
    title += ", " + knowledge.unit(f"{training.subject.shop.time_unit or 'tick'}s")
    scores: list[float] = []
    next_report = 0.0
    if knowledge.is_multi_objective and not training.subject.kpis["energy"]:
        training.notify(
            "This shop uses no energy, so there is no balance to learn. Give its power."
        )

    def report() -> None:
        stage = f"failure {knowledge.episodes:,} of {total:,}"
        done = knowledge.episodes / total
        training.report(knowledge.model_dump(), done=done, curves=curves, stage=stage)

    for episode, outcomes in _episodes(pupil, range(knowledge.episodes, total), training.workers):
        if outcomes:
            scores.append(pupil.learn(episode, outcomes))
        knowledge.episodes = episode + 1
        if scores and (knowledge.episodes % max(total // _POINTS, 1) == 0):
            curves.setdefault(title, []).append((knowledge.episodes, fmean(scores)))
            scores.clear()
        if training.should_stop():
            break
        if time.monotonic() >= next_report:
            next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            report()
    report()


def _episodes(pupil: Pupil, episodes: range, workers: int) -> Iterator[tuple[int, Outcomes | None]]:
    """The paper's choice hangs on the last episode. Otherwise repairs can be tried ahead."""

    def tried(episode: int) -> Outcomes | None:
        try:
            outcomes = pupil.outcomes(episode)
        except NoShift:
            return None
        if pupil.knowledge.as_in_paper:
            return outcomes
        return [outcomes(action) for action in range(len(REPAIRS))].__getitem__

    if pupil.knowledge.as_in_paper or pupil.iterations < _LEAST_ITERATIONS_FOR_THREADS:
        yield from ((episode, tried(episode)) for episode in episodes)
        return
    with ThreadPoolExecutor(workers, "training") as threads:
        for first in range(0, len(episodes), workers):
            batch = episodes[first : first + workers]
            yield from zip(batch, threads.map(tried, batch), strict=True)
