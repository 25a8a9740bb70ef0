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
    """Rows (i, j) with probability p(f_i, f_j), as whole floats.

    ln x is uniform on [0, ln n], and d = ⌈x⌉ is kept if ln x is within 1/d of ln d, which happens
    with probability 1/(d ln n). The step is d − 1, up or down. All else goes to the diagonal.
    """
    first = rng.integers(n, size=count).astype(np.float64)
    signed = rng.uniform(-log(n), log(n), count)
    log_x = np.abs(signed)
    d = np.ceil(np.exp(log_x))
    step = np.copysign(d - 1, signed)
    second = first + step
    step *= ((np.log(d) - log_x) * d <= 1) & (second >= 0) & (second < n)
    return np.column_stack((first, first + step))


def midpoints_on_grid(by_level: SortedLevels, grid: Grid) -> Floats:
    """The midpoints between levels, in grid steps, each on its true side of every grid point.

    One is a whole number only if it is exactly on that point, which two levels then share.
    """
    midpoints = by_level.midpoints()
    midpoints *= grid.points - 1
    close = np.flatnonzero(np.abs(midpoints - np.rint(midpoints)) <= ROUNDING * grid.points)
    # Any other midpoint is further from a point than this, so the order is kept.
    nudge = ROUNDING * grid.points / 2
    for start in range(0, len(close), CHUNK):
        gaps = close[start : start + CHUNK]
        points = np.rint(midpoints[gaps])
        midpoints[gaps] = points - nudge * _sides(by_level.values, gaps, points, grid)
    return midpoints


def _sides(values: Floats, gaps: Indices, points: Floats, grid: Grid) -> Floats:
    """The sign of `grid.side` for points within rounding of the middles of these gaps."""
    below, above = values[gaps], values[gaps + 1]
    shift = 62 - frexp(max(-values[0], values[-1]))[1]
    (lowest, highest), whole_ends = _scaled(values[[0, -1]], shift)
    (low, whole_low), (high, whole_high) = _scaled(below, shift), _scaled(above, shift)
    # The products wrap around. Their difference is below 2^63, so it comes out right.
    to_point = points.astype(np.int64) * 2 * (highest - lowest)
    to_midpoint = ((low - lowest) + (high - lowest)) * (grid.points - 1)
    sides: Floats = np.sign(to_point - to_midpoint).astype(np.float64)
    for at in np.flatnonzero(~(whole_low & whole_high & whole_ends.all())):
        side = grid.side(int(points[at]), below.item(at), above.item(at))
        sides[at] = (side > 0) - (side < 0)
    return sides


def _scaled(values: Floats, shift: int) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """The values times 2^shift as integers, and for which of them that is exact."""
    whole = np.ldexp(values, shift).astype(np.int64)
    return whole, np.ldexp(whole, -shift) == values
