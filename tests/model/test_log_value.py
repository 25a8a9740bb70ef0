"""`LogValue` against plain fractions, with ln n to 200 digits."""

import operator
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import FussError, LogValue
from fuss_spec.model.log_value import ln_bounds
from tests.model.derivations import ln

rationals = st.integers(-2, 2).map(Fraction) | st.fractions(-100, 100, max_denominator=100)
sizes = st.integers(2, 10**6)
COMPARISONS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


def value(rational, over_ln, n):
    return LogValue(Fraction(rational), Fraction(over_ln), n)


def approximately(number):
    return number.rational + number.over_ln / ln(number.levels)


@given(rationals, rationals, rationals, rationals, sizes)
def test_arithmetic_is_that_of_the_numbers_meant(a, b, c, d, n):
    x, y = LogValue(a, b, n), LogValue(c, d, n)
    for operation in (operator.add, operator.sub):
        assert approximately(operation(x, y)) == operation(approximately(x), approximately(y))
    for operation in (operator.add, operator.sub, operator.mul):
        assert approximately(operation(x, c)) == operation(approximately(x), c)
        assert approximately(operation(3, x)) == operation(3, approximately(x))
    assert approximately(-x) == -approximately(x)
    assert approximately(x / 7) == approximately(x) / 7
    assert float(x) == float(approximately(x))
    assert bool(x) == bool(approximately(x))


@given(rationals, rationals, rationals, rationals, sizes)
def test_order_is_that_of_the_numbers_meant(a, b, c, d, n):
    x, y = LogValue(a, b, n), LogValue(c, d, n)
    for compare in COMPARISONS:
        assert compare(x, y) == compare(approximately(x), approximately(y))
        assert compare(x, c) == compare(approximately(x), c)
        assert compare(x, LogValue(a, b, n)) == compare(0, 0)


@pytest.mark.parametrize("n", [2, 3, 1000])
@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("gap", [Fraction(1, 10**20), Fraction(1, 10**150)])
def test_near_cancellation_is_resolved(n, sign, gap):
    x, near = value(0, sign, n), sign / ln(n)
    assert near - gap < x < near + gap
    assert not x < near - gap
    assert float(x - near + gap) == float(gap)


@given(sizes, st.integers(1, 100))
def test_ln_bounds_are_true_and_tight(n, digits):
    low, high = ln_bounds(n, digits)
    assert low < ln(n) < high
    assert high - low <= 3 * ln(n) / 10 ** (digits - 1)


def test_a_rational_value_behaves_as_that_rational():
    half = value("1/2", 0, 1)
    assert (float(half), half < 1, half < Fraction(1, 2)) == (0.5, True, False)
    assert len({half, value("1/2", 0, 7), Fraction(1, 2)}) == 1
    for total in (half + value(1, 2, 3), value(1, 2, 3) + half):
        assert (total.rational, total.over_ln, total.levels) == (Fraction(3, 2), 2, 3)


def test_values_over_different_logarithms_can_share_a_set():
    assert (
        len({value(1, 2, 3), value(1, 2, 3), value(1, 2, 5), value(1, 3, 3), value(1, 0, 3)}) == 4
    )


@pytest.mark.parametrize(
    ("rational", "over_ln", "text"),
    [
        (0, 0, "0"),
        ("-1/2", 0, "-1/2"),
        (0, "1/18", "(1/18)/ln 3"),
        (0, -2, "-(2)/ln 3"),
        (1, "1/2", "1 + (1/2)/ln 3"),
        ("1/3", "-5/36", "1/3 - (5/36)/ln 3"),
    ],
)
def test_text(rational, over_ln, text):
    assert str(value(rational, over_ln, 3)) == text


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.lt, operator.eq])
def test_different_logarithms_do_not_combine(operation):
    with pytest.raises(FussError, match=r"^values over ln 2 and ln 3 do not combine$"):
        operation(value(0, 1, 2), value(0, 1, 3))


@pytest.mark.parametrize("operation", [operator.add, operator.mul, operator.truediv, operator.lt])
def test_floats_stay_out(operation):
    with pytest.raises(TypeError):
        operation(value(1, 1, 2), 0.5)


def test_other_things_are_unequal_and_a_product_of_two_is_no_log_value():
    assert value(1, 1, 2) != "text"
    with pytest.raises(TypeError):
        value(1, 1, 2) * value(1, 1, 2)


def test_absolute_value():
    above_zero = LogValue(Fraction(1), Fraction(-1), 3)
    assert abs(above_zero) == abs(-above_zero) == above_zero
