"""Traps: fixed inputs that a random search would miss, each set for a known kind of bug."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf, nan

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Step, case_with_draws
from fuss_spec.oracle.plan.fitting import scale_to_task_eps
from fuss_spec.oracle.plan.fixed_cases import DRAWS_FOR_GROSS_ERROR, call_on, literal_call
from fuss_spec.oracle.task import Task

# A trap whose calls are short is asked up to this many times.
MAX_REPEATS = 20
# The individuals that a long-lived population sees in all. It is a little over 2¹².
LONG_LIFE = 4_300
# Where a law's domain may end: no weight, very few individuals, negative weights, and values whose
# exponentials overflow or underflow.
DOMAIN_EDGES = [
    (0, -0.0, 0),
    (5,),
    (2, 2),
    (1, 3),
    (4, 1, 2),
    (-4, -1, -2),
    (-3, 1, 4),
    (-5, 3, 1),
    (1000, 2000),
    (-2000, -1000),
]
# The draws for a case that `thorough` adds. They are enough for an error of a few hundredths.
THOROUGH_DRAWS = 40_000


def trap_cases(task: Task) -> Iterator[Case]:
    """Yield the traps that apply to this task, with the input that `strict` adds."""
    calls = list(coincidences(task))
    if task.form == "population":
        calls.append(long_lived_population(task))
        calls += cancelling_totals(task)
    if task.form != "table":
        calls += domain_edges(task)
        calls += false_ties(task)
        if task.strict:
            calls += ends_of_number_format(task)
    for call in filter(task.admits, calls):
        draws = min(MAX_REPEATS * call.count, DRAWS_FOR_GROSS_ERROR)
        yield case_with_draws(call, draws)
    if task.strict and task.form != "table":
        for call in bad_input(task):
            yield Case((call,))


def coincidences(task: Task) -> Iterator[Call]:
    """Yield calls on which two things happen to agree, or to disagree, in Python or in floats."""
    # hash(-1) is hash(-2), so a cache that goes by the hash takes one of these for the other.
    yield call_on([-2, -3, 0], 1, task)
    yield call_on([-1, -3, 0], 1, task)
    # Every other value is halfway between two grid points, and multiplying by 1/ε moves it off.
    # The float nearest to 1/150 is above it, and that for 1/98 below.
    for eps in (150, 98):
        half_steps = [index * eps // 2 for index in range(15)]
        yield call_on(half_steps, eps, task)


def long_lived_population(task: Task) -> Call:
    """Return a call in which thousands come and go, one at a time, while the founders stay."""
    founders = call_on([0, 3, -2, 7], 1, task)
    steps: list[Step] = []
    for visitor in range(len(founders.fitness), LONG_LIFE):
        steps += [("add", visitor), ("remove", visitor)]
    # The visitors have the founders' values in turn.
    fitness = np.resize(founders.fitness, LONG_LIFE)
    return replace(founders, fitness=fitness, steps=tuple(steps))


def cancelling_totals(task: Task) -> Iterator[Call]:
    """Yield a call where a large value joins tiny ones and dies, so a running total ends at 0."""
    if task.precision.integers_only:
        return
    tiny = 2.0 ** -(task.precision.bits + 4)
    yield literal_call([tiny, tiny, 22], 1, task, ("add", 2), ("remove", 2))


def domain_edges(task: Task) -> list[Call]:
    """Return calls at the edges of a law's domain: long ones, and ones of a draw per individual."""
    long_calls = [literal_call(values, 1, task) for values in DOMAIN_EDGES]
    short_calls = [replace(call, count=len(call.fitness)) for call in long_calls]
    return long_calls + short_calls


