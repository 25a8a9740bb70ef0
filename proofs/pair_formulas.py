"""The model's p̃, marginal and p on symbols, and their sums over a grid. Points count from 0."""

from collections.abc import Callable
from typing import TypeAlias
from unittest.mock import patch

from sympy import Expr, harmonic, log

from fuss_spec import LogValue
from fuss_spec.model import level_pairs, log_value
from proofs.domains import natural
from proofs.steps import total

Entry: TypeAlias = Callable[[Expr, Expr, Expr], Expr]


def p_tilde(n: Expr, i: Expr, j: Expr) -> Expr:
    """p̃(f_i, f_j)."""
    return _on_symbols(level_pairs.p_tilde, n, i, j)


def marginal(n: Expr, i: Expr) -> Expr:
    """p̃(f_i)."""
    return _on_symbols(level_pairs.p_tilde_marginal, n, i)


def p(n: Expr, i: Expr, j: Expr) -> Expr:
    """p(f_i, f_j)."""
    return _on_symbols(level_pairs.p_corrected, n, i, j)


def _on_symbols(formula: Callable[..., LogValue], *arguments: Expr) -> Expr:
    """Return a formula's value, with stand-ins for the parts of the model that take no symbol."""
    with (
        patch.object(log_value, "Rational", log_value.Rational | Expr),
        # The model's H is a recursion, which no symbol ends. test_harmonic.py shows that it is H.
        patch.object(level_pairs, "harmonic", harmonic),
    ):
        value = formula(*arguments)
    return value.rational + value.over_ln / log(value.levels)


def any_row() -> list[tuple[Expr, Expr]]:
    """Return cases (n, i) that cover every point of every grid with n ≥ 2."""
    under = natural("under")
    over = natural("over")
    return [(2 + under + over, under), (2 + under + over, 1 + under)]


def any_two_levels() -> list[tuple[Expr, Expr, Expr, Expr]]:
    """Return cases (n, i, j, |i − j|) that cover every two different points of every grid."""
    low, distance = natural("low"), 1 + natural("between")
    n = low + distance + 1 + natural("over")
    return [(n, low, low + distance, distance), (n, low + distance, low, distance)]


def sum_of_side(entry: Entry, n: Expr, i: Expr, direction: int, count: Expr) -> Expr:
    """Return the sum of entry(n, i, j) over the `count` points j just below or above i."""
    k = natural("k")
    term = entry(n, i, i + direction * (1 + k))
    return total(term, k, count, partial=(harmonic(k + 1) - 1) / (2 * n * log(n)))


def sum_of_row(entry: Entry, n: Expr, i: Expr) -> Expr:
    """Return Σ_j entry(n, i, j): the points under i, i itself, and the points over i."""
    under = sum_of_side(entry, n, i, -1, i)
    over = sum_of_side(entry, n, i, 1, n - 1 - i)
    return under + entry(n, i, i) + over


def transposed(entry: Entry) -> Entry:
    """The same table, with its columns as rows."""
    return lambda n, i, j: entry(n, j, i)


def p_tilde_total(n: Expr) -> Expr:
    """Return Σp̃. Point k adds its diagonal entry, and its row and its column up to there."""
    k = natural("k")
    row, column = (sum_of_side(entry, n, k, -1, k) for entry in (p_tilde, transposed(p_tilde)))
    first_levels = (2 * (k + 1) * harmonic(k) - 3 * k) / (2 * n * log(n))
    return total(row + p_tilde(n, k, k) + column, k, n, partial=first_levels)
