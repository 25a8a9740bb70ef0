"""The random search. A script is a population, then what a run makes of it, an edit at a time.

As in `value_kinds`, the chances and the lists of numbers within functions only mix the search.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.calls import Call, Case, Floats, case_with_draws
from fuss_spec.oracle.plan.edits import apply_any_edit
from fuss_spec.oracle.plan.fitting import coarsen, fit_call, scale_to_task_eps
from fuss_spec.oracle.plan.fixed_cases import GROSS_ERROR_COUNT, seed_cases, small_calls
from fuss_spec.oracle.plan.living import live_through
from fuss_spec.oracle.plan.populations import HANDFUL, MANY, random_eps, random_population
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.value_kinds import Population
from fuss_spec.oracle.task import Task

# Past this size, the exact model is too slow to stand in for an estimate that rounding spoils.
MAX_ILL_CONDITIONED = 64
# A larger population with that trouble is rounded to at most this many levels.
COARSE_LEVELS = 1_000
# The most draws times individuals in a call, since many selectors build an array of that size.
MAX_CELLS = 10**7
# The most individuals to draw pairs from, since many selectors build an array of all pairs.
MAX_PAIRED = 2_100
# The most individuals for which the probability of every pair is asked.
MAX_TABLED = 130
# The scripts behind `ordinary_calls`. With the small cases, they give about 50 populations.
ORDINARY_SCRIPTS = 40
# The part of the calls on which the seed is tried too.
SEED_CHANCE = 0.03
# The length of a call that is meant to meet most of a crowd.
CROWD_COUNT = 10_000


class Effort(NamedTuple):
    """How much a script asks of the candidate."""

    # The draws in one call.
    per_call: int
    # The draws to gather on the script's main call, by repeating it.
    total: int


def generate_script(task: Task, rng: Rng, size: int, most_draws: int) -> Iterator[Case]:
    """Yield a case for each call of one random script, which starts from about `size` individuals.

    One call, the main one, gets up to `most_draws` draws. The others are asked once, to look for
    gross errors and to leave the candidate with a past.
    """
    population, eps = starting_point(task, rng, size)
    effort = random_effort(rng, population.values)
    count = min(effort.per_call, most_draws)
    length = rng.choice([1, 1, 2, 3, 4, 6] if size <= MANY else [1, 1, 2, 3])
    if task.form == "population":
        length += 1  # The first call has only the founders.
    calls = list(edited_calls(task, rng, population, eps, count, length))
    if not calls:
        return
    if task.form == "population":
        churn = int(rng.log_uniform(3, 5_000)) if rng.chance(0.1) else 0
        calls = list(live_through(calls, task, rng, churn))

    # Edits pile up extremes, beside which the errors within a crowd are too small to see.
    starts_as_crowd = len(calls[0].levels.values) > MANY
    main_call = calls[0] if starts_as_crowd else calls[-1]
    for call in calls:
        if not is_askable(call, task):
            continue
        if call is main_call:
            yield case_with_draws(call, min(effort.total, most_draws))
        else:
            yield Case((shorten(call, GROSS_ERROR_COUNT),))
        if rng.chance(SEED_CHANCE):
            yield from seed_cases(shorten(call, Call.count), task, rng)


def starting_point(task: Task, rng: Rng, size: int) -> tuple[Population, float]:
    """Return the first population of a script, and the ε that is proposed for it."""
    population = random_population(rng, size, task.precision.max_exponent)
    if task.precision.whole:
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
    if size > MANY:
        has_many_levels = len(np.unique(values)) > MANY
        if rng.chance(0.7 if has_many_levels else 0.15):
            return Effort(CROWD_COUNT, total=2 * max(CROWD_COUNT, size))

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


def shorten(call: Call, most_draws: int) -> Call:
    """Return the call with no more than this many draws."""
    if call.count <= most_draws:
        return call
    return replace(call, count=most_draws)


def most_individuals(task: Task) -> int:
    """Return the size of the largest population that the search gives to this task."""
    if task.law.parents == 1:
        return task.law.most_cost
    return MAX_PAIRED if task.is_sampled else MAX_TABLED


def is_askable(call: Call, task: Task) -> bool:
    """Return whether the task wants this call, and both the candidate and the model can bear it."""
    is_affordable = task.law.cost(call) <= task.law.most_cost
    return is_affordable and not is_unwieldy(call, task) and task.admits(call)


def is_unwieldy(call: Call, task: Task) -> bool:
    """Return whether this is a large population with too many levels, or ill-conditioned ones."""
    if len(call.values) <= MAX_ILL_CONDITIONED:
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
