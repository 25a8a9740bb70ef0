"""FUSS on equally spaced levels that are all occupied: a level, then one of its members (§2)."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from fuss_spec.model.errors import EmptyLevelError, GridError
from fuss_spec.model.levels import (
    Levels,
    grid_point,
    grid_size_of,
    occupied_levels,
    split_shares,
)
from fuss_spec.model.numbers import Number, brief, require_draws


def discrete_levels(fitness: Iterable[Number], eps: Number) -> Levels:
    """The levels F = {min, min + ε, …, max}: every value must be on one, and none be empty."""
    levels = occupied_levels(fitness, eps)
    grid_size_of(levels)  # Raises if there is no F.
    for k, (value, members) in enumerate(zip(levels.values, levels.members, strict=True)):
        point = grid_point(levels.values[0], levels.eps, k)
        if value == point:
            continue
        if (value - point) % levels.eps:
            raise GridError(f"fitness at position {members[0]} is between levels: {brief(value)}")
        raise EmptyLevelError(f"level {brief(point)} is empty; the interval rule allows gaps")
    return levels


def uniform_share(n: int) -> Fraction:
    """The probability of each of n levels."""
    return Fraction(1) / n


def two_stage_probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Each individual's probability under two-stage selection, in input order."""
    levels = discrete_levels(fitness, eps)
    n = len(levels.values)
    return split_shares(levels, [uniform_share(n)] * n)


def sample_two_stage(
    fitness: Iterable[Number], count: int, *, eps: Number, rng: Random
) -> list[int]:
    """`count` independent draws: a level uniformly, then one of its individuals uniformly."""
    require_draws(count, rng)
    levels = discrete_levels(fitness, eps)
    return [rng.choice(rng.choice(levels.members)) for _ in range(count)]
