"""The lemma behind p ≥ p̃ and the bounds that follow from it: p̃(f) ≤ 1/n for n ≥ 3."""

from sympy import Expr, harmonic, log

from proofs.domains import natural
from proofs.logarithm import midpoint_rule
from proofs.pair_formulas import marginal
from proofs.steps import Fact, at_most, by_induction, equal


def row(near: Expr, far: Expr) -> Expr:
    """2n ln n · p̃(f), for a level with `near` levels on one side and `far` on the other."""
    return harmonic(near + 1) + harmonic(far + 1) - 1


def marginal_at_most_uniform() -> list[tuple[Expr, Expr, Fact]]:
    """Cases (n, i, the fact p̃(f_i) ≤ 1/n) that cover every level of every grid with n ≥ 3.

    The claim is row ≤ 2 ln n. Start at n = 3, grow both sides together, then the far side alone.
    """
    both, extra = natural("both"), natural("extra")
    ln_3_above_1 = midpoint_rule(1, 3)

    near = 1 + both
    n = 2 * near + 1
    grow_both = 2 * midpoint_rule(n, n + 2)
    centre = by_induction(row(near, near), 2 * log(n), both, base=2 * ln_3_above_1, step=grow_both)
    end = at_most(row(0, 2), 2 * log(3), since=2 * ln_3_above_1)

    cases = []
    for near, far, start in [(1 + both, 1 + both + extra, centre), (0, 2 + extra, end)]:
        n = near + 1 + far
        grow_far = 2 * midpoint_rule(n, n + 1)
        bound = by_induction(row(near, far), 2 * log(n), extra, base=start, step=grow_far)
        for i in (near, far):
            equal(marginal(n, i), row(near, far) / (2 * n * log(n)))
            cases.append((n, i, at_most(marginal(n, i), 1 / n, since=bound / (2 * n * log(n)))))
    return cases
