"""The formats that leave nothing open: a JSON list, and NumPy's .npy."""

import io
import json
import re
from fractions import Fraction
from itertools import islice
from math import prod
from tokenize import TokenError
from typing import Any

from fuss_spec.cli.files.decoding import line_at
from fuss_spec.cli.files.hints import column_at
from fuss_spec.model.errors import FussError, LimitError
from fuss_spec.model.numbers import MAX_INDIVIDUALS, brief, exact, exact_fitness, require_at_most

NPY_MAGIC = b"\x93NUMPY"


def json_values(text: str) -> list[Fraction]:
    """The numbers of a JSON list. Each may be in quotes, or alone in a list, as DEAP keeps it."""
    values = []
    for position, item in enumerate(_json_list(text)):
        value = item[0] if isinstance(item, list) and len(item) == 1 else item
        if isinstance(value, list | dict):
            value = "[...]" if isinstance(value, list) else "{...}"
        elif not isinstance(value, str):
            value = json.dumps(value)
        try:
            values.append(exact(value, f"fitness at position {position}"))
        except FussError as error:
            # The items before it are numbers, which hold no comma.
            start = next(islice(re.finditer(r"(?:\A\s*\[|,)\s*", text), position, None))
            raise type(error)(f"line {line_at(text, start.end())}: {error}") from None
    return values


def _json_list(text: str) -> list[object]:
    """The list, with its numbers still as text, so that 0.1 is one tenth."""
    if not text.lstrip().startswith("["):
        raise FussError("this is a JSON object; give a list of numbers, such as [0, 1.5, 2]")
    require_at_most(text.count(",") + 1, MAX_INDIVIDUALS, "individuals")
    try:
        items: list[object] = json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, character {error.colno}"
        raise FussError(f"{place}: this is not valid JSON: {error.msg}") from None
    except RecursionError:
        raise LimitError("the JSON is nested too deeply; give a flat list of numbers") from None
    return items


def npy_values(data: bytes, column: str | None) -> list[Fraction]:
    """The numbers of a vector, or of one column of a matrix. A float is its binary value."""
    array = _npy_array(data)
    if column is not None and array.ndim == 2:
        return exact_fitness(array[:, column_at(column, array.shape[1])])
    if column is not None or array.size not in (1, *array.shape):
        advice = "choose a column with --column" if array.ndim == 2 else "--column needs a matrix"
        raise FussError(f"the array has shape {array.shape}; {advice}")
    return exact_fitness(array.ravel())


def _npy_array(data: bytes) -> Any:
    """The array, once its header is known to fit the bytes that follow it."""
    import numpy.lib.format as npy
    from numpy import frombuffer

    file = io.BytesIO(data)
    try:
        major, _ = npy.read_magic(file)
        read_header = npy.read_array_header_1_0 if major == 1 else npy.read_array_header_2_0
        shape, fortran_order, dtype = read_header(file)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
        raise FussError("the .npy header is damaged") from None
    if dtype.kind not in "iuf":
        held = "pickled objects, which are never loaded" if dtype.hasobject else brief(dtype)
        raise FussError(f"the array holds {held}; save integers or floats")
    if not 0 <= min(shape, default=1) <= max(shape, default=1) <= len(data) or (
        prod(shape) * dtype.itemsize != len(data) - file.tell()
    ):
        size = f"{len(data) - file.tell():,} bytes of {dtype}"
        raise FussError(f"the .npy header claims shape {brief(shape)}, but {size} follow it")
    flat = frombuffer(data, dtype, offset=file.tell())
    return flat.reshape(shape, order="F" if fortran_order else "C")
