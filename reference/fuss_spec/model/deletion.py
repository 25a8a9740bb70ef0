"""Deletion "from the most occupied fitness levels", for when memory is short (§2).

Individuals are counted in bins of width ε, so that close values make one crowd. With ε = 0, each
level is a bin of its own.
"""

from collections.abc import Iterable
from fractions import Fraction
from math import ceil
from random import Random

from fuss_spec.model.grouping import group_equals
from fuss_spec.model.levels import Levels, members_of, occupied_levels
from fuss_spec.model.numbers import Number, require_draws


def deletion_bin(value: Fraction, lowest: Fraction, eps: Fraction) -> Fraction:
    """Return the centre lowest + kε that is nearest to `value`, or the lower one on a tie."""
    if eps == 0:
        return value
    return lowest + eps * ceil((value - lowest) / eps - Fraction(1, 2))


def most_crowded(levels: Levels) -> list[int]:
    """Return the individuals of all the bins that hold the most."""
    bins = [deletion_bin(value, levels.values[0], levels.eps) for value in levels.values]
    crowds = [members_of(levels, together) for together in group_equals(bins)]
    most = max(map(len, crowds))
    return [individual for crowd in crowds if len(crowd) == most for individual in crowd]


def deletion_probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Return each individual's probability of being the next one deleted, in input order."""
    levels = occupied_levels(fitness, eps)
    crowded = most_crowded(levels)
    at_risk = set(crowded)
    each = Fraction(1, len(crowded))
    return [each if individual in at_risk else Fraction(0) for individual in range(levels.size)]


def sample_deletions(
    fitness: Iterable[Number], count: int, *, eps: Number, rng: Random
) -> list[int]:
    """Return `count` independent choices of whom to delete, each from the whole population."""
    require_draws(count, rng)
    crowded = most_crowded(occupied_levels(fitness, eps))
    return [rng.choice(crowded) for _ in range(count)]
