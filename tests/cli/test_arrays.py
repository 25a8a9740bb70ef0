"""JSON lists and .npy files."""

import io
from fractions import Fraction

import numpy as np
import pytest

from fuss_spec import FussError


def saved(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def header_only(shape):
    file = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file, header)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_numbers_are_read_as_text(read, encoding):
    text = f' [0.1, -2, "1/3", [1e400], 1{"0" * 5000}]\r\n'
    assert read(text.encode(encoding)) == [Fraction(1, 10), -2, Fraction(1, 3), 10**400, 10**5000]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[]", "no fitness values"),
        ("\n[1,\n 2,\n null]", "line 4: fitness at position 2 .* 'null'"),
        ("[\nNaN]", "line 2: fitness at position 0 .* 'NaN'"),
        ("[1, true]", "position 1 .* 'true'"),
        ("[[1, 2], [3, 4]]", "position 0 is not a finite number"),
        ("[1e999999999]", "past the limit"),
        ("[1,\n2 3]", "line 2, character 3: this is not valid JSON"),
        ("[1]\n[2]", "line 2, character 1: this is not valid JSON"),
        ("```json\n[1, 2]\n```\n", "line 1: '```json' is a Markdown fence; keep only"),
        ("~~~\r\n  [\r\n1,\r\n2\r\n]\r\n~~~", "line 1: '~~~' is a Markdown fence"),
        ("Here:\n```csv\nid,fitness\na,1\nb,2\n```", "line 2: '```csv' is a Markdown fence"),
        ("\n# run [7]\n\n[1, 2]\n", r"line 2: '# run \[7\]' is a comment .* starts on line 4"),
        ("// run 7\n[\n1,\n2\n]", "line 1: '// run 7' is a comment"),
        ("Here it is:\n[1, 2]\nEnjoy!", "line 1: 'Here it is:' is other text above a JSON list"),
        ("1\n2\n[3]\n", r"line 3: .*'\[3\]'"),
        ("fitness\n[1, 2]\n[3, 4]\n", "line 2: "),
        ("genes;fitness\n[1, 0];high\n", "line 2: 'high' is not a number"),
        ('{"a": 1}', "JSON object"),
        pytest.param("[" * 200_000, "nested too deeply", id="deep"),
    ],
)
def test_bad_json(read, text, message):
    with pytest.raises(FussError, match=message):
        read(text)


def test_json_is_known_by_its_content_under_any_name(read):
    assert read("[1, 2.5]", "values.csv") == [1, Fraction(5, 2)]
    assert read("[id],fitness\n7,1\n8,2\n", "values.csv") == [1, 2]


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "f4", "f2", "longdouble", "i1", ">u8"])
@pytest.mark.parametrize("shape", [(3,), (3, 1), (1, 3)])
def test_npy_vectors(read, dtype, shape):
    assert read(saved(np.array([7, 0, 3], dtype).reshape(shape))) == [7, 0, 3]


def test_an_npy_number_keeps_its_binary_value(read):
    assert read(saved([0.1])) == [Fraction(3602879701896397, 2**55)]
    assert read(saved(np.array([2**64 - 1], "u8"))) == [2**64 - 1]


@pytest.mark.parametrize("order", "CF")
def test_a_column_of_an_npy_matrix(read, order):
    assert read(saved(np.array([[1, 2], [3, 4], [5, 6]], order=order)), column="2") == [2, 4, 6]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved([1, np.nan]), "position 1 .*nan"),
        (saved([]), "empty"),
        (saved(np.eye(2)), r"shape \(2, 2\); choose a column with --column"),
        (saved(np.zeros((2, 2, 2))), r"shape \(2, 2, 2\)"),
        (saved(np.array([1, None])), "pickled objects, which are never loaded"),
        (saved([1j]), "complex"),
        (saved(["1"]), "save integers or floats"),
        (saved([1.0, 2.0])[:-1], "but 15 bytes"),
        (saved([1.0]) + saved([2.0]), "claims shape"),
        (saved([1.0])[:20], "header is damaged"),
        (saved([1.0]).replace(b"}", b"("), "header is damaged"),
        (header_only((10**15,)), r"claims shape \(1000000000000000,\), but 0 bytes"),
        (header_only((10**30, 0)), "claims shape"),
        (header_only((-1, -1)) + bytes(8), "claims shape"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_bad_npy(read, data, message):
    with pytest.raises(FussError, match=message):
        read(data)
