"""Identify: from a candidate whose ε, rounding or law is open, to one law before the check."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from math import ceil
from typing import Any

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats, case_with_draws
from fuss_spec.oracle.judge.evidence import surprise
from fuss_spec.oracle.judge.problems import failing_margin, find_failures
from fuss_spec.oracle.laws import Single, build_law
from fuss_spec.oracle.plan.fixed_cases import call_on, literal_call
from fuss_spec.oracle.task import Task

# Under every definition, ε = 0 and ε̂ differ by more than 0.15 on this small case.
TELLING = [7, 0, 3, 1]
# Where only whole calls are independent, each counts once, so they may as well be short.
SHORT_COUNT = 8
# Readings that differ by less than so many slacks cannot be told apart by draws.
LEAST_SLACKS = 4
# The draws on each probe, which tell most settings apart. Close rivals get five times as many, up
# to TIE_BREAKS times, on a probe where they differ by more than LEAST_GAP.
DRAWS, TIE_BREAKS, LEAST_GAP = 20_000, 3, 0.002
# A plainer law is preferred unless another is e^6 times as likely, and dropped at e^50 times.
PLAINNESS, RULED_OUT = 6, 50
# Keeps one stray draw from ruling a law out.
FLOOR = 1e-6
# Returned probabilities weigh as much as this many draws.
WITHOUT_NOISE = 10**8


def settle_reading(asker: Asker) -> Task:
    """The first reading, unless the candidate follows another."""
    chosen, *others = asker.task.readings()
    for other in others:
        if (call := telling_call(chosen, other)) and follows_rather(asker, call, other, chosen):
            chosen = other
    return chosen


def telling_call(first: Task, second: Task) -> Call | None:
    """An ordinary input on which two readings differ, if they ever do."""
    by_size = map(range, first.law.sizes_that_differ(second.law))
    populations = [TELLING] if first.eps != second.eps else by_size
    calls = (call_on(values, 1, first, Call.count) for values in populations)
    ordinary = (call for call in calls if first.category(call) == "ordinary")
    return next(
        (c for c in ordinary if (first.estimate_shares(c) != second.estimate_shares(c)).any()), None
    )


def follows_rather(asker: Asker, call: Call, task: Task, other: Task) -> bool:
    """Whether fresh draws are nearer to one reading than to another, and do not reject it."""
    gain, slack = (
        (task.estimate_shares(call) - other.estimate_shares(call)).ravel().clip(0),
        task.precision.slack,
    )
    favoured, gap = gain > 0, gain.sum()
    if task.is_sampled and gap < LEAST_SLACKS * slack:
        return False
    middle = task.estimate_shares(call).ravel()[favoured].sum() - gap / 2
    strength = surprise(middle, 1, middle + np.array([-1, 1]) * (gap / 2 - slack)).min()
    draws = failing_margin(asker.samples_taken + 2, task) / strength if task.is_sampled else 1
    call = replace(call, count=SHORT_COUNT) if task.totals_only else call
    case = Case((call,), ceil(draws / (1 if task.totals_only else call.count)))
    if (sample := asker.sample(case)).failure:  # It may only have paused.
        sample = asker.sample(case)
    if sample.failure or sample.class_frequencies(call.levels.of)[0, favoured].sum() < middle:
        return False
    found = find_failures(replace(sample, script=(task.relabel(call),)), task)
    return all(problem.broken != "shares" for problem in found)


def standard_settings() -> Iterator[dict[str, Any]]:
    """The settings that are tried, the plainest first."""
    yield from ({"name": "proportionate", "window": window} for window in (False, True))
    for entrants in (*range(2, 65), 100):
        for distinct in (False, True):
            yield {"name": "tournament", "entrants": entrants, "distinct_entrants": distinct}
    yield {"name": "ranking", "pressure": "ranks"}
    parts = {Fraction(k, whole) for whole in (3, 8, 100) for k in range(1, whole + 1)}
    for part in sorted(parts, key=lambda part: (part.denominator, part)):
        yield {"name": "ranking", "pressure": 1 + part}
        yield {"name": "truncation", "fraction": part}


def hypotheses(task: Task) -> list[Task]:
    """Every known law of one individual, as a task. Those of the task's own name come first."""
    base = replace(task, eps=None, eps_as_typed=None, infers_eps=False)
    if task.takes_eps or (task.infers_law and task.eps is not None):
        found = [replace(task, law=Single())]
    else:
        found = replace(base, law=Single()).readings()
        found.append(replace(found[0], eps=1.0))
    laws = [build_law(name="uniform")]
    for settings in standard_settings():
        for minimize in (False, True) if settings.get("window", True) else (False,):
            laws += build_law(**settings, minimize=minimize).conventions()
    found += [replace(base, law=law) for law in laws]
    name = task.law.settings()["name"]
    return sorted(found, key=lambda other: other.law.settings()["name"] != name)


def probe_calls(task: Task) -> Iterator[Call]:
    """Positive values with uneven gaps, in sizes that tell the settings apart."""
    for size in (7, 2, 30, 101, 257):
        rising = 5 + np.cumsum(1 + np.arange(size) ** 2 % 7)
        values = np.random.default_rng(size).permutation(rising)
        yield replace(
            literal_call(values.tolist(), 0, task), count=100 if task.totals_only else 5_000
        )


def misfit(sample: Sample, tasks: list[Task]) -> Floats:
    """The logarithm of how much less likely each law is than the best; 0 outside its domain."""
    chances = np.nan_to_num([each.estimate_shares(sample.call) for each in tasks]).clip(0) + FLOOR
    logarithms = np.log(chances / chances.sum(axis=1, keepdims=True))
    seen = sample.class_frequencies(sample.call.levels.of)[0].clip(0)
    likelihood = (sample.size or WITHOUT_NOISE) * logarithms @ seen
    return np.where(
        [t.law.is_outside_domain(sample.call) for t in tasks], 0, likelihood.max() - likelihood
    )


def find_likeliest_law(asker: Asker, task: Task) -> tuple[Task, list[Sample]]:
    """The plainest law among the likeliest, and the samples that led to it, smallest first."""
    tasks, calls, samples = hypotheses(task), list(probe_calls(task)), list[Sample]()
    scores, due = np.zeros(len(tasks)), [case_with_draws(call, DRAWS) for call in reversed(calls)]
    while due:
        if not (sample := asker.sample(due.pop(0))).failure:
            samples.append(sample)
            scores += misfit(sample, tasks)
            is_left = scores <= scores.min() + RULED_OUT
            tasks, scores = list(compress(tasks, is_left)), scores[is_left]
        if not due and not sample.failure and len(samples) < len(calls) + TIE_BREAKS:
            rivals = list(compress(tasks, scores <= scores.min() + 2 * PLAINNESS))
            gaps = [
                np.ptp([each.estimate_shares(call) for each in rivals], axis=0).sum()
                for call in calls
            ]
            due = [case_with_draws(calls[np.argmax(gaps)], 5 * DRAWS)] * bool(max(gaps) > LEAST_GAP)
    chosen = tasks[int((scores <= scores.min() + PLAINNESS).argmax())]
    samples.sort(key=lambda sample: len(sample.call.values))
    return chosen, [replace(each, script=(chosen.relabel(each.call),)) for each in samples]


def minimizing_counterpart(task: Task) -> Task:
    """The counterpart of a law that favours high values. Any other stays."""
    if task.law.direction() < 1:
        return task
    settings: dict[str, Any] = task.law.settings() | {"minimize": True}
    settings["window"] = "window" in settings  # Proportionate selection cannot minimize without.
    return replace(task, law=build_law(**settings))
