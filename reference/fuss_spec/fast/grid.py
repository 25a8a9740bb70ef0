"""Equally spaced points, exactly, in integer arithmetic, which is much quicker than `Fraction`."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import inf, lcm, nextafter
from sys import float_info
from typing import Self, TypeAlias

from fuss_spec.fast.reading import Value
from fuss_spec.model.levels import scale_of, whole_grid_size
from fuss_spec.model.numbers import Epsilon
from fuss_spec.model.selection import target_interval

# A population's lowest and highest value, its size and its ε.
Extent: TypeAlias = tuple[Value, Value, int, Epsilon]

TARGETS = 2**64


@dataclass(frozen=True, slots=True)
class Grid:
    """Point k is (start + k·step)/denominator. An endless grid has no number of `points`."""

    start: int
    step: int
    denominator: int
    points: int

    @classmethod
    def through(cls, start: Fraction, step: Fraction, points: int = 0) -> Self:
        """Return the grid of the points start + k·step."""
        denominator = lcm(start.denominator, step.denominator)
        return cls(int(start * denominator), int(step * denominator), denominator, points)

    def first_from(self, value: Value) -> int:
        """Return the number of the first point that is ≥ `value`."""
        top, bottom = value.as_integer_ratio()
        # Both are multiplied by the two denominators.
        distance = top * self.denominator - self.start * bottom
        step = self.step * bottom
        return -(-distance // step)  # Rounded up.

    def side(self, k: int, below: Value, above: Value) -> int:
        """Return a number < 0 if point k is nearer to `below`, > 0 if to `above`, and else 0."""
        below_top, below_bottom = below.as_integer_ratio()
        above_top, above_bottom = above.as_integer_ratio()
        # Both are multiplied by 2 and by the three denominators.
        point = 2 * (self.start + k * self.step) * below_bottom * above_bottom
        midpoint = (below_top * above_bottom + above_top * below_bottom) * self.denominator
        return point - midpoint

    def key(self, k: int, among_floats: bool) -> Value:
        """Return point k as a key to search sorted values by.

        Among floats, the key is the last float ≤ the point. It splits them alike, and is quicker.
        """
        point = self.start + k * self.step
        if not among_floats:
            return Fraction(point, self.denominator)
        try:
            rounded = point / self.denominator
        except OverflowError:
            return float_info.max if point > 0 else -inf
        top, bottom = rounded.as_integer_ratio()
        was_rounded_up = top * self.denominator > point * bottom
        return nextafter(rounded, -inf) if was_rounded_up else rounded


class LatestGrid:
    """Makes a grid, and keeps it for as long as the population keeps its extent.

    Unlike `lru_cache` it is copied and pickled with its owner, and hashes no `Fraction`.
    """

    def __init__(self, make: Callable[[Extent], Grid]) -> None:
        self._make = make
        self._latest: tuple[Extent, Grid] | None = None

    def __call__(self, extent: Extent) -> Grid:
        if self._latest is None or self._latest[0] != extent:
            self._latest = extent, self._make(extent)
        return self._latest[1]


def exact_range(extent: Extent) -> tuple[Fraction, Fraction, Fraction]:
    """Return the lowest value, the highest, and ε as a number."""
    lowest, highest, size, eps = extent
    low = Fraction(lowest)
    high = Fraction(highest)
    return low, high, scale_of(eps, low, high, size)


def target_grid(extent: Extent) -> Grid:
    """Return the targets of an exact draw: the middles of 2^64 equal parts of the interval."""
    low, high = target_interval(*exact_range(extent))
    step = (high - low) / TARGETS
    return Grid.through(low + step / 2, step, TARGETS)


def pair_grid(extent: Extent) -> Grid:
    """Return the grid of correlated pairs, or raise the model's `GridError`."""
    lowest, highest, eps = exact_range(extent)
    return Grid.through(lowest, eps, whole_grid_size(lowest, highest, eps))


def deletion_edges(extent: Extent) -> Grid:
    """Return the edges between deletion's bins. They stay the same if the minimum moves by kε."""
    lowest, _, eps = exact_range(extent)
    return Grid.through((lowest + eps / 2) % eps, eps)
