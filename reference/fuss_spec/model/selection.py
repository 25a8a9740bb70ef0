"""FUSS on any population: a uniform target, then the individual nearest to it (§2, §6)."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from random import Random
from typing import TypeAlias

from fuss_spec.model.levels import nearest_levels, occupied_levels, split_shares
from fuss_spec.model.numbers import Number, require_draws
from fuss_spec.model.randomness import narrowed

# From k and m to the levels that are nearest to the target k/m of the way along the interval.
Nearest: TypeAlias = Callable[[int, int], tuple[int, ...]]
REMEMBERED_TARGETS = 4096


def target_interval(
    lowest: Fraction, highest: Fraction, eps: Fraction
) -> tuple[Fraction, Fraction]:
    """The interval that the target is drawn from."""
    return lowest - eps / 2, highest + eps / 2


def midpoint(below: Fraction, above: Fraction) -> Fraction:
    """Where the nearest level changes from one neighbour to the other."""
    return (below + above) / 2


def cell_share(left: Fraction, right: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """The probability that a uniform target from [low, high] lies in [left, right]."""
    return (right - left) / (high - low)


def level_shares(values: Sequence[Fraction], eps: Fraction) -> list[Fraction]:
    """For each of the rising `values`, the probability that it is nearest to the target."""
    if len(values) == 1:
        return [Fraction(1)]
    low, high = target_interval(values[0], values[-1], eps)
    edges = [low, *(midpoint(below, above) for below, above in pairwise(values)), high]
    return [cell_share(left, right, low, high) for left, right in pairwise(edges)]


def probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Each individual's probability of being selected, in input order."""
    levels = occupied_levels(fitness, eps)
    return split_shares(levels, level_shares(levels.values, levels.eps))


def nearest_along(values: Sequence[Fraction], eps: Fraction) -> Nearest:
    """The nearest levels along the interval. Most draws ask about the same few targets."""
    low, high = target_interval(values[0], values[-1], eps)
    return lru_cache(REMEMBERED_TARGETS)(partial(_nearest_at, values, low, high))


def _nearest_at(
    values: Sequence[Fraction], low: Fraction, high: Fraction, k: int, m: int
) -> tuple[int, ...]:
    return nearest_levels(values, low + Fraction(k, m) * (high - low))


def draw_level(nearest: Nearest, rng: Random) -> int:
    """The level nearest to a uniform target, which is narrowed down until that level is certain."""
    k, m = 0, 1
    while True:
        k, m = narrowed(k, m, rng)
        if nearest(k, m) == nearest(k + 1, m):
            return nearest(k, m)[0]


def sample(fitness: Iterable[Number], count: int, *, eps: Number, rng: Random) -> list[int]:
    """`count` independent draws: a uniform target, then one of the nearest individuals."""
    require_draws(count, rng)
    levels = occupied_levels(fitness, eps)
    nearest = nearest_along(levels.values, levels.eps)
    return [rng.choice(levels.members[draw_level(nearest, rng)]) for _ in range(count)]
