"""Equally spaced points, exactly, in integer arithmetic, which is much quicker than `Fraction`."""

from dataclasses import dataclass
from fractions import Fraction
from math import inf, lcm, nextafter
from sys import float_info
from typing import Self

from fuss_spec.fast.reading import Value
from fuss_spec.model.levels import Levels, effective_scale, whole_grid_size
from fuss_spec.model.numbers import Epsilon


@dataclass(frozen=True, slots=True)
class Grid:
    """Point k is (start + k·step)/denominator."""

    start: int
    step: int
    denominator: int

    @classmethod
    def through(cls, start: Fraction, step: Fraction) -> Self:
        """The points start + k·step."""
        denominator = lcm(start.denominator, step.denominator)
        return cls(int(start * denominator), int(step * denominator), denominator)

    def first_from(self, value: Value) -> int:
        """The number of the first point that is ≥ `value`."""
        top, bottom = value.as_integer_ratio()
        return -((self.start * bottom - top * self.denominator) // (self.step * bottom))

    def side(self, k: int, below: Value, above: Value) -> int:
        """Negative if point k is nearer to `below`, positive if to `above`, and 0 on a tie."""
        (a, b), (c, d) = below.as_integer_ratio(), above.as_integer_ratio()
        return 2 * (self.start + k * self.step) * b * d - (a * d + c * b) * self.denominator

    def search_key(self, k: int, among_floats: bool) -> Value:
        """Point k. Among floats, the last float ≤ it, which splits them at the same place."""
        point = self.start + k * self.step
        if not among_floats:
            return Fraction(point, self.denominator)
        try:
            rounded = point / self.denominator
        except OverflowError:
            return float_info.max if point > 0 else -inf
        top, bottom = rounded.as_integer_ratio()
        return rounded if top * self.denominator <= point * bottom else nextafter(rounded, -inf)


def scale(lowest: Value, highest: Value, size: int, eps: Epsilon) -> Fraction:
    """ε as a number, for a population of this range and size."""
    if isinstance(eps, str):
        return effective_scale(Fraction(lowest), Fraction(highest), size)
    return eps


def pair_grid(lowest: Value, highest: Value, size: int, eps: Epsilon) -> tuple[Grid, int]:
    """The grid of correlated pairs and its number of points, or the model's `GridError`."""
    step = scale(lowest, highest, size, eps)
    ends = Levels([Fraction(lowest), Fraction(highest)], members=[], size=size, eps=step)
    return Grid.through(ends.values[0], step), whole_grid_size(ends)
