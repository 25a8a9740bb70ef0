"""The corrected pair distribution p (§5), for every number n of levels."""

import pytest
from sympy import Rational, log

import fuss_spec
from proofs.logarithm import midpoint_rule, trapezoid_rule
from proofs.marginal_bound import marginal_at_most_uniform
from proofs.pair_formulas import any_row, any_two_levels, marginal, p, p_tilde, sum_of_row
from proofs.steps import at_most, equal, less, rejected


def test_p_as_printed() -> None:
    """The model's p is equation (2), and is symmetric."""
    for n, i, j, _ in any_two_levels():
        equal(p(n, i, j), p(n, j, i), p_tilde(n, i, j))
    for n, i in any_row(least=2):
        equal(p(n, i, i), p_tilde(n, i, i) + (1 / n - marginal(n, i)))


def test_p_uniform_marginal() -> None:
    """Each row sums to 1/n. So does each column, by symmetry, and the n rows sum to 1."""
    for n, i in any_row(least=2):
        row = sum_of_row(p, n, i)
        equal(row, 1 / n)
        equal(n * row, 1)
    alone = fuss_spec.p_corrected(1, 0, 0)
    equal(alone.rational, 1)
    equal(alone.over_ln, 0)


def test_p_dominates() -> None:
    """p ≥ p̃ > 0 for n ≥ 3: the diagonal gains 1/n − p̃(f), and the rest is unchanged."""
    for n, i, bound in marginal_at_most_uniform():
        at_most(p_tilde(n, i, i), p(n, i, i), since=bound)
        less(0, p(n, i, i), since=bound)
    for n, i, j, _ in any_two_levels():
        at_most(p_tilde(n, i, j), p(n, i, j))
        less(0, p(n, i, j))
        with rejected():
            less(p_tilde(n, i, j), p(n, i, j))


def test_p_lower_bounds() -> None:
    """At distance m, p ≥ 1/(2 ln n·(m + 1)·n). As m + 1 ≤ n, p ≥ 1/(2 ln n·n²)."""
    for n, i, bound in marginal_at_most_uniform():
        at_most(1 / (2 * log(n) * n), p(n, i, i), since=bound)
        at_most(1 / (2 * log(n) * n**2), p(n, i, i), since=bound)
    for n, i, j, m in any_two_levels():
        at_most(1 / (2 * log(n) * (m + 1) * n), p(n, i, j))
        at_most(1 / (2 * log(n) * n**2), p(n, i, j))
        with rejected():
            at_most(1 / (2 * log(n) * m * n), p(n, i, j))
        with rejected():
            at_most(1 / (2 * log(n) * n * (n - 1)), p(n, i, j))


def test_small_grid_refuted() -> None:
    """On two levels the diagonal loses, as ln 2 < 3/4, but stays positive. On one, p̃ is 1/0."""
    for i in (0, 1):
        equal(p(2, i, i), Rational(1, 2) - 1 / (8 * log(2)))
        less(p(2, i, i), p_tilde(2, i, i), since=trapezoid_rule(1, 2) / (2 * log(2)))
        less(0, p(2, i, i), since=midpoint_rule(1, 2) / (2 * log(2)))
    with pytest.raises(fuss_spec.FussError, match="ln 1 is undefined"):
        fuss_spec.p_tilde(1, 0, 0)
