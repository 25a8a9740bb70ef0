"""Level occupation in the pure model (§2), for every number of levels and every time t.

`level_shares` sees only the occupied values and ε. While those stay the same, a level gains an
individual with the same probability at every step, whatever has happened before.
"""

from collections.abc import Callable
from itertools import product

from sympy import Expr, Rational, S

from fuss_spec.model.pure_model import occupation_after
from fuss_spec.model.selection import level_shares
from fuss_spec.model.two_stage import uniform_share
from proofs.domains import any_probability, natural, nonnegative, positive, real
from proofs.shares import any_grid_level
from proofs.steps import at_most, equal, less, rejected, total


def expected_next(value: Callable[[Expr], Expr], count: Expr, gain: Expr) -> Expr:
    """E value(n_{t+1}) given n_t = `count`, for a level that grows with probability `gain`."""
    return gain * value(count + 1) + (1 - gain) * value(count)


def test_occupation_mean() -> None:
    """n_t − occupation_after(t) starts at 0 and has no drift, so its mean is always 0."""
    start, count, t, gain = natural("start"), natural("count"), natural("t"), real("gain")

    def deviation(count: Expr, t: Expr) -> Expr:
        return count - occupation_after(start, gain, t)

    equal(deviation(start, 0), 0)
    equal(expected_next(lambda later: deviation(later, t + 1), count, gain), deviation(count, t))

    n = 1 + natural("n")
    equal(occupation_after(start, uniform_share(n), t), start + t / n)


def variance(gain: Expr, t: Expr) -> Expr:
    """Var n_t = t·gain·(1 − gain): each step adds the same to the mean squared deviation."""
    start, count = natural("start"), natural("count")

    def squared(count: Expr, t: Expr) -> Expr:
        return (count - occupation_after(start, gain, t)) ** 2

    def added(k: Expr) -> Expr:
        return expected_next(lambda later: squared(later, k + 1), count, gain) - squared(count, k)

    equal(squared(start, 0), 0)
    return total(added, t, partial=lambda m: m * gain * (1 - gain))


def test_occupation_limit() -> None:
    """E (n_t/|P_t| − gain)² ≤ |P_0|/|P_t| → 0: convergence in mean square, mean and probability."""
    start, t = natural("start"), natural("t")
    # The level is occupied at first, or else another one is.
    for occupation, size in [(1 + start, 1 + start + natural("others")), (S.Zero, 1 + start)]:
        for gain in any_probability("gain"):
            bias = occupation_after(occupation, gain, t) / (size + t) - gain
            equal(bias, (occupation - gain * size) / (size + t))
            mean_square = bias**2 + variance(gain, t) / (size + t) ** 2
            at_most(mean_square, size / (size + t))
            with rejected():
                at_most(mean_square, size / (size + t) / 2)

    n = 1 + natural("n")
    equal(variance(uniform_share(n), t), t * (n - 1) / n**2)


def test_kernel_limit() -> None:
    """On a full grid, level g gains with probability Σ_f M(f, g)/n, and that is its limit.

    If a fraction `rate` of offspring mutate, the limit is ≥ M(g, g)/n and within `rate` of 1/n.
    """
    n = 2 + natural("n")
    # Of the mutants, `leave` go from g to another level, and on average `arrive` go the other way.
    for rate, leave, arrive in product(*map(any_probability, ("rate", "leave", "arrive"))):
        stay = 1 - rate * leave
        gain = uniform_share(n) * stay + (n - 1) * uniform_share(n) * rate * arrive
        at_most(stay / n, gain)
        at_most((1 - rate) / n, gain)
        at_most(gain, 1 / n + rate)
    # At rate 1, with all mutants of the other levels arriving, half the rate is not enough.
    with rejected():
        at_most((n - 1) * uniform_share(n), 1 / n + Rational(1, 2))


def test_no_level_vanishes() -> None:
    """Gaps do no harm: an occupied level gains with probability ≥ M(g, g)/n at every step."""
    eps, stay, inflow = positive("eps"), positive("stay"), nonnegative("inflow")
    for level in any_grid_level(eps, gaps=True):
        n = level.grid_size(eps) + natural("outside")
        at_most(stay / n, level.share(eps) * stay + inflow)
        with rejected():
            at_most(1 / n, level.share(eps) * stay + inflow)


def test_vanishing_level_refuted() -> None:
    """If every offspring lands on the upper of two levels, the lower one's fraction tends to 0."""
    kernel, t = [[0, 1], [0, 1]], natural("t")
    shares = level_shares([S.Zero, S.One], S.One)
    gain = shares[0] * kernel[0][0] + shares[1] * kernel[1][0]
    equal(occupation_after(S.One, gain, t) / (2 + t), 1 / (2 + t))


def test_fittest_fraction_refuted() -> None:
    """One individual at each end of F: the fittest are half of the population for ever."""
    n, t = 2 + natural("n"), natural("t")
    _, top = level_shares([S.Zero, n - 1], S.One)
    equal(occupation_after(S.One, top, t) / (2 + t), Rational(1, 2))


def test_occupation_denominator_refuted() -> None:
    """|P_t(f)| is n_t(f), so the printed left side is 1. The printed right side is less."""
    n, start, t = 2 + natural("n"), 1 + natural("start"), 1 + natural("t")
    occupation = occupation_after(start, uniform_share(n), t)
    less(occupation / (start + t), 1)

    # With |P_t| = |P_0| + t below the line, the fractions of the n levels sum to 1.
    size = n + natural("size")
    equal(occupation_after(size, n * uniform_share(n), t) / (size + t), 1)
