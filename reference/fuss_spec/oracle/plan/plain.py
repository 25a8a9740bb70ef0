"""Plain populations, on which nearly any error is large, so that a few hundred draws show it.

Their values are whole numbers, and distinct where the task allows that. The worst comes first and
the best last, and both stand apart, so code that loses an end or a position loses a large share.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import floor, log2

import numpy as np

from fuss_spec.oracle.calls import Call, Floats
from fuss_spec.oracle.laws.fuss import Deletion
from fuss_spec.oracle.plan.fixed_cases import call_on
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.task import Task

# The draws for a case. On a small plain population, they nearly always show an error of 0.15.
DRAWS = 500
# The numbers of levels to fall back on, where a task cannot bear a level for each individual.
FEWER_LEVELS = (1_000, 200, 20, 4)
# By default, ε is the power of 2 that fits into the range from this many to twice as many times.
STEPS_IN_RANGE = 8


def small_size(task: Task) -> int:
    """Return the size of a small plain population. It is still in the domain after one death."""
    return max(5, task.law.least_size() + 1)


def plain_call(task: Task, rng: Rng, size: int, eps: float | None = None) -> Call | None:
    """Return a call on a plain population with as many levels as suit the task, or else None."""
    return next(plain_calls(task, rng, size, size, eps), None)


def plain_calls(
    task: Task, rng: Rng, size: int, most_levels: int, eps: float | None = None
) -> Iterator[Call]:
    """Yield calls on plain populations of this size that suit the task, on ever fewer levels."""
    most_levels = min(most_levels, task.law.most_levels)
    fewer_levels = [levels for levels in FEWER_LEVELS if levels < most_levels]
    for levels in [most_levels, *fewer_levels]:
        values = plain_values(task, rng, size, levels)
        call = call_on(values, eps or coarse_eps(values), task)
        if is_plain(call, task):
            yield call


def plain_values(task: Task, rng: Rng, size: int, levels: int) -> Floats:
    """Return `size` values on about `levels` levels, such as [1, 6, 5, 7, 17] for five on five."""
    gaps = levels - 1
    worst = 1
    # With a level for each individual, this makes ε̂ exactly 4.
    best = worst + 4 * gaps
    # Under FUSS, a gap gives the worst a large share. Under other laws it only flattens the rest.
    lowest_inner = worst + (gaps if task.law.has_eps else 1)
    inner = lowest_inner + rng.arrays.permutation(size - 2) % (levels - 2)
    values = np.concatenate([[worst], inner, [best]]).astype(float)
    if isinstance(task.law, Deletion):
        # Deletion goes by the fullest bin alone, and distinct values would all be alike to it.
        values[-2] = best
    return values


def coarse_eps(values: Floats) -> float:
    """Return an ε that matters beside the range of these whole numbers, and keeps a grid short."""
    exponent = floor(log2(np.ptp(values) / STEPS_IN_RANGE))
    return 2.0 ** max(exponent, 0)


def is_plain(call: Call, task: Task) -> bool:
    """Return whether this is well-conditioned input, of a size that a candidate must bear."""
    return task.law.workload(call) <= task.law.max_workload and task.category(call) == "ordinary"


def alternate_eps(call: Call, index: int, task: Task) -> Call:
    """Return the call, with ε = 0 at each odd index if allowed, as code often has a path for 0."""
    if index % 2 == 1 and task.varies_eps and 0 in task.law.usual_eps:
        return replace(call, eps=0.0)
    return call
