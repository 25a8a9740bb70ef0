"""p is normalized and has uniform marginals (§5), for every number n of grid points."""

from sympy import log

from fuss_spec import p_corrected
from proofs.domains import natural
from proofs.pair_formulas import (
    any_row,
    any_two_levels,
    marginal,
    p,
    p_tilde,
    sum_of_row,
    transposed,
)
from proofs.steps import equal, total


def test_p_as_printed() -> None:
    """The model has equations (1) and (2), and its closed form for p̃(f) is the sum of its p̃."""
    for n, i, j, distance in any_two_levels():
        equal(p(n, i, j), p_tilde(n, i, j), 1 / (2 * n * log(n)) * 1 / (distance + 1))
    for n, i in any_row():
        equal(p_tilde(n, i, i), 1 / (2 * n * log(n)))
        equal(marginal(n, i), sum_of_row(p_tilde, n, i), sum_of_row(transposed(p_tilde), n, i))
        equal(p(n, i, i), p_tilde(n, i, i) + (1 / n - marginal(n, i)))

    alone = p_corrected(1, 0, 0)
    equal(alone.rational, 1)
    equal(alone.over_ln, 0)


def test_p_uniform_marginal() -> None:
    """p is symmetric, each row and each column sums to 1/n, and the n rows sum to 1."""
    for n, i, j, _ in any_two_levels():
        equal(p(n, i, j), p(n, j, i))
    for n, i in any_row():
        equal(sum_of_row(p, n, i), sum_of_row(transposed(p), n, i), 1 / n)

    n, rows = 2 + natural("n"), natural("rows")
    equal(total(1 / n, rows, n, partial=rows / n), 1)
