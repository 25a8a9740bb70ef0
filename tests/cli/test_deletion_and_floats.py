"""`--deletion` and `--float64`. The expected values are worked out from the spec's formulas."""

import io
import json
from fractions import Fraction
from math import inf, nextafter
from random import Random

import click
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import FussError, sample_deletions
from fuss_spec.cli.files import read_floats
from fuss_spec.cli.files.hints import Hints
from fuss_spec.cli.files.numbers import nearest_float


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("0 1 1 5 5 --eps 0", "0 1/4 1/4 1/4 1/4"),
        ("10 12 13 17 --eps 4", "1/2 1/2 0 0"),
        ("0 1 2 4", "0 1/2 1/2 0"),
        # In decimals 0.45 is on the edge of its bin, and as a float it is past it.
        ("0 0.45 0.6 --eps 0.3", "1/3 1/3 1/3"),
        ("0 0.45 0.6 --eps 0.3 --float64", "0 1/2 1/2"),
        # Only eps is rounded here, downwards.
        ("0 0.75 0.875 --eps 0.3", "1/3 1/3 1/3"),
        ("0 0.75 0.875 --eps 0.3 --float64", "0 1/2 1/2"),
        # Rounding the automatic eps of 4/3 would move the 2 to the next bin.
        ("0 1 2 4 --float64", "0 1/2 1/2 0"),
        ("0 1 2 4 --float64 --eps auto", "0 1/2 1/2 0"),
    ],
)
def test_whom_to_delete(output, line, expected):
    data = json.loads(output(f"probs {line} --deletion --json"))
    assert data["probabilities"] == expected.split()
    assert data["deletion"] is True
    assert data.get("float64", False) == ("--float64" in line)


def test_deletions_are_the_models(output):
    expected = sample_deletions([0, 0.45, 0.6], 30, eps=0.3, rng=Random(2))
    line = "sample 0 0.45 0.6 --eps 0.3 --deletion --float64 --count 30 --seed 2"
    assert output(line).split() == list(map(str, expected))
    assert set(expected) == {1, 2}


def test_the_heading_says_what_was_asked(output):
    assert "\neps = 1, read as float64, deletion\n" in output(
        "probs 1 --eps 1 --float64 --deletion"
    )


def test_values_that_round_to_one_float_are_equal(output):
    line = "probs 0 0.1 0.10000000000000001 --selection tournament --json"
    assert json.loads(output(line))["probabilities"] == ["1/9", "1/3", "5/9"]
    assert json.loads(output(line, "--float64"))["probabilities"] == ["1/9", "4/9", "4/9"]


def test_a_file_is_rounded_as_typed_values_are(output, tmp_path):
    path = tmp_path / "values.txt"
    path.write_text("0.1\n1/3\n7\n")
    from_file = output("probs --float64 --json --file", path)
    assert from_file == output("probs --float64 --json 0.1 1/3 7")
    assert from_file != output("probs --json --file", path)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1 2 --deletion --pair dependent", "takes no --pair"),
        ("1 2 --deletion --minimize", "takes no --minimize"),
        ("1 2 --deletion --selection ranking", "--deletion needs --selection fuss"),
        ("1 2e308 --float64", "position 1 is too large for a float64: '2e308'"),
        ("1 -1e9999 --float64", "position 1 is too large for a float64"),
        ("1 nan --float64", "position 1 is not a finite number"),
        ("1 1_0 --float64", "position 1 is not a finite number"),
        ("1 2 --eps 1e400 --float64", "eps is too large for a float64"),
        ("1 2 --eps -1e-400 --float64", "eps is negative"),
        ("0 1 --eps 0.1 --pair correlated --float64", "no whole multiple"),
    ],
)
@pytest.mark.parametrize("command", ["probs", "sample"])
def test_refusals(output, command, line, message):
    with pytest.raises((FussError, click.UsageError), match=message):
        output(f"{command} {line}")


@given(st.integers(-(10**30), 10**30), st.integers(-360, 270), st.sampled_from(["", "/3"]))
def test_no_float_is_nearer_than_the_one_that_is_read(digits, exponent, denominator):
    number = digits * Fraction(10) ** exponent / (3 if denominator else 1)
    found = nearest_float(f"{digits}e{exponent}{denominator}", "it")
    for neighbour in nextafter(found, -inf), nextafter(found, inf):
        assert abs(Fraction(found) - number) <= abs(Fraction(neighbour) - number)


@pytest.mark.parametrize(
    ("content", "hints", "expected"),
    [
        ("a;fitness\nx;−1.234,1\ny;0,1\n".encode(), {}, [-1234.1, 0.1]),
        (b"a,b\n1,.1\n2,1e-400\n", {"column": "b"}, [0.1, 0.0]),
        (b'[0.1, "1/3", [9007199254740993]]', {}, [0.1, 1 / 3, 2.0**53]),
        (npy(np.array([2**53 + 1, 5])), {}, [2.0**53, 5.0]),
        (npy(np.array([[1, 0.1]], dtype=np.float32)), {"column": "2"}, [13421773 / 2**27]),
    ],
    ids=["semicolons", "commas", "json", "integers", "float32"],
)
def test_each_format_can_be_read_as_floats(tmp_path, content, hints, expected):
    path = tmp_path / "values"
    path.write_bytes(content)
    values = read_floats(str(path), Hints(**hints))
    assert values == expected
    assert {type(value) for value in values} == {float}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"1\n2\n1e309\n", "values: line 3: fitness at position 2 is too large for a float64"),
        (b"[1,\n1e309]", "values: line 2: fitness at position 1 is too large for a float64"),
        (npy(np.array([1, np.nan])), "values: fitness at position 1 is not a finite number"),
    ],
    ids=["text", "json", "npy"],
)
def test_a_value_that_is_no_float_is_refused_with_its_place(tmp_path, content, message):
    path = tmp_path / "values"
    path.write_bytes(content)
    with pytest.raises(FussError, match=message):
        read_floats(str(path), Hints())
