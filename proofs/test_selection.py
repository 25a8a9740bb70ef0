"""Selection is normalized, and uniform over the levels of a grid (§2, §3, §5)."""

from sympy import Expr, Rational

from fuss_spec.model.levels import individual_probability
from fuss_spec.model.pairs import dependent_share, independent_share
from fuss_spec.model.selection import level_shares
from fuss_spec.model.two_stage import uniform_share
from proofs.domains import natural, nonnegative, positive, real
from proofs.shares import Level, any_grid_level, any_level
from proofs.steps import at_most, equal, less


def test_selection_normalized() -> None:
    """The shares are positive, and telescope from the bottom level to a sum of exactly 1."""
    eps = nonnegative("eps")
    bottom, inner, top = any_level()

    def sum_up_to(level: Level, value: Expr, next_value: Expr) -> Expr:
        lowest, highest = level.ends()
        return ((value + next_value) / 2 - lowest + eps / 2) / (highest - lowest + eps)

    below, value, above = inner.below[-1], inner.value, inner.above[0]
    equal(bottom.share(eps), sum_up_to(bottom, value, above))
    equal(sum_up_to(inner, below, value) + inner.share(eps), sum_up_to(inner, value, above))
    equal(sum_up_to(top, below, value) + top.share(eps), 1)
    for level in (bottom, inner, top):
        less(0, level.share(eps))

    equal(sum(level_shares([real("only")], eps)), 1)


def test_inverse_occupation() -> None:
    """The individuals of a level add up to its share, so they too sum to 1."""
    eps, occupation = nonnegative("eps"), 1 + natural("others")
    for level in any_level():
        each = individual_probability(level.share(eps), occupation)
        equal(occupation * each, level.share(eps))
        less(0, each)


def test_interval_extends_discrete() -> None:
    """With every grid point occupied, each level has the share 1/n of two-stage selection."""
    eps = positive("eps")
    for level, n in any_grid_level(eps, gaps=False):
        equal(level.share(eps), uniform_share(n), 1 / n)
    equal(*level_shares([real("only")], eps), uniform_share(1))


def test_no_takeover() -> None:
    """No share exceeds 1/2."""
    for level in any_level():
        at_most(level.share(nonnegative("eps")), Rational(1, 2))


def test_top_level_bound() -> None:
    """Gaps only add to a share, as do grid points outside of the occupied range."""
    eps = positive("eps")
    for level, points in any_grid_level(eps, gaps=True):
        n, share = points + natural("outside"), level.share(eps)
        bound = at_most(1 / n, share)
        at_most(1 / n**2, independent_share(share, share), since=(share + 1 / n) * bound)
        at_most(1 / n, dependent_share(share, same_level=True), since=bound)
