"""p̃, its marginal and p: spec/pairs.md. The bounds are tested here for sizes up to 60."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st

from fuss_spec import LogValue, p_corrected, p_tilde, p_tilde_marginal
from fuss_spec.model.harmonic import harmonic
from tests.model.derivations import ln, p_parts, p_tilde_times_ln


def entries(least):
    """(n, i, j) for n from `least` on."""
    sizes = st.integers(least, 6) | st.integers(least, 60)
    return sizes.flatmap(lambda n: st.tuples(st.just(n), *[st.integers(0, n - 1)] * 2))


def parts(value):
    return value.rational, value.over_ln, value.levels


def over_ln(number, n):
    return LogValue(Fraction(0), Fraction(number), n)


@given(entries(2))
def test_p_tilde_and_its_marginal_are_the_literal_formulas(entry):
    n, i, j = entry
    assert parts(p_tilde(n, i, j)) == (0, p_tilde_times_ln(n, i, j), n)
    column = sum(p_tilde_times_ln(n, k, i) for k in range(n))
    assert parts(p_tilde_marginal(n, i)) == (0, column, n)


@given(entries(1))
@example((1, 0, 0))
def test_p_corrected_is_the_literal_formula(entry):
    assert parts(p_corrected(*entry)) == (*p_parts(*entry), entry[0])


@given(entries(1))
def test_p_uniform_marginal(entry):
    n, i, j = entry
    assert p_corrected(n, i, j) == p_corrected(n, j, i) > 0
    assert sum(p_corrected(n, i, k) for k in range(n)) == Fraction(1, n)
    assert sum(p_corrected(n, k, j) for k in range(n)) == Fraction(1, n)


@given(entries(3))
def test_p_tilde_marginal_bounds(entry):
    n, i, _ = entry
    assert Fraction(1, 2) <= n * p_tilde_marginal(n, i) <= 1


@pytest.mark.parametrize("n", [3, 4, 5, 10, 60])
def test_p_tilde_total_bounds(n):
    assert 1 - over_ln(1, n) <= sum(p_tilde_marginal(n, i) for i in range(n)) <= 1


@given(entries(3))
def test_p_dominates(entry):
    assert p_corrected(*entry) >= p_tilde(*entry) > 0


@given(entries(3))
def test_p_lower_bounds(entry):
    n, i, j = entry
    assert p_corrected(n, i, j) >= over_ln(1, n) / (2 * (abs(i - j) + 1) * n)
    assert p_corrected(n, i, j) >= over_ln(1, n) / (2 * n**2)


def test_the_bounds_fail_on_two_levels():
    assert 2 * p_tilde_marginal(2, 0) > 1
    assert 0 < p_corrected(2, 0, 0) < p_tilde(2, 0, 0)


@given(st.integers(1, 60), st.integers(0, 60))
def test_harmonic_bounds(a, more):
    b = a + more
    part = harmonic(b) - harmonic(a) + Fraction(1, a)
    assert part == sum(Fraction(1, i) for i in range(a, b + 1))
    assert ln(Fraction(b + 1, a)) <= part
    assert a == 1 or part <= ln(Fraction(b, a - 1))


def test_numpy_integers_do_not_overflow():
    n, i, j = np.array([200, 0, 199], dtype=np.uint8)
    assert parts(p_corrected(n, i, j)) == (0, Fraction(1, 2 * 200 * 200), 200)


def test_symbols_flow_through_p_tilde():

    n, i, j = sympy.symbols("n i j", integer=True, positive=True)
    assert sympy.simplify(p_tilde(n, i, j).over_ln * n * (abs(i - j) + 1)) == sympy.Rational(1, 2)
