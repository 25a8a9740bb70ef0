"""The claims about p̃ and p, summed entry by entry on the public functions, for n up to 24."""

from decimal import Decimal
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

from fuss_spec import LogValue, p_corrected, p_tilde, p_tilde_marginal

each_size = pytest.mark.parametrize("n", range(3, 25))


def over_ln(numerator, n):
    return LogValue(Fraction(0), Fraction(numerator), n)


def table(entry, n):
    return [[entry(n, i, j) for j in range(n)] for i in range(n)]


@each_size
def test_p_tilde_sums(n):
    rows = [sum(row) for row in table(p_tilde, n)]
    assert rows == [p_tilde_marginal(n, i) for i in range(n)]
    assert all(Fraction(1, 2) < n * row <= 1 for row in rows)
    assert 1 - over_ln(1, n) < sum(rows) <= 1


@each_size
def test_p_sums(n):
    rows = table(p_corrected, n)
    assert rows == [list(column) for column in zip(*rows, strict=True)]
    assert [sum(row) for row in rows] == [Fraction(1, n)] * n


@each_size
def test_p_bounds(n):
    for i, j in combinations_with_replacement(range(n), 2):
        at_distance = over_ln(Fraction(1, 2 * (j - i + 1) * n), n)
        anywhere = over_ln(Fraction(1, 2 * n**2), n)
        assert p_corrected(n, i, j) >= p_tilde(n, i, j) >= at_distance >= anywhere > 0


@pytest.mark.parametrize(
    ("n", "total"), [(2, "1.082021"), (3, "0.859670"), (10, "0.747797"), (1000, "0.867569")]
)
def test_values_of_the_total(n, total):
    # 2(n − m) ordered pairs are m apart.
    summed = n * p_tilde(n, 0, 0) + sum(2 * (n - m) * p_tilde(n, 0, m) for m in range(1, n))
    assert f"{float(summed):.6f}" == total


def test_values_on_three_levels():
    row = [f"{float(p_corrected(3, 0, j)):.6f}" for j in range(3)]
    assert row == ["0.206911", "0.075853", "0.050569"]
    assert 3 * p_tilde_marginal(3, 1) > Fraction(9, 10)


def test_two_levels_break_the_bounds():
    assert 2 * p_tilde_marginal(2, 0) > 1
    assert 0 < p_corrected(2, 0, 0) < p_tilde(2, 0, 0)


def test_harmonic_bounds():
    """In 28 digits. The margins are over 1e-4, but for 1 ≤ 1 + ln 1, which is exact."""
    for a, b in combinations_with_replacement(range(1, 40), 2):
        partial = sum(1 / Decimal(i) for i in range(a, b + 1))
        upper = 1 + Decimal(b).ln() if a == 1 else (Decimal(b) / (a - 1)).ln()
        assert (Decimal(b + 1) / a).ln() < partial <= upper
