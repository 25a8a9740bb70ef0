"""Inputs that the law treats alike, and whether the candidate does so too."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from fuss_spec.oracle.ask import Asker, Sample
from fuss_spec.oracle.calls import Call, Case, Floats, Integers
from fuss_spec.oracle.explain.simplifying import power_of_ten, tidy
from fuss_spec.oracle.judge.frequencies import returned_tolerance
from fuss_spec.oracle.laws.rounding import FLOAT64
from fuss_spec.oracle.plan.populations import HANDFUL
from fuss_spec.oracle.task import Task

# Each input gets so many draws, which show a difference of about 0.04.
DRAWS = 10_000
# The most calls in which those draws are made.
MAX_REPEATS = 500
# Two samples of one law differ by √(SURPRISE/N) with probability at most 2e^−SURPRISE.
SURPRISE = 18


class Variant(NamedTuple):
    """A call whose values were changed in one way."""

    # What was changed, as the subject of a sentence.
    change: str
    call: Call
    # For each of its positions, the position of that individual in the original call.
    origins: Integers


def variants_of(call: Call, task: Task) -> Iterator[Variant]:
    """Yield the call with its values reordered, shifted, scaled, cubed by rank, and mirrored."""
    if task.eps == "auto":  # The call may hold the float that was sent for its own values.
        call = replace(call, eps="auto")
    values = call.fitness
    positions = np.arange(len(values))
    unit = power_of_ten(call.span)

    for origins in (positions[::-1], np.roll(positions, 1)):
        yield Variant("the order", replace(call, fitness=values[origins]), origins)
    for shift in (10 * unit, -values.min()):
        yield Variant("a shift", replace(call, fitness=tidy(values + shift)), positions)
    for factor in (10, 1 / unit):
        eps = call.scale * factor if task.varies_eps else call.eps
        yield Variant("a scale", replace(call, fitness=tidy(values * factor), eps=eps), positions)
    cubed_ranks = (call.levels.of + 1.0) ** 3
    yield Variant("a rising map", replace(call, fitness=cubed_ranks), positions)
    mirrored = tidy(values.min() + values.max() - values)
    yield Variant("a mirroring", replace(call, fitness=mirrored), positions)


def measure_differences(asker: Asker, task: Task, base: Sample) -> dict[str, str | None]:
    """Return how the candidate's shares react to each change of input that the law ignores.

    A change maps to a sentence about the difference, or to None if no difference showed. One
    that could not be tried on this input is left out.
    """
    differences: dict[str, str | None] = {}
    for variant in variants_of(base.call, task):
        if differences.get(variant.change) or not is_fair_variant(variant, base.call, task):
            continue
        sample = take_sample(asker, variant.call)
        if not sample.failure:
            differences[variant.change] = describe_difference(base, sample, variant.origins, task)
    return differences


def is_fair_variant(variant: Variant, original: Call, task: Task) -> bool:
    """Return whether a variant is new, ordinary input on which the law gives the same shares."""
    values = variant.call.fitness
    if not np.array_equal(task.precision.round_to_format(values), values):
        return False
    if np.array_equal(values, original.fitness) or task.category(variant.call) != "ordinary":
        return False
    level_of = original.levels.of
    due_before = np.bincount(level_of, chances_by_law(original, task))
    due_after = np.bincount(level_of[variant.origins], chances_by_law(variant.call, task))
    return bool(abs(due_after - due_before).max() < FLOAT64.accuracy)


def describe_difference(base: Sample, varied: Sample, origins: Integers, task: Task) -> str | None:
    """Return a sentence on the level whose share differs most, or None if that may be noise."""
    levels = base.call.levels
    original_level_of = levels.of[origins]
    before = np.bincount(levels.of, observed_frequencies(base))
    after = np.bincount(original_level_of, observed_frequencies(varied))
    gaps = abs(before - after)
    level = gaps.argmax()
    if gaps[level] <= noise_of(base, task):
        return None

    old_value = levels.values[level]
    new_value = varied.call.fitness[original_level_of == level][0]
    form = ".1%" if task.is_sampled else ".10g"
    return (
        f"the fitness {old_value:.15g} gets {before[level]:{form}} in {input_text(base.call)}, "
        f"but {new_value:.15g} gets {after[level]:{form}} in {input_text(varied.call)}"
    )


def take_sample(asker: Asker, call: Call) -> Sample:
    """Return a sample of the call that is large enough to compare with another."""
    repeats = MAX_REPEATS
    if not asker.task.totals_only:
        repeats = min(ceil(DRAWS / call.count), MAX_REPEATS)
    return asker.sample(Case((call,), repeats))


def observed_frequencies(sample: Sample) -> Floats:
    """Return how often each individual was drawn; as the first parent, where there are two."""
    first_parents = sample.draws[..., 0]
    return np.asarray(sample.frequencies(first_parents, len(sample.call.values))[0])


def chances_by_law(call: Call, task: Task) -> Floats:
    """Return each individual's probability under the law; as the first parent, if there are two."""
    by_first_parent = task.law.estimate_individuals(call).reshape(len(call.values), -1)
    return np.asarray(by_first_parent.sum(axis=1))


def noise_of(sample: Sample, task: Task) -> float:
    """Return how far chance and rounding can set a frequency apart in two samples like this."""
    if not task.is_sampled:
        return 2 * len(sample.call.values) * returned_tolerance(sample.call, task)
    independent_observations = sample.repeats if task.totals_only else sample.draw_count
    return sqrt(SURPRISE / independent_observations) + 2 * task.precision.slack


def input_text(call: Call) -> str:
    """Return a call's first values and its ε, for use in a sentence."""
    shown = [f"{value:.15g}" for value in call.values[:HANDFUL]]
    if len(call.values) > HANDFUL:
        shown.append("...")
    text = f"[{', '.join(shown)}]"
    if call.eps not in (0, "auto"):
        text += f" with eps = {call.scale:.15g}"
    return text
