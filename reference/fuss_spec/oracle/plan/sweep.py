"""The sweep: each dimension of the input on its own, through the powers of two.

Optimized code changes its method at a threshold, and its bugs sit there. The random search meets
a given threshold only by luck. The sweep passes every one up to its limits, on populations where
an error is large (`plain`). This module has the size, the length of a call and the steps of ε.
Offset and scale are in `sweep_values`, and a living population's steps are in `sweep_living`.

It starts in round 3, once the small faults are out of the way. A case comes in a round whose
random cases are about as heavy, so that slow code gets as far as it can.
"""

from collections.abc import Iterator
from dataclasses import replace

from fuss_spec.oracle.calls import Call, Case, case_with_draws
from fuss_spec.oracle.plan.fitting import has_fixed_positive_eps, scale_to_task_eps
from fuss_spec.oracle.plan.fixed_cases import call_on, literal_call
from fuss_spec.oracle.plan.ladders import Limits, rungs_of_round
from fuss_spec.oracle.plan.plain import DRAWS, alternate_eps, is_plain, plain_call, small_size
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.scripts import MAX_CELLS, most_individuals
from fuss_spec.oracle.plan.sweep_living import changes_between_draws, quiet_draws
from fuss_spec.oracle.plan.sweep_values import offsets, scales
from fuss_spec.oracle.task import Task

# Individuals.
SIZE_LIMITS: Limits = {3: 33, 4: 65, 5: 257, 6: 1_025, 7: 4_097, 8: 32_769}
# A large population has more events to test, so an error needs more draws to stand out.
SIZE_DRAWS = 1_000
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
            count = min(SIZE_DRAWS, MAX_CELLS // size)
            yield Case((replace(alternate_eps(call, index, task), count=count),))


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
    # `call_on` would raise ε on the longest grids, to shorten them.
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
