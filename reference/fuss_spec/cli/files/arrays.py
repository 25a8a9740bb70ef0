"""The formats that leave nothing open: a JSON list, and NumPy's .npy."""

import io
import json
import re
from itertools import islice
from math import prod
from tokenize import TokenError
from typing import Any

from fuss_spec.cli.files.decoding import line_at
from fuss_spec.cli.files.hints import column_at
from fuss_spec.cli.files.numbers import NumberReader, Value
from fuss_spec.model.errors import FussError, LimitError
from fuss_spec.model.numbers import MAX_INDIVIDUALS, as_population, brief, require_at_most

NPY_MAGIC = b"\x93NUMPY"

# What stands before an item of a flat JSON list: the opening bracket, or a comma.
_BEFORE_ITEM = re.compile(r"(?:\A\s*\[|,)\s*")


def json_values(text: str, read_number: NumberReader[Value]) -> list[Value]:
    """Return the numbers of a JSON list."""
    values = []
    for position, item in enumerate(_json_list(text)):
        try:
            values.append(read_number(_item_text(item), f"fitness at position {position}"))
        except FussError as error:
            raise type(error)(f"line {_line_of_item(text, position)}: {error}") from None
    return values


def _json_list(text: str) -> list[object]:
    """Return the list, with its numbers still as text, so that 0.1 is one tenth."""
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


def _item_text(item: object) -> str:
    """Return the text of a number, or a short text for a refusal to show if the item is none."""
    if isinstance(item, list) and len(item) == 1:
        # DEAP keeps a fitness alone in a list.
        item = item[0]
    if isinstance(item, str):
        return item
    if isinstance(item, list):
        return "[...]"
    if isinstance(item, dict):
        return "{...}"
    return json.dumps(item)


def _line_of_item(text: str, position: int) -> int:
    """Return the line of a list's item. Those before it must be numbers, which hold no comma."""
    separators = _BEFORE_ITEM.finditer(text)
    before_item = next(islice(separators, position, None))
    return line_at(text, before_item.end())


def npy_values(data: bytes, column: str | None, read_number: NumberReader[Value]) -> list[Value]:
    """Return the numbers of a vector, or of one column of a matrix."""
    vector = as_population(_fitness_vector(_npy_array(data), column))
    require_at_most(len(vector), MAX_INDIVIDUALS, "individuals")
    numbered = enumerate(vector.tolist())
    return [read_number(value, f"fitness at position {position}") for position, value in numbered]


def _fitness_vector(array: Any, column: str | None) -> Any:
    """Return the chosen column of a matrix, or else all of an array that has one long axis."""
    is_matrix = array.ndim == 2
    if column is not None and is_matrix:
        return array[:, column_at(column, array.shape[1])]
    is_vector = array.size == 1 or array.size in array.shape
    if column is None and is_vector:
        return array.ravel()
    advice = "choose a column with --column" if is_matrix else "--column needs a matrix"
    raise FussError(f"the array has shape {array.shape}; {advice}")


def _npy_array(data: bytes) -> Any:
    """Return the array, once its header is known to fit the bytes that follow it."""
    import numpy.lib.format as npy
    from numpy import frombuffer

    file = io.BytesIO(data)
    try:
        major_version, _ = npy.read_magic(file)
        read_header = npy.read_array_header_1_0 if major_version == 1 else npy.read_array_header_2_0
        shape, fortran_order, dtype = read_header(file)
    except (ValueError, TypeError, SyntaxError, TokenError, RecursionError):
        raise FussError("the .npy header is damaged") from None
    if dtype.kind not in "iuf":
        held = "pickled objects, which are never loaded" if dtype.hasobject else brief(dtype)
        raise FussError(f"the array holds {held}; save integers or floats")

    header_bytes = file.tell()
    body_bytes = len(data) - header_bytes
    axes_are_possible = all(0 <= length <= len(data) for length in shape)
    if not axes_are_possible or prod(shape) * dtype.itemsize != body_bytes:
        size = f"{body_bytes:,} bytes of {dtype}"
        raise FussError(f"the .npy header claims shape {brief(shape)}, but {size} follow it")
    flat = frombuffer(data, dtype, offset=header_bytes)
    return flat.reshape(shape, order="F" if fortran_order else "C")
