"""The sweep: each dimension of the input on its own, through the powers of two.

Optimized code changes its method at a threshold, and its bugs sit there. The random search meets
a given threshold only by luck. The sweep passes every one up to its limits, on populations where
an error is large (`plain`). The dimensions of a living population are in `sweep_living`.

It starts in round 3, once the small faults are out of the way. A case comes in a round whose
random cases are about as heavy, so that slow code gets as far as it can.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import ceil, floor, log2
from typing import NamedTuple

from fuss_spec.oracle.calls import Call, Case, case_with_draws
from fuss_spec.oracle.plan import sweep_living
from fuss_spec.oracle.plan.fitting import fit_call, scale_to_task_eps
from fuss_spec.oracle.plan.fixed_cases import GROSS_ERROR_COUNT, call_on, literal_call
from fuss_spec.oracle.plan.ladders import Limits, rungs_of_round
from fuss_spec.oracle.plan.plain import is_plain, plain_call, plain_calls, small_size
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.scripts import MAX_CELLS, most_individuals
from fuss_spec.oracle.task import Task


class Stride(NamedTuple):
    """A population that is moved and scaled, and how finely."""

    size: int
    # It stops at every so-manieth power of 2.
    powers: int


# The draws for a case. On a small population they show an error of 0.1.
DRAWS = 500
# Individuals.
SIZE_LIMITS: Limits = {3: 33, 4: 65, 5: 257, 6: 1_025, 7: 4_097, 8: 32_769}
# Draws in one call.
COUNT_LIMITS: Limits = {3: 1_025, 4: 4_097, 5: 16_385, 7: 65_537}
# A short call is repeated to gather its draws, but no more often than this.
MAX_REPEATS = 16
# Points on the grid of correlated pairs. Many implementations build a table of all pairs of them.
GRID_POINT_LIMITS: Limits = {3: 33, 4: 65, 5: 257, 6: 513, 7: 1_025, 8: 2_049}
# An error in the table of p moves no share by much, so these cases get more draws.
GRID_DRAWS = 4_000
# Steps of ε in the range, for deletion.
BIN_LIMITS: Limits = {3: 257, 4: 4_097, 5: 32_769}
# In this round, ε grows from the range to 2 to this power times the range.
WIDE_EPS_ROUND = 3
WIDE_EPS_EXPONENT = 12
# The population that each round moves and scales. A size of 0 stands for a small one.
STRIDES = {
    3: Stride(size=0, powers=1),
    5: Stride(size=300, powers=4),
    6: Stride(size=1_100, powers=12),
}
# For pairs it has at most this many levels, since judging takes time for each pair of them.
MOVED_LEVELS_FOR_PAIRS = 40
# Most thresholds of scale lie between 10⁻¹² and the end of int64, which are these powers of 2.
DENSE_EXPONENTS = range(-40, 65)
# Outside them, the stops are this many times as far apart.
SPARSER = 32


def sweep_batches(task: Task, round_number: int) -> Iterator[list[Case]]:
    """Yield a round's part of the sweep, as a batch for each dimension that has cases in it."""
    rng = Rng(f"sweep {round_number} {task.seed}")
    dimensions = [sizes]
    if task.form != "table":
        dimensions += [offsets, scales, steps_of_eps]
    if task.form == "draws":
        dimensions.append(call_lengths)
    if task.form == "population":
        dimensions += [quiet_draws, changes_between_draws]
    for dimension in dimensions:
        cases = dimension(task, rng, round_number)
        batch = [case._replace(group="sweep") for case in cases if task.admits(case.script[-1])]
        if batch:
            yield batch


