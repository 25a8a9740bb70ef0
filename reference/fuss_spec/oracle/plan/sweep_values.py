"""The sweep of offset and scale: one population, moved or multiplied by each power of two."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from math import ceil, floor, log2
from typing import NamedTuple

from fuss_spec.oracle.calls import Call, Case
from fuss_spec.oracle.plan.fitting import fit_call, has_fixed_positive_eps
from fuss_spec.oracle.plan.plain import DRAWS, alternate_eps, is_plain, plain_calls, small_size
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.scripts import most_individuals
from fuss_spec.oracle.task import Task


class Subject(NamedTuple):
    """A population to move and to scale."""

    size: int
    # The exponent of 2 rises by this much from one case to the next.
    stride: int


# The subject of each round that has one. A larger one costs more, and takes longer strides.
SUBJECTS = {
    3: Subject(size=5, stride=1),
    5: Subject(size=300, stride=4),
    7: Subject(size=1_100, stride=12),
}
# For pairs it has at most this many levels, since judging takes time for each pair of them.
MAX_LEVELS_FOR_PAIRS = 40
# Most thresholds of scale lie between 10⁻¹² and the end of int64, which are these powers of 2.
DENSE_EXPONENTS = range(-40, 65)
# Outside them, the strides are this many times as long.
SPARSER = 32


def offsets(task: Task, rng: Rng, round_number: int) -> Iterator[Case]:
    """Yield cases on values that lie ever further from 0, on both sides, beside their range."""
    starts = populations_to_move(task, rng, round_number)
    if not starts:
        return
    for sign in (1, -1):
        moved = offset_calls(starts, sign, SUBJECTS[round_number].stride, task)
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
    exponents = scale_exponents(start, task, SUBJECTS[round_number].stride)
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
    if round_number not in SUBJECTS:
        return []
    size = max(SUBJECTS[round_number].size, small_size(task))
    if size > most_individuals(task):
        return []
    # One level less than individuals gives a tie, which some thresholds break.
    most_levels = size - 1
    if task.law.parents == 2:
        most_levels = min(most_levels, MAX_LEVELS_FOR_PAIRS)
    return list(plain_calls(task, rng, size, most_levels))


def scale_exponents(start: Call, task: Task, stride: int) -> list[int]:
    """Return the powers of 2 to scale a call by, out to where its squares would leave the range."""
    precision = task.precision
    if precision.integers_only:
        lowest = 0
        highest = floor(log2(precision.huge / start.magnitude))
    else:
        lowest = ceil(-log2(precision.max_to_square * start.least_gap))
        highest = floor(log2(precision.max_to_square / start.magnitude))
    exponents = []
    for exponent in range(lowest, highest + 1):
        spacing = stride if exponent in DENSE_EXPONENTS else stride * SPARSER
        if exponent % spacing == 0 or exponent in (lowest, highest):
            exponents.append(exponent)
    return exponents


def is_worth_asking(call: Call, task: Task) -> bool:
    """Return whether a call is plain, or would be if an own law could be trusted on it.

    The second kind is not asked, but a report counts it as left out.
    """
    if task.category(call) == "unsound":
        return task.precision.resolves_levels(call) and call.magnitude < task.precision.huge
    return is_plain(call, task)


def distinct_cases(calls: Iterable[Call], task: Task) -> Iterator[Case]:
    """Yield a case for each population. Moving into a law's domain can make several the same."""
    by_population = {call.fitness.tobytes(): call for call in calls}
    for index, call in enumerate(by_population.values()):
        yield Case((alternate_eps(call, index, task),))
