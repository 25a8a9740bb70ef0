"""A shortcut for `selection.draw_level`, which makes the same draws from the same bytes.

It names a target by two whole numbers, as the point k/m of the way along the interval. Most draws
ask about the same few targets, so it remembers their nearest levels and computes no fraction.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from random import Random
from typing import TypeAlias

from fuss_spec.model.levels import nearest_levels
from fuss_spec.model.randomness import BYTE_VALUES, append_byte

# Each call with a generator draws one level.
LevelSampler: TypeAlias = Callable[[Random], int]

REMEMBERED_TARGETS = 4096


def remembering_sampler(values: Sequence[Fraction], low: Fraction, high: Fraction) -> LevelSampler:
    """Return a sampler of the level that is nearest to a uniform target from [low, high]."""
    nearest_at = partial(_nearest_at, values, low, high)
    remembered = lru_cache(REMEMBERED_TARGETS)(nearest_at)
    return partial(_draw_nearest, remembered)


def _nearest_at(
    values: Sequence[Fraction], low: Fraction, high: Fraction, k: int, m: int
) -> tuple[int, ...]:
    """Return the levels that are nearest to the point k/m of the way from `low` to `high`."""
    return nearest_levels(values, low + Fraction(k, m) * (high - low))


def _draw_nearest(nearest_at: Callable[[int, int], tuple[int, ...]], rng: Random) -> int:
    """Return the level nearest to a uniform target, which lies from k/m to (k + 1)/m of the way."""
    k, m = 0, 1
    while True:
        k = append_byte(k, rng)
        m = BYTE_VALUES * m
        nearest = nearest_at(k, m)
        if nearest == nearest_at(k + 1, m):
            return nearest[0]
