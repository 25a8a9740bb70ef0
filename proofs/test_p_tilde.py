"""p̃, its marginal and its total (§5), for every number n of levels."""

from sympy import Expr, Rational, S, harmonic, log

from proofs.domains import natural
from proofs.logarithm import harmonic_above_log, midpoint_rule, trapezoid_rule
from proofs.marginal_bound import marginal_at_most_uniform, row
from proofs.pair_formulas import any_row, any_two_levels, marginal, p_tilde, sum_of_row
from proofs.steps import at_most, by_induction, equal, less, rejected

HALF = Rational(1, 2)


def test_p_tilde_as_printed() -> None:
    """The model's p̃ is equation (1), which is symmetric and positive."""
    for n, i, j, distance in any_two_levels():
        equal(p_tilde(n, i, j), p_tilde(n, j, i), 1 / (2 * n * log(n)) / (distance + 1))
        equal(p_tilde(n, i, i), 1 / (2 * n * log(n)))
        less(0, p_tilde(n, i, j))
        less(0, p_tilde(n, i, i))


def test_marginal_is_row_sum() -> None:
    """The model's closed form for p̃(f) is the sum that defines it."""
    for n, i in any_row(least=2):
        equal(sum_of_row(p_tilde, n, i), marginal(n, i), row(i, n - 1 - i) / (2 * n * log(n)))


def test_marginal_lower_bound() -> None:
    """1/2 < n·p̃(f) for n ≥ 2, because row ≥ H(n) > ln n."""
    under, over = natural("under"), natural("over")
    for i, far in [(1 + under, over), (under, 1 + over)]:
        n = i + 1 + far
        first = by_induction(harmonic(n), row(i, far), over)
        second = harmonic_above_log(n)
        less(HALF, n * marginal(n, i), since=(first + second) / (2 * log(n)))
        with rejected():
            at_most(Rational(3, 5), n * marginal(n, i), since=(first + second) / (2 * log(n)))


def test_marginal_upper_bound() -> None:
    """n·p̃(f) ≤ 1 for n ≥ 3. The constant cannot be 9/10, and n cannot be 2."""
    cases = marginal_at_most_uniform()
    for n, i, bound in cases:
        at_most(n * marginal(n, i), 1, since=n * bound)

    less(1, 2 * marginal(2, 0), since=trapezoid_rule(1, 2) / log(2))
    n, i, bound = cases[0]
    with rejected():
        at_most(n * marginal(n, i), Rational(9, 10), since=n * bound)


def closed_total(n: Expr) -> Expr:
    """Σp̃ in closed form."""
    return (2 * (n + 1) * harmonic(n) - 3 * n) / (2 * n * log(n))


def test_total_closed_form() -> None:
    """The marginals telescope, since H(1) + … + H(m) = (m + 1)·H(m) − m."""

    def sum_of_h(m: Expr) -> Expr:
        return (m + 1) * harmonic(m) - m

    def first_rows(n: Expr, m: Expr) -> Expr:
        return (sum_of_h(m) + sum_of_h(n) - sum_of_h(n - m) - m) / (2 * n * log(n))

    for n, i in any_row(least=2):
        equal(first_rows(n, S.Zero), 0)
        equal(first_rows(n, i) + marginal(n, i), first_rows(n, i + 1))
        equal(first_rows(n, n), closed_total(n))


def test_total_lower_bound() -> None:
    """1 − 1/ln n < Σp̃ for n ≥ 2. With the upper bound, Σp̃ → 1."""
    n = 2 + natural("n")
    bound = harmonic_above_log(n)
    less(1 - 1 / log(n), closed_total(n), since=bound / log(n))
    with rejected():
        at_most(1 - HALF / log(n), closed_total(n), since=bound / log(n))


def test_total_upper_bound() -> None:
    """Σp̃ ≤ 1 for n ≥ 3, by induction on ln n · Σp̃ ≤ ln n. At n = 2 it is false."""
    k = natural("k")
    n = 3 + k
    scaled = (n + 1) / n * harmonic(n) - Rational(3, 2)
    equal(scaled, log(n) * closed_total(n))
    step = midpoint_rule(n, n + 1) + by_induction(1, harmonic(n), k) / (n * (n + 1))
    bound = by_induction(scaled, log(n), k, base=midpoint_rule(1, 3), step=step)
    at_most(closed_total(n), 1, since=bound / log(n))

    less(1, closed_total(S(2)), since=trapezoid_rule(1, 2) / log(2))
    with rejected():
        at_most(closed_total(n - 1), 1, since=bound / log(n - 1))
