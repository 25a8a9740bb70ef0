"""What a candidate means where it has not said: ε = 0 or ε̂, and how to round a truncation."""

from dataclasses import replace
from math import ceil

import numpy as np

from fuss_spec.oracle.ask import Asker
from fuss_spec.oracle.calls import Call, Case, Floats
from fuss_spec.oracle.judge import failures, limit
from fuss_spec.oracle.judge.bounds import surprise
from fuss_spec.oracle.plan.fixed import call_on
from fuss_spec.oracle.task import Task

# Under every definition, ε = 0 and ε̂ differ by more than 0.15 on this small case.
TELLING = [7, 0, 3, 1]
# Where only whole calls are independent, each counts once, so they may as well be short.
SHORT_COUNT = 8
# Readings that differ by less than so many slacks cannot be told apart by draws.
LEAST_GAP = 4


def settled(asker: Asker) -> Task:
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
    return next((call for call in ordinary if gains(call, second, first).any()), None)


def gains(call: Call, task: Task, other: Task) -> Floats:
    """How much more each level, or pair of levels, gets under one reading than under another."""
    return (task.shares(call) - other.shares(call)).ravel().clip(0)


def follows_rather(asker: Asker, call: Call, task: Task, other: Task) -> bool:
    """Whether fresh draws are nearer to one reading than to another, and do not reject it."""
    gain, slack = gains(call, task, other), task.precision.slack
    favoured, gap = gain > 0, gain.sum()
    if task.sampled and gap < LEAST_GAP * slack:
        return False
    middle = task.shares(call).ravel()[favoured].sum() - gap / 2
    strength = surprise(middle, 1, middle + np.array([-1, 1]) * (gap / 2 - slack)).min()
    draws = limit(asker.samples_taken + 2, task) / strength if task.sampled else 1
    call = replace(call, count=SHORT_COUNT) if task.totals_only else call
    case = Case((call,), ceil(draws / (1 if task.totals_only else call.count)))
    if (sample := asker.sample(case)).failure:  # It may only have paused.
        sample = asker.sample(case)
    if sample.failure or sample.of_classes(call.levels.of)[0, favoured].sum() < middle:
        return False
    return all(problem.broken != "shares" for problem in failures(sample.read_as(task), task))
