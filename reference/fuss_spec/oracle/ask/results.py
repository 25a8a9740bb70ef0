"""From whatever a candidate returned to an array of the right shape, or the reason why not."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.errors import FussError
from fuss_spec.model.log_value import LogValue
from fuss_spec.model.numbers import brief, exact
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.answer import Answer, printable
from fuss_spec.oracle.ask.protocol import Request
from fuss_spec.oracle.calls import Floats


def read_result(result: object, request: Request) -> Answer:
    """Return a copy of a result as an array, or "malformed" if it is not what was asked for."""
    try:
        return Answer("result", convert_result(result, request))
    except FussError as error:
        return Answer("malformed", printable(error))
    except Exception as error:
        # Reading an object runs its own code, which may raise anything.
        reason = f"it returned a {type(result).__name__} that cannot be read: {error!r}"
        return Answer("malformed", printable(reason))


def convert_result(result: object, request: Request) -> NDArray[Any]:
    """Return the draws or the probabilities that a request asks for. Raises `FussError`."""
    if request["op"] == "table":
        size = request["levels"]
        return convert_probabilities(result, (size, size))

    is_paired = request["definition"] in SCHEMES
    if request["op"] == "probabilities":
        size = len(request["fitness"])
        return convert_probabilities(result, (size, size) if is_paired else (size,))

    count = request["count"]
    return convert_indices(result, (count, 2) if is_paired else (count,))


def convert_indices(result: object, shape: tuple[int, ...]) -> NDArray[Any]:
    """Return a result as an array of integers with this shape. Raises `FussError`."""
    things = "pairs of indices" if len(shape) == 2 else "indices"
    if shape == (1,):
        things = "index"
    array = convert_array(result, shape, things)
    if array.dtype.kind in "iu":
        return array

    items = np.array(result, dtype=object).ravel()
    offenders = (item for item in items if type(item) is not int or abs(item) >= 2**63)
    offender = next(offenders, items[0])
    raise FussError(f"it returned {brief(offender)}, which is not an index")


def convert_probabilities(result: object, shape: tuple[int, ...]) -> Floats:
    """Return a result as an array of finite floats with this shape. Raises `FussError`."""
    things = "rows of probabilities" if len(shape) == 2 else "probabilities"
    array = convert_array(result, shape, things)
    if array.dtype.kind in "fiu" and np.isfinite(array).all():
        return array.astype(float)

    # These may be exact numbers, such as fractions. `exact` names the first that is no number.
    numbers = [
        item if isinstance(item, LogValue) else exact(item, "one of its probabilities")
        for item in array.ravel().tolist()
    ]
    return np.array(numbers, dtype=float).reshape(shape)


def convert_array(result: Any, shape: tuple[int, ...], things: str) -> NDArray[Any]:
    """Return a result as an array with this shape. Raises `FussError`, which names the things."""
    is_plain_array = type(result) is np.ndarray and result.dtype != object
    if hasattr(result, "tolist") and not is_plain_array:
        # Tensors and the like are read through their own method.
        result = result.tolist()
    try:
        array = np.array(result)
    except (ValueError, TypeError):
        array = np.array(None)
    if array.shape == shape:
        return array

    wanted = f"{shape[0]:,} {things}"
    is_sequence = array.ndim > 0
    if is_sequence and (len(array) == 0 or array.shape[1:] == shape[1:]):
        # Only its length is wrong.
        raise FussError(f"it returned a sequence of {len(array):,} in place of {wanted}")
    raise FussError(f"it returned {brief(result)} in place of {wanted}")