def sizes(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases on ever more individuals."""
    for index, size in enumerate(rungs_of_round(SIZE_LIMITS, round_number)):
        if not task.law.least_size() <= size <= most_individuals(task):
            continue
        call = plain_call(task, rng, size)
        if call is not None:
            # A crowd has more events to test, so an error needs more draws to stand out.
            count = min(GROSS_ERROR_COUNT, MAX_CELLS // size)
            yield Case((replace(alternate_eps(call, index, task), count=count),))


def offsets(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases on values that lie ever further from 0, on both sides, beside their range."""
    starts = populations_to_move(task, rng, round_number)
    if not starts:
        return
    for sign in (1, -1):
        moved = offset_calls(starts, sign, STRIDES[round_number].powers, task)
        yield from distinct_cases(moved, task)


def offset_calls(starts: list[Call], sign: int, stride: int, task: Task) -> Iterator[Call]:
    """Yield a population at rising offsets, up to the farthest that is well conditioned.

    Fewer levels stay well conditioned further out, so each offset takes the first start that does.
    """

    def moved(start: Call, exponent: int) -> Call:
        offset = sign * 2.0 ** (ceil(log2(start.span)) + exponent)
        return fit_call(start.fitness + offset, start.scale, task, DRAWS)

    def is_too_far(exponent: int) -> bool:
        return not is_worth_asking(moved(starts[-1], exponent), task)

    farthest = bisect_left(range(task.precision.bits), True, key=is_too_far) - 1
    for exponent in range(farthest % stride, farthest + 1, stride):
        for start in starts:
            call = moved(start, exponent)
            if is_worth_asking(call, task):
                yield call
                break


def scales(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases on values, and an ε if it is free, that are multiplied by ± a power of 2."""
    if task.law.on_grid and has_fixed_positive_eps(task):
        return  # Scaling then changes the number of steps, which is a dimension of its own.
    starts = populations_to_move(task, rng, round_number)
    if not starts:
        return
    start = starts[0]
    exponents = scale_exponents(start, task, STRIDES[round_number].powers)
    for sign in (1, -1):
        scaled = []
        for exponent in exponents:
            factor = 2.0**exponent
            call = fit_call(start.fitness * sign * factor, start.scale * factor, task, DRAWS)
            if is_worth_asking(call, task):
                scaled.append(call)
        yield from distinct_cases(scaled, task)


def populations_to_move(task: Task, rng: Rng, round_number: int) -> list[Call]:
    """Return the calls that this round moves and scales: one size, on ever fewer levels."""
    if round_number not in STRIDES:
        return []
    size = max(STRIDES[round_number].size, small_size(task))
    if size > most_individuals(task):
        return []
    # One level less than individuals gives a tie, which some thresholds break.
    most_levels = size - 1
    if task.law.parents == 2:
        most_levels = min(most_levels, MOVED_LEVELS_FOR_PAIRS)
    return list(plain_calls(task, rng, size, most_levels))


def scale_exponents(start: Call, task: Task, stride: int) -> list[int]:
    """Return the powers of 2 to scale a call by, out to where its squares would leave the range."""
    precision = task.precision
    if precision.whole:
        lowest = 0
        highest = floor(log2(precision.huge / start.magnitude))
    else:
        lowest = ceil(-log2(precision.reach * start.least_gap))
        highest = floor(log2(precision.reach / start.magnitude))
    exponents = []
    for exponent in range(lowest, highest + 1):
        spacing = stride if exponent in DENSE_EXPONENTS else stride * SPARSER
        if exponent % spacing == 0 or exponent in (lowest, highest):
            exponents.append(exponent)
    return exponents


def call_lengths(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases that ask for ever more draws in one call, from a small population."""
    counts = rungs_of_round(COUNT_LIMITS, round_number)
    call = plain_call(task, rng, small_size(task)) if counts else None
    if call is None:
        return
    for count in counts:
        if count * len(call.fitness) <= MAX_CELLS:
            yield case_with_draws(replace(call, count=count), min(DRAWS, MAX_REPEATS * count))


def steps_of_eps(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases that differ in how many steps of ε the range has."""
    if not (task.varies_eps or has_fixed_positive_eps(task)):
        return
    if task.law.definition == "correlated":
        points = rungs_of_round(GRID_POINT_LIMITS, round_number)
        calls = [call_on_grid(count, task) for count in points]
    elif task.law.definition == "deletion":
        calls = [call_on_bins(steps, task) for steps in rungs_of_round(BIN_LIMITS, round_number)]
    elif round_number == WIDE_EPS_ROUND:
        exponents = range(WIDE_EPS_EXPONENT + 1)
        calls = [call_on([0, 3, 1, 8], 8 * 2**exponent, task, DRAWS) for exponent in exponents]
    else:
        calls = []
    for call in calls:
        if is_plain(call, task):
            yield Case((call,))


def call_on_grid(points: int, task: Task) -> Call:
    """Return a call for correlated pairs, on a grid of this many points."""
    top = points - 1
    step = scale_to_task_eps(1, task)
    values = [point * step for point in (0, top // 2, top // 8, top)]
    # A fitted call would give up its ε on the longest grids.
    return replace(literal_call(values, 1, task), count=GRID_DRAWS)


def call_on_bins(steps: int, task: Task) -> Call:
    """Return a call for deletion whose range is this many steps of ε.

    The top bin is the fullest by one. So the answer changes if that bin is split or lost, or if
    any two of the others are merged with it or with each other.
    """
    eps = 4
    bottom = [0, 1]
    middle = [eps * (steps // 2), eps * (steps // 2) + 1]
    below_top = [eps * (steps - 1), eps * (steps - 1) + 1]
    top = [eps * steps - 1, eps * steps, eps * steps]
    return call_on([*bottom, *below_top, *middle, *top], eps, task, DRAWS)


def quiet_draws(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases in which a living population makes ever more draws before one change."""
    for call in sweep_living.quiet_draw_calls(task, rng, round_number):
        yield Case((replace(call, count=DRAWS),))


def changes_between_draws(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases in which a living population has ever more changes between two draws."""
    for call in sweep_living.many_change_calls(task, rng, round_number):
        yield Case((replace(call, count=DRAWS),))


def has_fixed_positive_eps(task: Task) -> bool:
    """Return whether one number above 0 is the ε of the whole check."""
    return task.eps not in (None, 0, "auto")


def is_worth_asking(call: Call, task: Task) -> bool:
    """Return whether a call is plain, or would be if an own law could be trusted on it.

    The second kind is not asked, but a report counts it as left out.
    """
    if task.category(call) == "unsound":
        return task.precision.resolves(call) and call.magnitude < task.precision.huge
    return is_plain(call, task)


def alternate_eps(call: Call, index: int, task: Task) -> Call:
    """Return every second call with ε = 0, where that is allowed. Code often treats 0 apart."""
    if index % 2 == 1 and task.varies_eps and 0 in task.law.usual_eps:
        return replace(call, eps=0.0)
    return call


def distinct_cases(calls: Iterable[Call], task: Task) -> Iterator[Case]:
    """Yield a case for each population. Moving into a law's domain can make several the same."""
    by_population = {call.fitness.tobytes(): call for call in calls}
    for index, call in enumerate(by_population.values()):
        yield Case((alternate_eps(call, index, task),))
