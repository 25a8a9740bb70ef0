"""How much slower FUSS can be than always selecting the best (§5, §6)."""

from sympy import Expr, Rational, S, harmonic, log

from fuss_spec.model.pairs import dependent_share, independent_share
from fuss_spec.model.selection import level_shares
from fuss_spec.model.two_stage import uniform_share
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
    """On the paper's own premise, T_STD = 100 gives T_FUSS > 880,000 and not 100²/2 = 5,000.

    The premise: step t selects the best with probability 1/t, and T_STD such selections are needed.
    """
    k = natural("k")
    t = 1 + k
    selections = total(lambda j: uniform_share(1 + j), t, partial=harmonic)
    by_induction(selections, 1 + log(t), k, step=midpoint_rule(t, t + 1))

    steps, needed = S(2**20), 100
    less(1 + log(steps), 16, since=20 * trapezoid_rule(1, 2))
    # By Markov's inequality, that many steps are enough with probability under 16/100.
    less(880_000, (1 - Rational(16, needed)) * steps)


def test_ladder_meets_the_premise() -> None:
    """Real FUSS at ε̂ is that slow: for 2²⁰ steps it climbs no faster than the premise allows.

    Start from [0, 1, 1 + δ], with δ = 2⁻²⁰. The best individual's child is better by δ, and any
    other child is a copy.
    """
    size = 3 + natural("size")
    second = 1 + nonnegative("climbed")
    t = size - 2
    rung = 1 / (t + nonnegative("steps_left"))
    top = Level(0, second, second + rung, second + rung, second + rung)
    at_most(top.share(top.effective_scale(size)), 1 / t)
