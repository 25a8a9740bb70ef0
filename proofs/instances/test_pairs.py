"""p̃ and p, entry by entry, for n up to 16."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from fuss_spec import FussError, LogValue, p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.level_pairs import harmonic

SIZES = range(3, 17)
ENTRIES = [(n, i, j) for n in SIZES for i in range(n) for j in range(n)]


def over_ln(numerator: Fraction | int, n: int) -> LogValue:
    return LogValue(Fraction(0), Fraction(numerator), n)


def row_sum(entry: Callable[[int, int, int], LogValue], n: int, i: int) -> LogValue:
    return sum((entry(n, i, j) for j in range(n)), over_ln(0, n))


def test_p_as_printed() -> None:
    for n, i, j in ENTRIES:
        printed = over_ln(Fraction(1, 2 * n * (abs(i - j) + 1)), n)
        assert p_tilde(n, i, j) == printed
        lack = Fraction(1, n) - row_sum(p_tilde, n, i) if i == j else 0
        assert p_corrected(n, i, j) == printed + lack
    row = [f"{float(p_corrected(3, 0, j)):.6f}" for j in range(3)]
    assert row == ["0.206911", "0.075853", "0.050569"]


def test_harmonic_bounds() -> None:
    """The logarithms have 28 digits, and the margins are over 1e-4."""
    for b in (*range(1, 40), 1000):
        assert harmonic(b) == sum(Fraction(1, k) for k in range(1, b + 1))
    for a, b in combinations_with_replacement(range(2, 40), 2):
        partial = harmonic(b) - harmonic(a - 1)
        assert (Decimal(b + 1) / a).ln() < partial < (Decimal(b) / (a - 1)).ln()


def test_p_tilde_marginal_bounds() -> None:
    for n in SIZES:
        for i in range(n):
            assert p_tilde_marginal(n, i) == row_sum(p_tilde, n, i)
            assert Fraction(1, 2) < n * p_tilde_marginal(n, i) <= 1


def test_p_tilde_total_bounds() -> None:
    for n in SIZES:
        total = sum((row_sum(p_tilde, n, i) for i in range(n)), over_ln(0, n))
        assert total == over_ln((2 * (n + 1) * harmonic(n) - 3 * n) / (2 * n), n)
        assert 1 - over_ln(1, n) < total <= 1


def test_p_uniform_marginal() -> None:
    for n in (1, 2, *SIZES):
        assert [row_sum(p_corrected, n, i) for i in range(n)] == [Fraction(1, n)] * n
        for i, j in combinations_with_replacement(range(n), 2):
            assert p_corrected(n, i, j) == p_corrected(n, j, i) > 0


def test_p_dominates() -> None:
    for n, i, j in ENTRIES:
        assert p_corrected(n, i, j) >= p_tilde(n, i, j) > 0


def test_p_lower_bounds() -> None:
    for n, i, j in ENTRIES:
        at_distance = over_ln(Fraction(1, 2 * (abs(i - j) + 1) * n), n)
        assert p_corrected(n, i, j) >= at_distance >= over_ln(Fraction(1, 2 * n**2), n)


def test_small_grid() -> None:
    with pytest.raises(FussError, match="ln 1 is undefined"):
        p_tilde(1, 0, 0)
    assert p_tilde_marginal(2, 0) == p_tilde_marginal(2, 1) > Fraction(1, 2)
    assert p_corrected(2, 0, 0) < p_tilde(2, 0, 0)
