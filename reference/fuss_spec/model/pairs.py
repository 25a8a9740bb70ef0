"""Two parents for recombination: independent, dependent or correlated (§5, §6)."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import groupby
from random import Random
from typing import Literal, TypeAlias, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.level_pair_sampler import draw_level_pair
from fuss_spec.model.level_pair_table import p_by_runs
from fuss_spec.model.levels import (
    Levels,
    grid_point,
    grid_size_of,
    members_of,
    nearest_levels,
    occupied_levels,
)
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import Number, brief, require_at_most, require_draws
from fuss_spec.model.selection import Nearest, draw_level, level_shares, nearest_along

Scheme: TypeAlias = Literal["independent", "dependent", "correlated"]
Probability: TypeAlias = Fraction | LogValue
Table: TypeAlias = Sequence[Sequence[Probability]]
# A pool holds the individuals nearest to some target. A parent is uniform within its pool.
Pool: TypeAlias = list[int]

SCHEMES: tuple[Scheme, ...] = get_args(Scheme)
MAX_TABLE_INDIVIDUALS = 1_000
MAX_TABLE_GRID = 5_000


def require_scheme(scheme: str) -> None:
    """Refuse a name that is not one of the three schemes."""
    if scheme not in SCHEMES:
        raise FussError(f"scheme is not one of {', '.join(SCHEMES)}: {brief(scheme)}")


def independent_share(first: Fraction, second: Fraction) -> Fraction:
    """Two targets: the probability of two levels with these shares."""
    return first * second


def dependent_share(share: Fraction, same_level: bool) -> Fraction:
    """One target serves both parents."""
    return share if same_level else Fraction(0)


def grid_pool(levels: Levels, k: int) -> Pool:
    """The individuals nearest to grid point k, from both sides together."""
    point = grid_point(levels.values[0], levels.eps, k)
    return members_of(levels, nearest_levels(levels.values, point))


def correlated_pools(levels: Levels) -> tuple[list[Pool], Table]:
    """p, summed over each run of grid points that have the same pool."""
    n = grid_size_of(levels)
    require_at_most(n, MAX_TABLE_GRID, "grid points for an exact pair table")
    runs = [list(run) for _, run in groupby(range(n), key=partial(grid_pool, levels))]
    return [grid_pool(levels, run[0]) for run in runs], p_by_runs(n, runs)


def pool_pairs(levels: Levels, scheme: Scheme) -> tuple[list[Pool], Table]:
    """The pools, and the probability of each ordered pair of them."""
    if scheme == "correlated":
        return correlated_pools(levels)
    shares = level_shares(levels.values, levels.eps)
    if scheme == "independent":
        return levels.members, [[independent_share(a, b) for b in shares] for a in shares]
    each = range(len(shares))
    return levels.members, [[dependent_share(shares[a], a == b) for b in each] for a in each]


def pair_probabilities(
    fitness: Iterable[Number], *, eps: Number, scheme: Scheme
) -> list[list[Probability]]:
    """The probability of each ordered pair: `LogValue`s if correlated, else `Fraction`s."""
    require_scheme(scheme)
    levels = occupied_levels(fitness, eps)
    require_at_most(levels.size, MAX_TABLE_INDIVIDUALS, "individuals for an exact pair table")
    pools, joint = pool_pairs(levels, scheme)
    each = range(len(pools))
    per_pair = [[joint[a][b] / (len(pools[a]) * len(pools[b])) for b in each] for a in each]
    pools_of = [[a for a in each if individual in pools[a]] for individual in range(levels.size)]
    # An individual that is nearest to no grid point keeps this zero, of the scheme's own type.
    zero = joint[0][0] * 0
    return [
        [sum([per_pair[a][b] for a in first for b in second], zero) for second in pools_of]
        for first in pools_of
    ]


def draw_by_targets(
    levels: Levels, nearest: Nearest, scheme: Scheme, rng: Random
) -> tuple[int, int]:
    """An independent pair, from two targets, or a dependent one, from one."""
    first = draw_level(nearest, rng)
    second = draw_level(nearest, rng) if scheme == "independent" else first
    return rng.choice(levels.members[first]), rng.choice(levels.members[second])


def draw_correlated(n: int, pool_at: Callable[[int], Pool], rng: Random) -> tuple[int, int]:
    """A correlated pair, from two of the n grid points."""
    i, j = draw_level_pair(n, rng)
    return rng.choice(pool_at(i)), rng.choice(pool_at(j))


def sample_pairs(
    fitness: Iterable[Number], count: int, *, eps: Number, scheme: Scheme, rng: Random
) -> list[tuple[int, int]]:
    """`count` independent pairs: two pools by the scheme, then a parent from each."""
    require_scheme(scheme)
    require_draws(count, rng)
    levels = occupied_levels(fitness, eps)
    if scheme == "correlated":
        n, pool_at = grid_size_of(levels), cache(partial(grid_pool, levels))
        return [draw_correlated(n, pool_at, rng) for _ in range(count)]
    nearest = nearest_along(levels.values, levels.eps)
    return [draw_by_targets(levels, nearest, scheme, rng) for _ in range(count)]
