"""Numbers in and out: `numbers` in spec/selection.md."""

from array import array
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec.model.arrays import entries, shape_of
from fuss_spec.model.numbers import brief, exact_epsilon, exact_fitness, exact_text
from tests.model.stand_ins import ArrayAlone, Frame, Tensor


@pytest.mark.parametrize(
    ("value", "numerator", "denominator"),
    [
        (-3, -3, 1),
        (True, 1, 1),
        (Fraction(2, 6), 1, 3),
        (Decimal("-0.10"), -1, 10),
        (Decimal("1E+3"), 1000, 1),
        ("0.1", 1, 10),
        ("+.5", 1, 2),
        ("5.", 5, 1),
        ("25e-3", 1, 40),
        (" -1 / 3\n", -1, 3),
        ("0.5/1.5", 1, 3),
        ("\N{MINUS SIGN}2", -2, 1),
        (0.1, 3602879701896397, 2**55),
        (-0.0, 0, 1),
        (5e-324, 1, 2**1074),
        (np.float32(0.1), 13421773, 2**27),
        (np.float16(0.1), 819, 2**13),
        (np.longdouble(0.75), 3, 4),
        (np.int8(-128), -128, 1),
        (np.uint64(2**64 - 1), 2**64 - 1, 1),
        (np.str_("1/3"), 1, 3),
        (np.array(0.1, np.float32), 13421773, 2**27),
        (np.array([[2**63 - 1]]), 2**63 - 1, 1),
        (Tensor(0.75), 3, 4),
        (Tensor([True]), 1, 1),
        (ArrayAlone(-2), -2, 1),
    ],
    # mutmut cannot select a test whose id has an escape in it.
    ids=lambda value: type(value).__name__,
)
def test_a_number_means_what_it_says(value, numerator, denominator):
    (number,) = exact_fitness([value])
    assert (number.numerator, number.denominator) == (numerator, denominator)
    assert type(number.numerator) is type(number.denominator) is int
    assert numerator < 0 or exact_epsilon(value) == number


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_is_its_binary_value_and_its_text_is_decimal(number):
    assert exact_fitness([number, repr(number)]) == [Fraction(number), Fraction(repr(number))]


@given(st.fractions())
def test_text_out_and_in(number):
    assert exact_text(number) == str(number)
    assert exact_fitness([str(number)]) == [number]


def test_text_goes_past_the_digit_limit_of_python():
    number, text = Fraction(-1, 10**5000), "-1/1" + "0" * 5000
    assert exact_text(number) == text
    assert exact_fitness([text]) == [number]


@pytest.mark.parametrize(
    "kind",
    [
        *(tuple, iter, np.array, np.vstack, Tensor, ArrayAlone),
        lambda values: dict(enumerate(values)).values(),
        lambda values: Frame(loss=values),
    ],
)
def test_any_ordered_collection_is_a_population(kind):
    assert exact_fitness(kind([3, 1, 3])) == [3, 1, 3]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(-1, 3), "-1/3"),
        ("a\n\x1b", r"'a\n\x1b'"),
        (np.eye(2, dtype=int), "array([[1, 0], [0, 1]])"),
        (10**59, "1" + "0" * 59),
        (10**60, "1" + "0" * 39 + "..." + "0" * 17),
        (2**998, f"{str(2**998)[:40]}...{str(2**998)[-17:]}"),
        (2**999, "a number of 1,000 bits"),
        (Fraction(1, 2**2000), "a number of 2,001 bits"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_value_in_a_message_is_one_short_line(value, text):
    assert brief(value) == text


def test_numpy_booleans_are_zero_and_one():
    assert exact_fitness(np.array([True, False])) == [1, 0]


def test_an_array_needs_both_a_shape_and_tolist_if_it_has_no_array_method():
    column = SimpleNamespace(shape=(3, 1), tolist=lambda: [[0], [1], [3]])
    assert exact_fitness(column) == [0, 1, 3]
    assert (shape_of(SimpleNamespace(shape=(1,))), shape_of(array("d", [1]))) == (None, None)


@pytest.mark.parametrize("kind", ["datetime64[ns]", "timedelta64[ns]"])
def test_dates_and_durations_are_not_read_as_their_ticks(kind):
    assert [entry.dtype for entry in entries(np.array([1, 2], kind))] == [np.dtype(kind)] * 2
