"""What a candidate means where it has not said: ε = 0 or ε̂, and how to round a truncation.

A reading is dropped only when a trial rejects it, so a right candidate keeps its own.
"""

from collections.abc import Sequence

import numpy as np

from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.evidence.trials import failures
from fuss_spec.oracle.explanation.identifying import misfit
from fuss_spec.oracle.explanation.naming import panel, prediction, ways_for
from fuss_spec.oracle.laws.law import by_level
from fuss_spec.oracle.search.fixed import OPENING, case
from fuss_spec.oracle.task import Task


def survivors(bench: Bench, readings: Sequence[Task], sample: Sample) -> list[Task]:
    """The readings whose shares this sample of fresh draws does not reject."""
    found = (failures(bench, sample.read_as(task), task) for task in readings)
    rejected = [any(problem.broken == "shares" for problem in each) for each in found]
    return [task for task, is_rejected in zip(readings, rejected, strict=True) if not is_rejected]


def settle_readings(bench: Bench) -> None:
    """Adopt those that fit, the nearest first. If none does, adopt the nearest alone."""
    readings = bench.readings
    call = case(OPENING, 1, bench.task, 100 if bench.task.totals_only else 4_000)
    if len(readings) == 1:
        return
    if (sample := bench.gather(call, 24_000)).failure:
        bench.restart()
        if (sample := bench.gather(call, call.count)).failure:
            return
    if fitting := survivors(bench, readings, sample):
        scores = misfit(sample, [task.law.exact_shares(task.relabelled(call)) for task in fitting])
        bench.adopt([fitting[at] for at in scores.argsort(kind="stable")])
    else:
        nearest = nearest_with_a_fault(bench)
        bench.adopt([nearest], [task for task in readings if task is not nearest])


def nearest_with_a_fault(bench: Bench) -> Task:
    """The reading that comes nearest to a panel of samples, as it is or with one known fault."""
    guesses = [(task, wrong) for task in bench.readings for wrong in [(), *zip(ways_for(task))]]
    scores = np.zeros(len(guesses))
    for sample in panel(bench)[:30]:
        laws = [prediction(task, *wrong)(task.relabelled(sample.call)) for task, wrong in guesses]
        seen = sample.of_classes(sample.call.levels.of)[0]
        errors = [abs(by_level(law, sample.call.levels).ravel() - seen).sum() for law in laws]
        scores += np.nan_to_num(errors, nan=2)
    # A fault must earn its place: a guess without one wins unless it is clearly worse.
    scores *= [1.5 if wrong else 1 for _, wrong in guesses]
    return guesses[int(scores.argmin())][0]
