"""The bounds that §5 says "one can show" for p̃, and those that follow for p, for every n."""

from functools import cache

from sympy import Expr, Rational, S, harmonic, log

from proofs.domains import natural
from proofs.logarithm import harmonic_above_log, midpoint_rule, trapezoid_rule
from proofs.pair_formulas import any_row, any_two_levels, marginal, p, p_tilde, p_tilde_total
from proofs.steps import Fact, at_most, by_induction, equal, less


def row(n: Expr, i: Expr) -> Expr:
    """2n ln n · p̃(f_i), which is a harmonic sum to each side of level i."""
    sums = harmonic(i + 1) + harmonic(n - i) - 1
    equal(2 * n * log(n) * marginal(n, i), sums)
    return sums


def test_p_tilde_marginal_bounds_below() -> None:
    """1/2 < n·p̃(f) for n ≥ 2, because row ≥ H(n) > ln n."""
    under, over = natural("under"), natural("over")
    n = 2 + under + over
    for i in (under, 1 + under):
        longer = by_induction(harmonic(n), row(n, i), over) + harmonic_above_log(n)
        less(Rational(1, 2), n * marginal(n, i), since=longer / (2 * log(n)))


@cache
def marginal_at_most_uniform() -> list[tuple[Expr, Expr, Fact]]:
    """p̃(f_i) ≤ 1/n, in cases (n, i) that cover every level of every grid with n ≥ 3.

    Start at n = 3, grow both sides of level i together, and then the far side alone.
    """
    both, extra = natural("both"), natural("extra")
    ln_3_above_1 = midpoint_rule(1, 3)

    n = 3 + 2 * both
    grow_both = 2 * midpoint_rule(n, n + 2)
    centre = by_induction(row(n, 1 + both), 2 * log(n), both, base=2 * ln_3_above_1, step=grow_both)
    end = at_most(row(S(3), S(0)), 2 * log(3), since=2 * ln_3_above_1)

    cases = []
    for n, near, start in [(3 + 2 * both + extra, 1 + both, centre), (3 + extra, S(0), end)]:
        grow_far = 2 * midpoint_rule(n, n + 1)
        bound = by_induction(row(n, near), 2 * log(n), extra, base=start, step=grow_far)
        for i in (near, n - 1 - near):
            cases.append((n, i, at_most(marginal(n, i), 1 / n, since=bound / (2 * n * log(n)))))
    return cases


def test_p_tilde_marginal_bounds_above() -> None:
    """n·p̃(f) ≤ 1 for n ≥ 3."""
    for n, i, bound in marginal_at_most_uniform():
        at_most(n * marginal(n, i), 1, since=n * bound)


def test_p_tilde_total_bounds_below() -> None:
    """1 − 1/ln n < Σp̃. The paper's H(n) ≥ ln(n + 1) is too weak for it, and ln n + 1/2 is not."""
    n = 2 + natural("n")
    equal(p_tilde_total(n), (2 * (n + 1) * harmonic(n) - 3 * n) / (2 * n * log(n)))
    less(1 - 1 / log(n), p_tilde_total(n), since=harmonic_above_log(n) / log(n))


def test_p_tilde_total_bounds_above() -> None:
    """Σp̃ ≤ 1, by induction from n = 3."""
    k = natural("k")
    n = 3 + k
    step = midpoint_rule(n, n + 1) + by_induction(1, harmonic(n), k) / (n * (n + 1))
    bound = by_induction(log(n) * p_tilde_total(n), log(n), k, base=midpoint_rule(1, 3), step=step)
    at_most(p_tilde_total(n), 1, since=bound / log(n))


def test_p_dominates() -> None:
    """p ≥ p̃ > 0 for n ≥ 3: the diagonal gains 1/n − p̃(f), and the rest stays."""
    for n, i, bound in marginal_at_most_uniform():
        at_most(p_tilde(n, i, i), p(n, i, i), since=bound)
    for n, i in any_row():
        less(0, p_tilde(n, i, i))
    for n, i, j, _ in any_two_levels():
        at_most(p_tilde(n, i, j), p(n, i, j))
        less(0, p_tilde(n, i, j))


def test_p_lower_bounds() -> None:
    """For n ≥ 3 and levels m apart, p ≥ 1/(2 ln n·(m + 1)·n). As m + 1 ≤ n, p ≥ 1/(2 ln n·n²)."""
    diagonal = [(n, i, i, 0, bound) for n, i, bound in marginal_at_most_uniform()]
    for n, i, j, m, reason in [*diagonal, *((*case, None) for case in any_two_levels())]:
        at_most(1 / (2 * log(n)) * 1 / (m + 1) * 1 / n, p(n, i, j), since=reason)
        at_most(1 / (2 * log(n)) * 1 / n**2, p(n, i, j), since=reason)


def test_small_grid() -> None:
    """On two levels the upper bounds and p ≥ p̃ are false, as ln 2 < 3/4. p is still positive."""
    n = S(2)
    ln_2_is_small = trapezoid_rule(1, 2) / log(2)
    less(1, p_tilde_total(n), since=ln_2_is_small)
    for i in (S(0), S(1)):
        less(1, n * marginal(n, i), since=ln_2_is_small)
        less(p(n, i, i), p_tilde(n, i, i), since=ln_2_is_small / 2)
        less(0, p(n, i, i), since=midpoint_rule(1, 2) / (2 * log(2)))
