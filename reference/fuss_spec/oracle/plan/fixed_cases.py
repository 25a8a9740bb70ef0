"""The small populations that every check asks about, and the means to write such a call by hand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.calls import DEFAULT_DRAWS_PER_CALL, Call, Case, Floats, Step
from fuss_spec.oracle.laws.standard import TruncationLaw
from fuss_spec.oracle.plan.fitting import fit_call, scale_to_task_eps
from fuss_spec.oracle.plan.living import live_through
from fuss_spec.oracle.plan.populations import HANDFUL
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.task import Task

# The first population that a candidate sees. Here order and ties matter, and at least three
# individuals can be drawn under every definition.
OPENING = [24, 0, 3, 24, 24, 4, 3]
# A check opens with this many short calls on it.
OPENING_CALLS = 200
# A selector without replacement shows itself if an individual should, on average, be drawn this
# many times in one call.
COPIES = 1.15
# The draws in a call that looks only for a gross error.
DRAWS_FOR_GROSS_ERROR = 2_000


class SmallPopulation(NamedTuple):
    """A population on which a check rules out any error that is larger than the tolerance."""

    values: list[float]
    eps: float
    # The draws in one call.
    draws: int


SMALL_POPULATIONS = [
    SmallPopulation([0, 1, 1, 1, 5], eps=1, draws=4_000),
    SmallPopulation([7, 0, 3, 1], eps=0, draws=5_001),
    SmallPopulation([10, 0, 0, 10, 0, 4], eps=2, draws=10_000),
    SmallPopulation([0, 100], eps=32, draws=8_192),
    SmallPopulation([3, 3, 3], eps=0, draws=20_000),
    SmallPopulation([-1, -2, -5, -5, -9], eps=4, draws=10_000),
    SmallPopulation([-6, 0, 10, -0.0, 6, -2], eps=1, draws=4_096),
    SmallPopulation([1, 3, 2, 2, 5, 4, 4, 7], eps=2, draws=10_000),
    SmallPopulation([101, 104, 102], eps=32, draws=3_000),
]


def call_on(
    values: Sequence[float] | Floats, eps: float, task: Task, count: int = DRAWS_FOR_GROSS_ERROR
) -> Call:
    """Return a call on a population like these whole numbers, fitted to the task.

    If the task fixes ε, the values are scaled so that it plays the part of `eps`. If rounding
    would blur the law's answer, the population is changed a little to avoid that.
    """
    scaled = np.array(values, dtype=float) * scale_to_task_eps(eps or 1, task)
    call = fit_call(scaled, eps, task, count)
    if task.category(call) != "rounding":
        return call
    if task.eps == "auto":
        # ε̂ is the range over the number of gaps, so this makes it a whole number.
        gaps = len(values) - 1
        return fit_call(scaled * gaps, eps, task, count)
    if isinstance(task.law, TruncationLaw):
        # Floats may miscount the kept at just this size, so add copies of the last individual.
        for copies in range(1, HANDFUL):
            padded = replace(call, fitness=np.pad(call.fitness, (0, copies), "edge"))
            if task.category(padded) != "rounding":
                return padded
    return call


def literal_call(values: Sequence[float], eps: float, task: Task, *steps: Step) -> Call:
    """Return a call on these very values, as far as the number format holds them.

    They may be outside the law's domain. `eps` is used only if each call has an ε of its own.
    """
    rounded = task.precision.round_to_format(np.array([*values, eps], dtype=float))
    *fitness, own_eps = rounded.tolist()
    call_eps = own_eps if task.varies_eps else (task.eps or 0.0)
    return Call(np.array(fitness), call_eps, DRAWS_FOR_GROSS_ERROR, steps)


def opening_case(task: Task) -> Case:
    """Return the case that opens a check: many short calls on one population.

    A selector without replacement may hang if it is asked for more draws than there are individuals
    to draw. So a call asks for no more than that, and for just enough that the likeliest individual
    should come up more than once.
    """
    call = call_on(OPENING, 1, task)
    probabilities = task.law.estimate_individuals(call)
    drawable = int(np.count_nonzero(probabilities))
    enough_for_copies = ceil(COPIES / probabilities.max())
    count = max(3, min(drawable, enough_for_copies, len(OPENING)))
    return Case((replace(call, count=count),), OPENING_CALLS, group="many calls")


def repeated_call_cases(
    task: Task, rng: Rng, repeats_by_count: Mapping[int, int]
) -> Iterator[Case]:
    """Yield cases that ask about one population again and again, in calls of the given lengths."""
    if not task.is_sampled:
        return
    for count, repeats in repeats_by_count.items():
        call = call_on(OPENING, 1, task, count)
        cases = [Case((call,), repeats)]
        if count > 2:  # One or two draws are often the same by chance, whatever the seed.
            cases += seed_cases(call, task, rng)
        for case in cases:
            yield case._replace(group="many calls")


def seed_cases(call: Call, task: Task, rng: Rng) -> Iterator[Case]:
    """Yield the cases that show whether the seed decides the draws, if the candidate takes one."""
    if not task.takes_seed:
        return
    # Three repeats have one seed twice, and then the next seed.
    with_any_seed = replace(call, seed=rng.randrange(2**30))
    yield Case((with_any_seed,), repeats=3)
    # Code that tests `if seed:` mistakes the seed 0 for no seed.
    with_seed_zero = replace(call, seed=0, count=min(call.count, DEFAULT_DRAWS_PER_CALL))
    yield Case((with_seed_zero,), repeats=2)


def small_calls(task: Task) -> Iterator[Call]:
    """Yield a call for each of the small populations that is ordinary input, or all equal.

    A living population reaches its values by a birth and a death, unless that changes the category.
    """
    rng = Rng("small")
    for values, eps, count in SMALL_POPULATIONS:
        call = call_on(values, eps, task, count)
        if task.form == "population":
            short_lived_best = 2 * max(values) + 1
            founders = call_on([*values[1:], short_lived_best], eps, task)
            _, with_history = live_through([founders, call], task, rng)
            if task.category(with_history) == task.category(call):
                call = with_history
        if task.category(call) in ("ordinary", "all-equal"):
            yield call