def false_ties(task: Task) -> Iterator[Call]:
    """Yield calls on values whose differences, products or quotients round to a tie."""
    if task.precision.integers_only:
        return
    yield literal_call([-1e30, 0.91, 0.95, 0.99], 0, task)
    yield literal_call([-10, 0.3, 0.1 + 0.2, 1], 0, task)
    yield literal_call([0, 0.3, 1.7, 2], 1, task)
    yield literal_call([0, 0.45, 0.6], 0.3, task)
    yield literal_call([-0.7, 0, 0.7, 1.4], 0.7, task)
    if task.form == "population" and not task.law.on_grid:
        # Measured from the first individual the others are all equal, and then it dies.
        yield literal_call([-(2**60), 0, 1, 10], 0, task, ("draw", 0), ("remove", 0))


def ends_of_number_format(task: Task) -> Iterator[Call]:
    """Yield calls at both ends of the number format's range."""
    precision = task.precision
    # The exponents of the greatest and of the least power of 2 that the format holds.
    if precision.integers_only:
        top = 30  # The greatest int32 is 2³¹ − 1.
        bottom = 0
    else:
        top = precision.max_exponent
        bottom = 2 - precision.max_exponent - precision.bits
    # Values and an ε, which are both multiplied by 2 to the power of the exponent.
    extremes = [
        ([-3, 0, 3, -1], 0, top - 1),  # max − min overflows.
        ([4, 7, 5, 7], 0, top - 2),  # The sum for a midpoint overflows.
        ([0, 3, 1], 3, top - 1),  # max + ε/2 overflows.
        ([0, 4], 4, top - 2),  # max − min + ε overflows.
        ([0, 1, 9, 3], 0, bottom),  # Half a gap underflows.
        ([-2, 1, 1, 4], 1, bottom),  # ε/2 underflows.
    ]
    for values, eps, exponent in extremes:
        scaled = np.ldexp(values, exponent).tolist()
        call = literal_call(scaled, eps * 2.0**exponent, task)
        if task.law.workload(call) <= task.law.max_workload:
            yield call


def bad_input(task: Task) -> list[Call]:
    """Return calls that the specification says to refuse.

    Each is a valid call with one thing changed. Those that this law still takes are dropped.
    """
    valid = replace(call_on([0, 2], 1, task), count=2)
    low = valid.fitness[0]
    high = valid.fitness[-1]
    has_floats = not task.precision.integers_only

    calls = [replace(valid, fitness=np.array([]))]
    if has_floats:
        for values in ([low, nan, high], [low, inf, high], [low, -inf, high], [nan]):
            calls.append(replace(valid, fitness=np.array(values)))
    if has_floats and task.form == "population":
        birth_of_nan: Step = ("add", 2)
        calls.append(replace(valid, fitness=np.array([low, high, nan]), steps=(birth_of_nan,)))
    if task.varies_eps:
        # Correlated pairs also refuse an ε of 0, and one that does not divide the range.
        calls += [replace(valid, eps=eps) for eps in (-1.0, 0.0, 3.0)]
    if task.varies_eps and has_floats:
        calls.append(replace(valid, eps=nan))
    off_the_grid = task.precision.round_to_format(np.array([low, 1.25 * high]))
    calls.append(replace(valid, fitness=off_the_grid))
    return [call for call in calls if task.category(call) == "bad"]


def thorough_cases(task: Task) -> Iterator[Case]:
    """Yield cases with sizes past 16 bits and past any likely chunk. Only fast code bears them."""
    calls = []
    if task.law.parents == 1:
        half_of_equals = [1] * 35_000
        calls.append(call_on([*half_of_equals, 5, *half_of_equals, 2], 1, task))
    if task.form == "draws" and not task.totals_only:
        calls.append(call_on([0, 1, 3, 7], 1, task, count=2**21 + 5_000))
    if task.law.on_grid:
        long_grid = literal_call([0, 2**20 * scale_to_task_eps(1, task)], 1, task)
        calls.append(replace(long_grid, count=20_000))
    for call in calls:
        yield case_with_draws(call, max(2 * call.count, THOROUGH_DRAWS))
