"""One level of an arbitrary population, in a form that `level_shares` accepts.

A level's share depends only on its own value, its neighbours and the two ends, so at most five
values stand for a population of any size. tests/claims/test_links.py ties that to the model.
"""

from dataclasses import dataclass

from sympy import Expr

from fuss_spec.model.levels import effective_scale, grid_point, grid_size
from fuss_spec.model.selection import level_shares
from proofs.domains import natural, nonnegative, positive, real


@dataclass(frozen=True)
class Level:
    """An occupied level. `below` and `above` are its neighbours, or itself where it has none."""

    lowest: Expr
    below: Expr
    value: Expr
    above: Expr
    highest: Expr

    @property
    def span(self) -> Expr:
        """max − min."""
        return self.highest - self.lowest

    def grid_size(self, eps: Expr) -> Expr:
        """|F_t|, the number of grid points from the lowest level to the highest."""
        return grid_size(self.lowest, self.highest, eps)

    def effective_scale(self, size: Expr) -> Expr:
        """ε̂, if the population has `size` individuals."""
        return effective_scale(self.lowest, self.highest, size)

    def share(self, eps: Expr) -> Expr:
        """The probability that the model selects this level."""
        lower = [] if self.below == self.value else [self.lowest, self.below]
        upper = [] if self.above == self.value else [self.above, self.highest]
        return level_shares([*lower, self.value, *upper], eps)[len(lower)]


def bottom_inner_top(*values: Expr) -> tuple[Level, Level, Level]:
    """The three places of a level, given lowest ≤ below < value < above ≤ highest."""
    lowest, below, value, above, highest = values
    return (
        Level(value, value, value, above, highest),
        Level(lowest, below, value, above, highest),
        Level(lowest, below, value, value, value),
    )


def any_level() -> tuple[Level, Level, Level]:
    """Three cases that cover every level of every population with two or more levels."""
    lowest = real("lowest")
    below = lowest + nonnegative("rest_below")
    value = below + positive("gap_below")
    above = value + positive("gap_above")
    return bottom_inner_top(lowest, below, value, above, above + nonnegative("rest_above"))


def any_grid_level(eps: Expr, *, gaps: bool) -> tuple[Level, Level, Level]:
    """The same for values on a grid of step ε. Without `gaps`, every grid point is occupied."""
    below = natural("rest_below")
    value = below + 1 + (natural("empty_below") if gaps else 0)
    above = value + 1 + (natural("empty_above") if gaps else 0)
    lowest, points = real("lowest"), (0, below, value, above, above + natural("rest_above"))
    return bottom_inner_top(*(grid_point(lowest, eps, k) for k in points))
