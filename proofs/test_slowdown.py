"""How much slower FUSS can be than always selecting the best (§5, §6)."""

from sympy import Expr, Rational, S, harmonic, log

from fuss_spec.model.pairs import dependent_share, independent_share
from fuss_spec.model.selection import level_shares
from proofs.domains import natural, nonnegative, positive, real
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.shares import Level, any_grid_level
from proofs.steps import at_most, by_induction, equal, less, rejected, total

HALF = Rational(1, 2)


def test_top_level_bound() -> None:
    """On a grid of n points, with or without gaps, the top level has a share of at least 1/n."""
    eps = positive("eps")
    _, _, top = any_grid_level(eps, gaps=True)
    (alone,) = level_shares([real("only")], eps)
    for share, size in [(top.share(eps), top.grid_size(eps)), (alone, 1)]:
        n = size + natural("outside")
        at_most(1 / n, share)
        at_most(1 / n**2, independent_share(share, share))
        at_most(1 / n, dependent_share(share, same_level=True))
        with rejected():
            less(1 / n, share)
        with rejected():
            less(1 / n**2, independent_share(share, share))


def test_worst_case_slowdown() -> None:
    """Climb n levels by steps of ±ε from the bottom, where a step down stays at the bottom.

    The occupied levels are always the lowest k. Only a step up from the top one adds a level.
    """
    eps, n = positive("eps"), 2 + natural("n")

    def wait(k: Expr) -> Expr:
        """The mean time spent with k levels occupied."""
        return 1 / (HALF / k)

    _, _, top = any_grid_level(eps, gaps=False)
    equal(1 / (HALF * top.share(eps)), wait(top.grid_size(eps)))
    equal(1 / (HALF * level_shares([real("only")], eps)[0]), wait(1))

    fuss = total(lambda k: wait(k + 1), n - 1, partial=lambda m: m * (m + 1))
    best = total(lambda k: 1 / HALF, n - 1, partial=lambda m: 2 * m)
    equal(fuss, n * (n - 1))
    equal(best, 2 * (n - 1))
    equal(fuss / best, n / 2)
    # The last step alone comes close to the paper's factor n.
    equal(wait(n - 1) / (1 / HALF), n - 1)


def test_quadratic_slowdown_refuted() -> None:
    """A ladder of 100 rungs takes FUSS at ε̂ over 900,000 steps, against the printed 5,000.

    Start from [0, 1, 1 + δ]. The best individual's child is better by δ, and any other child is a
    copy. Always selecting the best takes 100 steps.
    """
    rung, size, t = positive("rung"), 3 + natural("size"), natural("t")
    second = 1 + nonnegative("climbed")
    best = second + rung
    top = Level(0, second, best, best, best)
    at_most(top.share(top.effective_scale(size)), rung / 2 + 1 / (2 * size))

    def most_rungs(m: Expr) -> Expr:
        """A bound on the mean number of rungs climbed in m steps. |P| is 3 + k at step k."""
        return m * rung / 2 + (harmonic(2 + m) - harmonic(2)) / 2

    climbed = total(lambda k: rung / 2 + 1 / (2 * (3 + k)), t, partial=most_rungs)
    grows = midpoint_rule(2 + t, 3 + t) / 2
    bound = (t * rung + log(1 + t / 2)) / 2
    by_induction(climbed, bound, t, step=grows)

    steps, rungs = S(2**20 - 2), 100
    bound = bound.subs({t: steps, rung: 1 / steps})
    equal(bound, (1 + 19 * log(2)) / 2)
    less(bound, 8, since=Rational(19, 2) * trapezoid_rule(1, 2))
    # By Markov's inequality the top is reached in that time with probability under 8/100.
    less(180 * HALF * rungs**2, (1 - Rational(8, rungs)) * steps)
