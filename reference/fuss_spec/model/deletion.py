"""Deletion from the most occupied levels, for when memory is short (§2)."""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil
from random import Random

from fuss_spec.model.levels import Levels, group_equals, members_of, occupied_levels
from fuss_spec.model.numbers import Number, require_draws


def deletion_level(value: Fraction, lowest: Fraction, eps: Fraction) -> Fraction:
    """The nearest point lowest + kε, the lower one on a tie. With ε = 0, the value itself."""
    if eps == 0:
        return value
    return lowest + eps * ceil((value - lowest) / eps - Fraction(1, 2))


def most_crowded(levels: Levels) -> list[int]:
    """The individuals of all the most occupied levels."""
    points = [deletion_level(value, levels.values[0], levels.eps) for value in levels.values]
    crowds = [members_of(levels, together) for together in group_equals(points)]
    most = max(map(len, crowds))
    return [individual for crowd in crowds if len(crowd) == most for individual in crowd]


def deletion_probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Each individual's probability of being the next one deleted, in input order."""
    levels = occupied_levels(fitness, eps)
    crowded = most_crowded(levels)
    at_risk, each = set(crowded), Fraction(1, len(crowded))
    return [each if individual in at_risk else Fraction(0) for individual in range(levels.size)]


def sample_deletions(
    fitness: Iterable[Number], count: int, *, eps: Number, rng: Random
) -> list[int]:
    """`count` independent choices of whom to delete, each from the whole population."""
    require_draws(count, rng)
    crowded = most_crowded(occupied_levels(fitness, eps))
    return [rng.choice(crowded) for _ in range(count)]
