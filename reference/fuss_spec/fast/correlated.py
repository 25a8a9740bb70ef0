"""Correlated pairs for a batch: two grid points without a table, and who is nearest to each."""

from math import frexp, log

import numpy as np
from numpy.typing import NDArray

from fuss_spec.fast.grid import Grid
from fuss_spec.fast.reading import Floats, Indices
from fuss_spec.fast.sorted_levels import CHUNK, SortedLevels

# Up to here, floats place a midpoint on the grid to within a small part of a step.
MAX_FLOAT_GRID = 2**44
# A bound on that error, for each point of the grid: five roundings of 2^-53 each, and some spare.
ROUNDING = 2.0**-50


def draw_point_pairs(n: int, count: int, rng: np.random.Generator) -> Floats:
    """Return `count` rows (i, j) of grid points, as whole floats, with probability p(f_i, f_j).

    ln x is uniform on [0, ln n], and d = ⌈x⌉ is kept if ln x is within 1/d of ln d, which happens
    with probability 1/(d ln n). The step is d − 1, up or down. All else goes to the diagonal.
    """
    first = rng.integers(n, size=count).astype(np.float64)
    signed_log_x = rng.uniform(-log(n), log(n), count)
    log_x = np.abs(signed_log_x)
    d = np.ceil(np.exp(log_x))
    second = first + np.copysign(d - 1, signed_log_x)
    is_kept = (np.log(d) - log_x) * d <= 1
    is_on_grid = (second >= 0) & (second < n)
    return np.column_stack((first, np.where(is_kept & is_on_grid, second, first)))


def midpoints_on_grid(by_level: SortedLevels, grid: Grid) -> Floats:
    """Return the midpoints between levels, in grid steps from the minimum.

    They are rounded, but each is on its true side of every grid point. One is a whole number only
    if it is exactly on that grid point, which two levels then share.
    """
    midpoints = by_level.midpoints()
    midpoints *= grid.points - 1
    error = ROUNDING * grid.points
    close = np.flatnonzero(np.abs(midpoints - np.rint(midpoints)) <= error)
    # Any other midpoint is further from a grid point than this, so the order is kept.
    nudge = error / 2
    for start in range(0, len(close), CHUNK):
        gaps = close[start : start + CHUNK]
        points = np.rint(midpoints[gaps])
        midpoints[gaps] = points - nudge * _sides(by_level.values, gaps, points, grid)
    return midpoints


def _sides(values: Floats, gaps: Indices, points: Floats, grid: Grid) -> Floats:
    """Return the sign of `grid.side` for grid points that are within rounding of a midpoint.

    Gap k lies between `values[k]` and `values[k + 1]`. Most values become 64-bit integers when they
    are scaled by one power of two, and are compared at once. The rest go to `grid.side` one by one.
    """
    below = values[gaps]
    above = values[gaps + 1]
    _, exponent = frexp(max(-values[0], values[-1]))
    shift = 62 - exponent
    (lowest, highest), ends_are_exact = _scale_to_integers(values[[0, -1]], shift)
    low, low_is_exact = _scale_to_integers(below, shift)
    high, high_is_exact = _scale_to_integers(above, shift)
    # The products wrap around. Their difference is below 2^63, so it comes out right.
    to_point = points.astype(np.int64) * 2 * (highest - lowest)
    to_midpoint = ((low - lowest) + (high - lowest)) * (grid.points - 1)
    sides: Floats = np.sign(to_point - to_midpoint).astype(np.float64)
    is_exact = low_is_exact & high_is_exact & ends_are_exact.all()
    for at in np.flatnonzero(~is_exact):
        side = grid.side(int(points[at]), below.item(at), above.item(at))
        sides[at] = max(-1, min(side, 1))
    return sides


def _scale_to_integers(values: Floats, shift: int) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Return the values times 2^shift as integers, and for which of them that is exact."""
    whole = np.ldexp(values, shift).astype(np.int64)
    return whole, np.ldexp(whole, -shift) == values
