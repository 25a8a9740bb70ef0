"""FUSS on any population: a uniform target, then the individual nearest to it (§2, §6)."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from random import Random

from fuss_spec.model.levels import nearest_levels, occupied_levels, split_shares
from fuss_spec.model.numbers import Number, require_draws
from fuss_spec.model.randomness import narrow
from fuss_spec.model.shortcuts.targets import LevelSampler, remembering_sampler


def target_interval(
    lowest: Fraction, highest: Fraction, eps: Fraction
) -> tuple[Fraction, Fraction]:
    """Return the ends of the interval that the target is drawn from."""
    return lowest - eps / 2, highest + eps / 2


def draw_level(values: Sequence[Fraction], eps: Fraction, rng: Random) -> int:
    """Return which of the rising `values` is nearest to a uniform target in the interval.

    A real target has endless digits, so we narrow down where it lies until its level is certain.
    """
    low, high = target_interval(values[0], values[-1], eps)
    while True:
        low, high = narrow(low, high, rng)
        nearest = nearest_levels(values, low)
        if nearest == nearest_levels(values, high):
            return nearest[0]


def midpoint(below: Fraction, above: Fraction) -> Fraction:
    """Return the target at which the nearest level changes from one neighbour to the other."""
    return (below + above) / 2


def cell_share(left: Fraction, right: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """Return the probability that a uniform target from [low, high] lies in [left, right]."""
    return (right - left) / (high - low)


def level_shares(values: Sequence[Fraction], eps: Fraction) -> list[Fraction]:
    """Return the probability that each of the rising `values` is nearest to the target."""
    if len(values) == 1:
        return [Fraction(1)]
    low, high = target_interval(values[0], values[-1], eps)
    edges = [low, *(midpoint(below, above) for below, above in pairwise(values)), high]
    return [cell_share(left, right, low, high) for left, right in pairwise(edges)]


def probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Return each individual's probability of being selected, in input order."""
    levels = occupied_levels(fitness, eps)
    return split_shares(levels, level_shares(levels.values, levels.eps))


def sample(fitness: Iterable[Number], count: int, *, eps: Number, rng: Random) -> list[int]:
    """Return `count` independent draws: a level by `draw_level`, then one of its individuals."""
    require_draws(count, rng)
    levels = occupied_levels(fitness, eps)
    draw = level_sampler(levels.values, levels.eps)
    return [rng.choice(levels.members[draw(rng)]) for _ in range(count)]


def level_sampler(values: Sequence[Fraction], eps: Fraction) -> LevelSampler:
    """Return `draw_level` for these values and this ε, as a shortcut that makes the same draws."""
    low, high = target_interval(values[0], values[-1], eps)
    return remembering_sampler(values, low, high)
