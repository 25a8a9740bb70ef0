"""The promise about the tolerance: a small case passes only once such an error is refuted."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from math import ceil, log, sqrt

import numpy as np

from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.evidence.bench import Bench
from fuss_spec.oracle.evidence.bounds import surprise_of_calls
from fuss_spec.oracle.evidence.sample import Sample
from fuss_spec.oracle.evidence.slowing import keep_pace
from fuss_spec.oracle.laws.law import split_evenly
from fuss_spec.oracle.task import Task


def stages(bench: Bench, call: Call) -> Iterator[tuple[Sample, float]]:
    """Ever more draws, each time with the error that they refute.

    Stage k has 1/(k(k + 1)) of the chance to miss. A right candidate mostly needs one.
    """
    task, call = bench.task, bench.bearable(call, call.count)
    shares, miss = task.law.exact_shares(call), 1 - task.power
    draws = ((sqrt(log(2 / miss) / 2) + 1.6) / task.tolerance) ** 2
    calls = 1.6 * log(10 / miss) / task.tolerance if task.totals_only else draws / call.count
    sample = bench.sample((call,), 1)
    for stage in count(1):
        while sample.calls < calls and not sample.failure and keep_pace(bench):
            more = bench.sample((call,), ceil(calls) - sample.calls, 1)
            joined = more.draws if more.failure else np.concatenate([sample.draws, more.draws])
            sample = more if more.failure else replace(sample, calls=len(joined), draws=joined)
        yield (
            sample,
            1 if sample.failure else escape(sample, shares, task, miss / stage / (stage + 1)),
        )
        calls = 1.5 * sample.calls


def escape(sample: Sample, shares: Floats, task: Task, miss: float) -> float:
    """An error that a sample refutes for each level and individual, but for the chance `miss`."""
    levels, by_call = sample.call.levels, task.totals_only
    events = [(sample.of_classes(levels.of, by_call), shares)]
    if task.law.shares_ties(sample.call):
        events.append((sample.outcomes(by_call), split_evenly(shares, levels)))
    excess = np.concatenate([seen - wanted.ravel() for seen, wanted in events], axis=1)
    off = abs(excess.mean(axis=0))
    if not by_call:
        return float(off.max() + np.sqrt(-log(miss) / (2 * sample.size)))
    for error in task.tolerance * 1.2 ** np.arange(35):
        if surprise_of_calls(error - off, excess.var(axis=0), sample.calls).min() >= -log(miss):
            return float(error)
    return 1.0
