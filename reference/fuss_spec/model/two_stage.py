"""FUSS where every grid point is occupied: a level, then one of its members (§2)."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from fuss_spec.model.errors import EmptyLevelError, FussError, GridError
from fuss_spec.model.levels import (
    Levels,
    grid_point,
    grid_size_of,
    occupied_levels,
    split_shares,
)
from fuss_spec.model.numbers import Number, brief, require_draws


def discrete_levels(fitness: Iterable[Number], eps: Number) -> Levels:
    """Return the levels, which must be all of the grid F = {min, min + ε, …, max}."""
    levels = occupied_levels(fitness, eps)
    grid_size_of(levels)  # Raises if there is no F.
    for k in range(len(levels.values)):
        if levels.values[k] != grid_point(levels.values[0], levels.eps, k):
            raise _missed_point(levels, k)
    return levels


def _missed_point(levels: Levels, k: int) -> FussError:
    """Return the error that says why level k is not on point k of the grid."""
    value = levels.values[k]
    point = grid_point(levels.values[0], levels.eps, k)
    if (value - point) % levels.eps:
        position = levels.members[k][0]
        return GridError(f"fitness at position {position} is between grid points: {brief(value)}")
    return EmptyLevelError(f"grid point {brief(point)} is empty; the interval rule allows gaps")


def uniform_share(n: int) -> Fraction:
    """Return the probability of each of n levels."""
    return Fraction(1) / n


def two_stage_probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Return each individual's probability under two-stage selection, in input order."""
    levels = discrete_levels(fitness, eps)
    share = uniform_share(len(levels.values))
    return split_shares(levels, [share for _ in levels.values])


def sample_two_stage(
    fitness: Iterable[Number], count: int, *, eps: Number, rng: Random
) -> list[int]:
    """Return `count` independent draws: a uniform level, then a uniform one of its members."""
    require_draws(count, rng)
    levels = discrete_levels(fitness, eps)
    return [rng.choice(rng.choice(levels.members)) for _ in range(count)]
