"""One level of an arbitrary population, in a form that the model's `level_shares` accepts.

A share depends only on its level's two neighbours and on the two ends, so at most five values
stand for a population of any size.
"""

from typing import NamedTuple

from sympy import Expr

from fuss_spec.model.levels import grid_point, grid_size
from fuss_spec.model.selection import level_shares
from proofs.domains import natural, nonnegative, positive, real


class Level(NamedTuple):
    """A value between [min, neighbour] and [neighbour, max]. At an end, that side is empty."""

    below: list[Expr]
    value: Expr
    above: list[Expr]

    def ends(self) -> tuple[Expr, Expr]:
        """min and max."""
        return [*self.below, self.value][0], [self.value, *self.above][-1]

    def share(self, eps: Expr) -> Expr:
        """The probability that the model selects this level."""
        return level_shares([*self.below, self.value, *self.above], eps)[len(self.below)]


def bottom_inner_top(values: list[Expr]) -> list[Level]:
    """The three places of a level, from values lowest ≤ below < value < above ≤ highest."""
    below, value, above = values[:2], values[2], values[3:]
    return [Level([], value, above), Level(below, value, above), Level(below, value, [])]


def any_level() -> list[Level]:
    """Cases that cover every level of every population with two or more levels."""
    value = real("value")
    below, above = value - positive("gap_below"), value + positive("gap_above")
    lowest, highest = below - nonnegative("rest_below"), above + nonnegative("rest_above")
    return bottom_inner_top([lowest, below, value, above, highest])


def any_grid_level(eps: Expr, *, gaps: bool) -> list[tuple[Level, Expr]]:
    """The same on a grid, with its number of points. Without `gaps`, every point is occupied."""
    below = natural("rest_below")
    value = below + 1 + (natural("empty_below") if gaps else 0)
    above = value + 1 + (natural("empty_above") if gaps else 0)
    origin, points = real("origin"), (0, below, value, above, above + natural("rest_above"))
    levels = bottom_inner_top([grid_point(origin, eps, k) for k in points])
    return [(level, grid_size(*level.ends(), eps)) for level in levels]
