"""All that the proofs know of the size of a logarithm. It all comes from ln′ x = 1/x."""

from sympy import Expr, harmonic, log

from proofs.domains import natural, positive
from proofs.steps import Fact, by_derivative, by_induction, instance


def midpoint_rule(a: Expr, b: Expr) -> Fact:
    """2(b − a)/(a + b) < ln b − ln a, for 0 < a < b."""
    start, x = positive("start"), positive("x")
    fact = by_derivative(2 * x / (2 * start + x), log(start + x) - log(start), x)
    return instance(fact, {start: a, x: b - a})


def trapezoid_rule(a: Expr, b: Expr) -> Fact:
    """ln b − ln a < (b − a)(1/a + 1/b)/2, for 0 < a < b."""
    start, x = positive("start"), positive("x")
    fact = by_derivative(log(start + x) - log(start), x * (1 / start + 1 / (start + x)) / 2, x)
    return instance(fact, {start: a, x: b - a})


def harmonic_above_log(n: Expr) -> Fact:
    """ln n + 1/2 + 1/(2n) ≤ H(n), for n ≥ 1: the trapezoid rule, once for each unit step."""
    k = natural("k")
    m = 1 + k
    fact = by_induction(log(m) + (m + 1) / (2 * m), harmonic(m), k, step=trapezoid_rule(m, m + 1))
    return instance(fact, {k: n - 1})
