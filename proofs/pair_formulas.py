"""The model's p̃, marginal and p as SymPy expressions. Levels count from 0.

The model tests `i != j` and `n == 1`, which SymPy answers by form and not by value. So two levels
are always written as the same expression or as 1 + k apart, and n as at least 2.
"""

from collections.abc import Callable
from unittest.mock import patch

from sympy import Expr, harmonic, log

from fuss_spec.model import level_pairs
from fuss_spec.model.log_value import LogValue
from proofs.domains import natural
from proofs.steps import total


def p_tilde(n: Expr, i: Expr, j: Expr) -> Expr:
    """p̃(f_i, f_j)."""
    return _on_symbols(level_pairs.p_tilde, n, i, j)


def marginal(n: Expr, i: Expr) -> Expr:
    """p̃(f_i)."""
    return _on_symbols(level_pairs.p_tilde_marginal, n, i)


def p(n: Expr, i: Expr, j: Expr) -> Expr:
    """p(f_i, f_j)."""
    return _on_symbols(level_pairs.p_corrected, n, i, j)


def any_row(least: int) -> list[tuple[Expr, Expr]]:
    """Cases (n, i) that cover every level i of every grid with n ≥ `least` levels."""
    under, over = natural("under"), natural("over")
    return [(least + under + over, start + under) for start in range(least)]


def any_two_levels() -> list[tuple[Expr, Expr, Expr, Expr]]:
    """Cases (n, i, j, |i − j|) that cover every two different levels of every grid."""
    low, distance = natural("low"), 1 + natural("between")
    n = low + distance + 1 + natural("over")
    return [(n, low, low + distance, distance), (n, low + distance, low, distance)]


def sum_of_row(entry: Callable[[Expr, Expr, Expr], Expr], n: Expr, i: Expr) -> Expr:
    """Σ_j entry(n, i, j), for p̃ or p: the levels under i, i itself and the levels over i."""

    def one_side(m: Expr) -> Expr:
        return (harmonic(m + 1) - 1) / (2 * n * log(n))

    under = total(lambda k: entry(n, i, i - 1 - k), i, partial=one_side)
    over = total(lambda k: entry(n, i, i + 1 + k), n - 1 - i, partial=one_side)
    return under + entry(n, i, i) + over


def _on_symbols(function: Callable[..., LogValue], *arguments: Expr) -> Expr:
    # The model's `harmonic` is a loop. tests/claims/test_links.py ties it to SymPy's.
    with patch.object(level_pairs, "harmonic", harmonic):
        value = function(*arguments)
    return value.rational + value.over_ln / log(value.levels)
