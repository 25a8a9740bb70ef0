"""Two ways to draw from p without a table, for every n ≥ 2.

Both draw i uniformly, a fair sign and a number d, and return (i, i ± (d − 1)) if that is on the
grid and (i, i) otherwise. It is enough that each d = 2, …, n has probability 1/(d ln n).
"""

from sympy import Expr, diff, exp, log

from fuss_spec.model.two_stage import uniform_share
from proofs.domains import natural, positive
from proofs.logarithm import midpoint_rule
from proofs.pair_formulas import any_two_levels, p
from proofs.steps import at_most, equal, less, total


def step_probability(n: Expr, d: Expr) -> Expr:
    """What each sampler must give to d."""
    return 1 / (d * log(n))


def test_pair_sampler_steps() -> None:
    """Off the diagonal the law is p. Both have rows of 1/n, so the diagonals agree too."""
    for n, i, j, distance in any_two_levels():
        equal(uniform_share(n) / 2 * step_probability(n, distance + 1), p(n, i, j))


def test_pair_sampler_by_power() -> None:
    """x = n^U with U uniform on (0, 1]; d = ⌈x⌉ is kept if x ≥ d·e^(−1/d)."""
    d = 2 + natural("d")
    n = d + natural("over")

    def u_at(x: Expr) -> Expr:
        return log(x) / log(n)

    threshold = d * exp(-1 / d)
    equal(u_at(1), 0)
    equal(u_at(n), 1)
    # Every x from the threshold to d has ceiling d, so d is kept on one whole interval of U.
    less(u_at(d - 1), u_at(threshold), since=midpoint_rule(d - 1, d) / log(n))
    equal(u_at(d) - u_at(threshold), step_probability(n, d))


def test_pair_sampler_by_dart() -> None:
    """One round of `draw_distance`, which repeats until a round returns.

    Each d = 2, …, n lies in one box, that with s < d ≤ 2s. Only s ≤ d − 1 matters here.
    """
    boxes, s, x = 1 + natural("boxes"), 1 + natural("s"), positive("x")
    d = s + 1 + natural("offset")
    n, k = 2 + natural("n"), natural("k")

    aimed_at_d = 1 / boxes / s
    keeps_d = aimed_at_d * s / d
    # Otherwise the dart is uniform in [d − 1, d] × [1/d, 1/s], which holds all of the curve there.
    at_most(1 / (d - 1), 1 / s)
    area_up_to = log(x) - x / d
    equal(diff(area_up_to, x), 1 / x - 1 / d)
    under_curve = (area_up_to.subs(x, d) - area_up_to.subs(x, d - 1)) / (1 / s - 1 / d)
    returns_zero = aimed_at_d * (1 - s / d) * under_curve

    def returns_at(d: Expr) -> Expr:
        return (log(d) - log(d - 1)) / boxes

    equal(keeps_d + returns_zero, returns_at(d))
    returns = total(returns_at(2 + k), k, n - 1, partial=log(1 + k) / boxes)
    less(0, returns)
    equal(keeps_d / returns, step_probability(n, d))
