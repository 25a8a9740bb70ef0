"""Two parents for recombination: independent, dependent or correlated (§5, §6)."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache, partial
from itertools import product
from random import Random
from typing import Literal, TypeAlias, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.level_pair_sampler import draw_level_pair
from fuss_spec.model.level_pairs import p_corrected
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
from fuss_spec.model.selection import level_sampler, level_shares
from fuss_spec.model.shortcuts.pair_table import merge_runs
from fuss_spec.model.shortcuts.targets import LevelSampler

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
    """Return the probability that two targets find two levels with these shares."""
    return first * second


def dependent_share(share: Fraction, same_level: bool) -> Fraction:
    """Return the probability of two levels if one target serves both parents."""
    return share if same_level else Fraction(0)


def grid_pool(levels: Levels, k: int) -> Pool:
    """Return the individuals nearest to grid point k, from both sides together."""
    point = grid_point(levels.values[0], levels.eps, k)
    return members_of(levels, nearest_levels(levels.values, point))


def parent_probability(pool: Pool, individual: int) -> Fraction:
    """Return the probability that a parent drawn from this pool is this individual."""
    return Fraction(1, len(pool)) if individual in pool else Fraction(0)


def correlated_probability(levels: Levels, a: int, b: int) -> Probability:
    """Return the probability that a correlated pair is (a, b): a double sum of p over the grid."""
    n = grid_size_of(levels)
    points = range(n)
    first = [parent_probability(grid_pool(levels, i), a) for i in points]
    second = [parent_probability(grid_pool(levels, j), b) for j in points]
    terms = [p_corrected(n, i, j) * first[i] * second[j] for i in points for j in points]
    return sum(terms, Fraction(0))


def pool_pairs(levels: Levels, scheme: Scheme) -> tuple[list[Pool], Table]:
    """Return the pools, and the probability of each ordered pair of them."""
    if scheme == "correlated":
        n = grid_size_of(levels)
        require_at_most(n, MAX_TABLE_GRID, "grid points for an exact pair table")
        # A shortcut, by which each pair of individuals gets its `correlated_probability`.
        return merge_runs([grid_pool(levels, k) for k in range(n)])
    shares = level_shares(levels.values, levels.eps)
    if scheme == "independent":
        return levels.members, [[independent_share(a, b) for b in shares] for a in shares]
    each = range(len(shares))
    return levels.members, [[dependent_share(shares[i], i == j) for j in each] for i in each]


def pair_probabilities(
    fitness: Iterable[Number], *, eps: Number, scheme: Scheme
) -> list[list[Probability]]:
    """Return each ordered pair's probability: a `LogValue` if correlated, else a `Fraction`."""
    require_scheme(scheme)
    levels = occupied_levels(fitness, eps)
    require_at_most(levels.size, MAX_TABLE_INDIVIDUALS, "individuals for an exact pair table")
    pools, joint = pool_pairs(levels, scheme)
    # An individual that is nearest to no grid point keeps this zero, of the scheme's own type.
    zero = joint[0][0] * 0
    table = [[zero] * levels.size for _ in range(levels.size)]
    for (i, first), (j, second) in product(enumerate(pools), repeat=2):
        each = joint[i][j] / (len(first) * len(second))
        for a, b in product(first, second):
            table[a][b] += each
    return table


def draw_by_targets(
    levels: Levels, draw_level: LevelSampler, scheme: Scheme, rng: Random
) -> tuple[int, int]:
    """Return an independent pair, from two targets, or a dependent pair, from one."""
    first = draw_level(rng)
    second = draw_level(rng) if scheme == "independent" else first
    return rng.choice(levels.members[first]), rng.choice(levels.members[second])


def draw_correlated(n: int, pool_at: Callable[[int], Pool], rng: Random) -> tuple[int, int]:
    """Return a correlated pair: two of the n grid points by p, then a parent nearest to each."""
    i, j = draw_level_pair(n, rng)
    return rng.choice(pool_at(i)), rng.choice(pool_at(j))


def sample_pairs(
    fitness: Iterable[Number], count: int, *, eps: Number, scheme: Scheme, rng: Random
) -> list[tuple[int, int]]:
    """Return `count` independent pairs: two pools by the scheme, then a parent from each."""
    require_scheme(scheme)
    require_draws(count, rng)
    levels = occupied_levels(fitness, eps)
    if scheme == "correlated":
        n = grid_size_of(levels)
        pool_at = pool_finder(levels)
        return [draw_correlated(n, pool_at, rng) for _ in range(count)]
    draw_level = level_sampler(levels.values, levels.eps)
    return [draw_by_targets(levels, draw_level, scheme, rng) for _ in range(count)]


def pool_finder(levels: Levels) -> Callable[[int], Pool]:
    """Return `grid_pool` for this population, as a function that remembers its answers."""
    return cache(partial(grid_pool, levels))
