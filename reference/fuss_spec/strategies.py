"""Hypothesis strategies for testing an implementation against the model."""

from fractions import Fraction
from typing import Any

from fuss_spec.model.numbers import require_whole

try:
    from hypothesis import strategies as st
except ModuleNotFoundError:
    raise ModuleNotFoundError(
        "fuss_spec.strategies needs Hypothesis: pip install hypothesis", name="hypothesis"
    ) from None

__all__ = ["epsilons", "populations"]

_BINARY_UNITS = [Fraction(1), Fraction(1, 2), Fraction(1, 1024), Fraction(1024)]
_EXACT_UNITS = [Fraction(1), Fraction(1, 3), Fraction(1, 10), Fraction(1, 10**30), Fraction(10**30)]
_EXACT_OFFSETS = [0, -3, Fraction(1, 7), 10**8, 10**40, -(10**400)]
# In ranges. An offset of 2^20 ranges leaves a float64 32 bits to place a point within the range.
_FLOAT_OFFSETS = [0, -1, 100, 2**20, -(2**20)]


def populations(
    *, min_size: int = 1, max_size: int = 12, floats: bool = False
) -> st.SearchStrategy[list[Any]]:
    """Unsorted fitness lists, rich in ties, gaps, negatives, one or two levels, and huge offsets.

    The values are `Fraction`s, some far beyond a float. With `floats=True` they are floats on which
    sound float64 arithmetic finds each selection probability to about 1e-9.
    """
    require_whole(max_size, "max_size", 1)
    require_whole(min_size, "min_size", 1, max_size)
    shapes = _shapes(min_size, max_size)
    if floats:
        units, offsets = st.sampled_from(_BINARY_UNITS), st.sampled_from(_FLOAT_OFFSETS)
        return st.builds(_as_floats, shapes, units, offsets)
    units, exact_offsets = st.sampled_from(_EXACT_UNITS), st.sampled_from(_EXACT_OFFSETS)
    return st.builds(_as_fractions, shapes, units, exact_offsets)


def epsilons(*, floats: bool = False) -> st.SearchStrategy[Any]:
    """Values of ε ≥ 0, often 0 or 1: `Fraction`s, or floats to go with `populations(floats=True)`.

    For ε̂ as well, use `epsilons() | st.just("auto")`.
    """
    multiples = st.sampled_from([0, 1, 2]) | st.integers(1, 40)
    units = st.just(Fraction(1)) | st.sampled_from(_BINARY_UNITS if floats else _EXACT_UNITS)
    scales = st.builds(lambda multiple, unit: multiple * unit, multiples, units)
    return scales.map(float) if floats else scales


def _shapes(min_size: int, max_size: int) -> st.SearchStrategy[list[int]]:
    """Populations in whole numbers: crowded, spread out, or on a few levels far apart."""
    wide = st.integers(-1000, 1000)
    few_levels = st.lists(wide, min_size=2, max_size=4, unique=True).map(st.sampled_from)
    values = st.sampled_from([st.integers(0, 3), st.integers(-8, 8), wide]) | few_levels
    return values.flatmap(lambda value: st.lists(value, min_size=min_size, max_size=max_size))


def _as_fractions(shape: list[int], unit: Fraction, offset: Fraction | int) -> list[Fraction]:
    """A shape, scaled and shifted."""
    return [offset + unit * step for step in shape]


def _as_floats(shape: list[int], unit: Fraction, ranges: int) -> list[float]:
    """A shape, scaled and shifted by a multiple of its own range, with no rounding."""
    offset = ranges * unit * (max(shape) - min(shape))
    return [float(value) for value in _as_fractions(shape, unit, offset)]
