"""A population by fitness level, its scale ε and its grid (§2, §5, §6).

A level is a fitness value that some individual has. A grid point is one of min, min + ε, …, max,
whether anybody has that fitness or not. Both are numbered from 0, in rising order.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from fuss_spec.model.errors import GridError
from fuss_spec.model.grouping import group_equals
from fuss_spec.model.numbers import (
    MAX_INDIVIDUALS,
    Epsilon,
    Number,
    brief,
    exact_epsilon,
    exact_fitness,
    require_at_most,
)


@dataclass(frozen=True)
class Levels:
    """The levels in rising order, the individuals on each, |P|, and ε as a number."""

    values: list[Fraction]
    members: list[list[int]]
    size: int
    eps: Fraction


def occupied_levels(fitness: Iterable[Number], eps: Number) -> Levels:
    """Return the population with its individuals grouped by fitness."""
    scale = exact_epsilon(eps)
    value_of = exact_fitness(fitness)
    size = len(value_of)
    members = group_equals(value_of)
    values = [value_of[equals[0]] for equals in members]
    return Levels(values, members, size, scale_of(scale, values[0], values[-1], size))


def members_of(levels: Levels, chosen: Iterable[int]) -> list[int]:
    """Return the individuals of the chosen levels together."""
    return [individual for level in chosen for individual in levels.members[level]]


def scale_of(eps: Epsilon, lowest: Fraction, highest: Fraction, size: int) -> Fraction:
    """Return ε as a number, for a population of this range and size."""
    return effective_scale(lowest, highest, size) if eps == "auto" else eps


def effective_scale(lowest: Fraction, highest: Fraction, size: int) -> Fraction:
    """Return ε̂, the mean distance between neighbouring individuals (§6)."""
    if size == 1:
        return Fraction(0)
    return (highest - lowest) / (size - 1)


def nearest_levels(values: Sequence[Fraction], target: Fraction) -> tuple[int, ...]:
    """Return which of the rising `values` are nearest to `target`: one, or two on a tie."""
    above = bisect_left(values, target)
    neighbours = [k for k in (above - 1, above) if 0 <= k < len(values)]
    distance = {k: abs(values[k] - target) for k in neighbours}
    least = min(distance.values())
    return tuple(k for k in distance if distance[k] == least)


def grid_size(lowest: Fraction, highest: Fraction, eps: Fraction) -> Fraction:
    """Return |F_t|, the number of points from `lowest` to `highest` in steps of ε (§5)."""
    return (highest - lowest) / eps + 1


def whole_grid_size(lowest: Fraction, highest: Fraction, eps: Fraction) -> int:
    """Return |F_t| as a whole number. Refuse an ε whose steps do not end on `highest`."""
    if lowest == highest:
        return 1
    if eps == 0:
        raise GridError("eps = 0 gives no grid; use a positive eps, or auto")
    size = grid_size(lowest, highest, eps)
    if size != floor(size):
        raise GridError(
            f"max - min = {brief(highest - lowest)} is no whole multiple of eps = {brief(eps)}; "
            "use one that divides it, or auto (a float such as 0.1 is inexact, but '0.1' is exact)"
        )
    return floor(size)


def grid_size_of(levels: Levels) -> int:
    """Return |F_t| for a population's own range and ε."""
    return whole_grid_size(levels.values[0], levels.values[-1], levels.eps)


def grid_point(lowest: Fraction, eps: Fraction, k: int) -> Fraction:
    """Return point k of the grid, counted from 0."""
    return lowest + k * eps


def grid(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Return F_t = {min, min + ε, …, max} (§5), or F̂_t for `eps="auto"` (§6)."""
    levels = occupied_levels(fitness, eps)
    size = grid_size_of(levels)
    require_at_most(size, MAX_INDIVIDUALS, "grid points")
    return [grid_point(levels.values[0], levels.eps, k) for k in range(size)]


def individual_probability(share: Fraction, occupation: int) -> Fraction:
    """Return one individual's part of its level's share, which is split evenly (§2, §3)."""
    return share / occupation


def split_shares(levels: Levels, shares: Iterable[Fraction]) -> list[Fraction]:
    """Return each individual's probability, in input order, from each level's share."""
    probability = {
        individual: individual_probability(share, len(members))
        for members, share in zip(levels.members, shares, strict=True)
        for individual in members
    }
    return [probability[individual] for individual in range(levels.size)]
