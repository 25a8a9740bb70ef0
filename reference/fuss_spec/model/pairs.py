"""Two parents for recombination: independent, dependent or correlated (§5, §6)."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, groupby, product
from random import Random
from typing import Literal, TypeAlias, get_args

from fuss_spec.model.errors import FussError
from fuss_spec.model.level_pair_sampler import draw_level_pair
from fuss_spec.model.level_pairs import p_tilde
from fuss_spec.model.levels import (
    Levels,
    grid_point,
    grid_size_of,
    nearest_levels,
    occupied_levels,
)
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import Number, brief, require_at_most, require_draws
from fuss_spec.model.selection import draw_levels, level_shares
from fuss_spec.model.two_stage import uniform_share

Scheme: TypeAlias = Literal["independent", "dependent", "correlated"]
Probability: TypeAlias = Fraction | LogValue
# A pool holds the individuals nearest to some target. A parent is uniform within its pool.
Pool: TypeAlias = list[int]
PoolPair: TypeAlias = tuple[Pool, Pool]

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
    nearest = nearest_levels(levels.values, grid_point(levels.values[0], levels.eps, k))
    return [individual for level in nearest for individual in levels.members[level]]


def correlated_pools(levels: Levels) -> tuple[list[Pool], list[list[Probability]]]:
    """p, summed over each run of grid points that have the same pool.

    Between two runs p is p̃. Within one it follows from equation (2): each row sums to 1/n.
    """
    n = grid_size_of(levels)
    require_at_most(n, MAX_TABLE_GRID, "grid points for an exact pair table")
    runs = [list(run) for _, run in groupby(range(n), partial(grid_pool, levels))]
    at_distance = cache(partial(p_tilde, n, 0))
    zero = LogValue(Fraction(0), Fraction(0), n)
    joint: list[list[Probability]] = [[zero] * len(runs) for _ in runs]
    for a, b in combinations(range(len(runs)), 2):
        distances = Counter(j - i for i, j in product(runs[a], runs[b]))
        terms = (at_distance(distance) * times for distance, times in distances.items())
        joint[a][b] = joint[b][a] = sum(terms, zero)
    for a, run in enumerate(runs):
        joint[a][a] = len(run) * uniform_share(n) - sum(joint[a], zero)
    return [grid_pool(levels, run[0]) for run in runs], joint


def pool_pairs(levels: Levels, scheme: Scheme) -> tuple[list[Pool], list[list[Probability]]]:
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
    # An individual that is nearest to no grid point keeps this zero, of the scheme's own type.
    table = [[joint[0][0] * 0] * levels.size for _ in range(levels.size)]
    for (a, first), (b, second) in product(enumerate(pools), repeat=2):
        each = joint[a][b] / (len(first) * len(second))
        for i, j in product(first, second):
            table[i][j] += each
    return table


def draw_pools(levels: Levels, scheme: Scheme, count: int, rng: Random) -> Iterator[PoolPair]:
    """The pools of the two parents, `count` times."""
    if scheme == "correlated":
        n = grid_size_of(levels)
        pool_at = cache(partial(grid_pool, levels))
        for _ in range(count):
            i, j = draw_level_pair(n, rng)
            yield pool_at(i), pool_at(j)
    else:
        targets = draw_levels(levels.values, levels.eps, rng)
        for _ in range(count):
            first = next(targets)
            second = next(targets) if scheme == "independent" else first
            yield levels.members[first], levels.members[second]


def sample_pairs(
    fitness: Iterable[Number], count: int, *, eps: Number, scheme: Scheme, rng: Random
) -> list[tuple[int, int]]:
    """`count` independent pairs: two pools by the scheme, then a parent from each."""
    require_scheme(scheme)
    require_draws(count, rng)
    pools = draw_pools(occupied_levels(fitness, eps), scheme, count, rng)
    return [(rng.choice(first), rng.choice(second)) for first, second in pools]
