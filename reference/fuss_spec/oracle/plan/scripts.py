"""The random search. Each script is a call on a random population, and one after each edit to it.

The chances and the lists of numbers within functions only vary the search, and are not tuned.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.calls import DEFAULT_DRAWS_PER_CALL, Call, Case, Floats, case_with_draws
from fuss_spec.oracle.plan.edits import apply_any_edit
from fuss_spec.oracle.plan.fitting import coarsen, fit_call, scale_to_task_eps
from fuss_spec.oracle.plan.fixed_cases import DRAWS_FOR_GROSS_ERROR, seed_cases, small_calls
from fuss_spec.oracle.plan.living import live_through
from fuss_spec.oracle.plan.populations import (
    HANDFUL,
    LARGE_POPULATION,
    random_eps,
    random_population,
)
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.value_kinds import Population
from fuss_spec.oracle.task import Task

# Past this size, the exact model is too slow to stand in for an estimate that rounding spoils.
MAX_ILL_CONDITIONED_SIZE = 64
# A larger population that is ill conditioned is rounded to at most this many levels.
COARSE_LEVELS = 1_000
# The most draws times individuals in a call, since many selectors build an array of that size.
MAX_CELLS = 10**7
# The most individuals to draw pairs from, since many selectors build an array of all pairs.
MAX_SIZE_FOR_PAIR_DRAWS = 2_100
# The most individuals for which the probability of every pair is asked.
MAX_SIZE_FOR_PAIR_TABLE = 130
# The scripts behind `ordinary_calls`. With the small cases, they give about 50 populations.
ORDINARY_SCRIPTS = 40
# The part of the calls on which the seed is tried too.
SEED_CHANCE = 0.03
# The draws in a call that is meant to reach most individuals of a large population.
DRAWS_ON_LARGE_POPULATION = 10_000
# With more levels than this, each share is so small that an error in it takes many draws to see.
MANY_LEVELS = 300
# Now and then, a living population first goes through a long run of births and deaths. The number
# of births is then between these two.
FEWEST_REPLACEMENTS = 3
MOST_REPLACEMENTS = 5_000


class Effort(NamedTuple):
    """How much a script asks of the candidate."""

    # The draws in one call.
    per_call: int
    # The draws to gather on the script's main call, by repeating it.
    total: int


def generate_script(task: Task, rng: Rng, size: int, most_draws: int) -> Iterator[Case]:
    """Yield a case for each call of one random script, which starts from about `size` individuals.

    The script's first call is on a random population, and each later one on an edit of the last.
    One call, the main one, gets up to `most_draws` draws. The others are asked once each. They show
    gross errors, and fill any cache that the candidate wrongly keeps from call to call.
    """
    population, eps = starting_point(task, rng, size)
    effort = random_effort(rng, population.values)
    count = min(effort.per_call, most_draws)
    if size <= LARGE_POPULATION:
        length = rng.choice([1, 1, 2, 3, 4, 6])
    else:
        length = rng.choice([1, 1, 2, 3])
    if task.form == "population":
        length += 1  # The first call has no steps yet.
    calls = list(edited_calls(task, rng, population, eps, count, length))
    if not calls:
        return
    if task.form == "population":
        replacements = 0
        if rng.chance(0.1):
            replacements = int(rng.log_uniform(FEWEST_REPLACEMENTS, MOST_REPLACEMENTS))
        calls = list(live_through(calls, task, rng, replacements))

    # The main call is usually the last. But edits add outliers, which take most of the draws. Among
    # many levels, too few draws would be left to show an error, so there it is the first.
    starts_with_many_levels = len(calls[0].levels.values) > MANY_LEVELS
    main_call = calls[0] if starts_with_many_levels else calls[-1]
    for call in calls:
        if not is_askable(call, task):
            continue
        if call is main_call:
            yield case_with_draws(call, min(effort.total, most_draws))
        else:
            yield Case((limit_draws(call, DRAWS_FOR_GROSS_ERROR),))
        if rng.chance(SEED_CHANCE):
            yield from seed_cases(limit_draws(call, DEFAULT_DRAWS_PER_CALL), task, rng)


def starting_point(task: Task, rng: Rng, size: int) -> tuple[Population, float]:
    """Return the first population of a script, and the ε that is proposed for it."""
    population = random_population(rng, size, task.precision.max_exponent)
    if task.precision.integers_only:
        population = scale_for_whole_numbers(population)
    values, spacing = population
    eps = random_eps(rng, values, spacing)
    # Under a fixed ε, most populations are scaled to it, so that it is neither tiny nor huge.
    if task.law.on_grid or rng.chance(0.6):
        natural_eps = eps or spacing or float(np.ptp(values)) / 8 or 1
        factor = scale_to_task_eps(natural_eps, task)
        population = Population(values * factor, spacing * factor)
    return population, eps


def scale_for_whole_numbers(population: Population) -> Population:
    """Return the population at a scale where rounding to whole numbers keeps its shape."""
    values, spacing = population
    if not spacing:
        step = float(np.ptp(values)) / 1_000 or 1
        return Population(values * (1 / step), spacing=1)
    if spacing % 1:
        factor = 1 / spacing
        return Population(values * factor, spacing * factor)
    return population


def random_effort(rng: Rng, values: Floats) -> Effort:
    """Return how many draws to ask for on these values, in one call and in all."""
    size = len(values)
    if size > LARGE_POPULATION:
        has_many_levels = len(np.unique(values)) > MANY_LEVELS
        if rng.chance(0.7 if has_many_levels else 0.15):
            total = 2 * max(DRAWS_ON_LARGE_POPULATION, size)
            return Effort(DRAWS_ON_LARGE_POPULATION, total)

    if rng.chance(0.25):
        # The lengths that a real run asks for: a few parents, or about a generation.
        near_size = [size // 2, size - 1, size, size, size + 1, 2 * size]
        count = max(rng.choice([1, 2, 3, *near_size, rng.randint(4, 99)]), 1)
        if rng.chance(0.15):
            return Effort(count, total=min(32 * count, max(2_000, count)))
        return Effort(count, total=count)

    count = rng.choice([256, 256, 301, 500, 1_000, 1_024, 2_000])
    if rng.chance(0.08):
        return Effort(rng.choice([count, 4_097, 10_000]), total=20_000)
    return Effort(count, total=count)


def edited_calls(
    task: Task, rng: Rng, start: Population, eps: float, count: int, length: int
) -> Iterator[Call]:
    """Yield up to `length` calls: one on `start`, and one after each edit or change of ε.

    They end early if the values near the end of the number format, or grow too many.
    """
    values, spacing = start
    for index in range(length):
        if index > 0:
            if rng.chance(0.1):
                eps = random_eps(rng, values, spacing)
            else:
                values = apply_any_edit(rng, values, spacing)
        is_in_range = abs(values).max() + eps < task.precision.huge
        if not is_in_range or len(values) > most_individuals(task):
            return
        call = fit_call(values, eps, task, min(count, MAX_CELLS // len(values)))
        if is_unwieldy(call, task):
            coarse = coarsen(values, min(task.law.most_levels, COARSE_LEVELS))
            call = fit_call(coarse, eps, task, call.count)
        yield call


def limit_draws(call: Call, most_draws: int) -> Call:
    """Return the call with no more than this many draws."""
    if call.count <= most_draws:
        return call
    return replace(call, count=most_draws)


def most_individuals(task: Task) -> int:
    """Return the size of the largest population that the search gives to this task."""
    if task.law.parents == 1:
        return task.law.max_workload
    return MAX_SIZE_FOR_PAIR_DRAWS if task.is_sampled else MAX_SIZE_FOR_PAIR_TABLE


def is_askable(call: Call, task: Task) -> bool:
    """Return whether the task wants this call, and both the candidate and the model can bear it."""
    is_affordable = task.law.workload(call) <= task.law.max_workload
    return is_affordable and not is_unwieldy(call, task) and task.admits(call)


def is_unwieldy(call: Call, task: Task) -> bool:
    """Return whether this is a large population with too many levels, or ill-conditioned ones."""
    if len(call.values) <= MAX_ILL_CONDITIONED_SIZE:
        return False
    has_too_many_levels = len(call.levels.values) > task.law.most_levels
    return has_too_many_levels or task.category(call) in ("rounding", "extreme")


def ordinary_calls(task: Task) -> list[Call]:
    """Return about 50 calls on small, well-conditioned populations of all kinds, without steps."""
    rng = Rng(f"panel {task.seed}")
    calls = list(small_calls(task))
    for _ in range(ORDINARY_SCRIPTS):
        size = rng.randint(2, HANDFUL)
        cases = list(generate_script(task, rng, size, most_draws=1))
        if cases:
            calls.append(cases[-1].script[-1])
    built_at_once = [Call(call.values, call.eps) for call in calls]
    return [call for call in built_at_once if task.category(call) == "ordinary"]
