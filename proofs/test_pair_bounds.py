"""The bounds on p̃ that §5 says "one can show", derived from its closed forms.

Coq proves the same bounds, and that these closed forms are the sums of the model's p̃.
"""

from sympy import Expr, Rational, S, harmonic, log

from proofs.domains import natural
from proofs.logarithm import harmonic_above_log, midpoint_rule, trapezoid_rule
from proofs.steps import at_most, by_induction, less


def row(near: Expr, far: Expr) -> Expr:
    """2n ln n · p̃(f), for a level with `near` levels on one side and `far` on the other."""
    return harmonic(near + 1) + harmonic(far + 1) - 1


def test_p_tilde_marginal_bounds_below() -> None:
    """1/2 < n·p̃(f), because row ≥ H(n) > ln n."""
    near, far = natural("near"), natural("far")
    n = near + 1 + far
    longer = by_induction(harmonic(n), row(near, far), far)
    less(log(n), row(near, far), since=longer + harmonic_above_log(n))


def test_p_tilde_marginal_bounds_above() -> None:
    """n·p̃(f) ≤ 1: start at n = 3, grow both sides together, then the far side alone."""
    both, extra = natural("both"), natural("extra")
    ln_3_above_1 = midpoint_rule(1, 3)

    near = 1 + both
    n = 2 * near + 1
    grow_both = 2 * midpoint_rule(n, n + 2)
    centre = by_induction(row(near, near), 2 * log(n), both, base=2 * ln_3_above_1, step=grow_both)
    end = at_most(row(0, 2), 2 * log(3), since=2 * ln_3_above_1)

    for near, far, start in [(1 + both, 1 + both + extra, centre), (0, 2 + extra, end)]:
        n = near + 1 + far
        grow_far = 2 * midpoint_rule(n, n + 1)
        by_induction(row(near, far), 2 * log(n), extra, base=start, step=grow_far)

    # It is false at n = 2.
    less(2 * log(2), row(0, 1), since=2 * trapezoid_rule(1, 2))


def scaled_total(n: Expr) -> Expr:
    """ln n · Σp̃."""
    return (n + 1) / n * harmonic(n) - Rational(3, 2)


def test_p_tilde_total_bounds_below() -> None:
    """1 − 1/ln n < Σp̃. The paper's H(n) ≥ ln(n + 1) is too weak for it, and ln n + 1/2 is not."""
    n = 2 + natural("n")
    less(log(n) - 1, scaled_total(n), since=harmonic_above_log(n))


def test_p_tilde_total_bounds_above() -> None:
    """Σp̃ ≤ 1, by induction from n = 3."""
    k = natural("k")
    n = 3 + k
    step = midpoint_rule(n, n + 1) + by_induction(1, harmonic(n), k) / (n * (n + 1))
    by_induction(scaled_total(n), log(n), k, base=midpoint_rule(1, 3), step=step)

    # It is false at n = 2.
    less(log(2), scaled_total(S(2)), since=trapezoid_rule(1, 2))
