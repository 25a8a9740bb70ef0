"""From whatever a candidate returned to an array, or to the reason why it is malformed."""

from typing import Any

import numpy as np

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import brief, exact
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle.ask.protocol import Message


def read_result(result: Any, request: Message) -> Message:
    """The reply that holds a copy of this result, with the shape and type that were asked for."""
    paired = request.get("definition", "correlated") in SCHEMES
    try:
        if "count" in request:
            return {"result": as_indices(result, (request["count"], *[2] * paired))}
        size = request["levels"] if "levels" in request else len(request["fitness"])
        return {"result": as_probabilities(result, (size,) * (1 + paired))}
    except FussError as error:
        return {"malformed": printable(error)}
    except Exception as error:  # Reading an object runs its own code.
        kind = type(result).__name__
        return {"malformed": printable(f"it returned a {kind} that cannot be read: {error!r}")}


def as_array(result: Any, shape: tuple[int, ...], things: str) -> Any:
    """A result as an array, if it has this shape."""
    if hasattr(result, "tolist") and (type(result) is not np.ndarray or result.dtype == object):
        result = result.tolist()
    try:
        array = np.array(result)
    except (ValueError, TypeError):
        array = np.array(None)
    if array.shape == shape:
        return array
    wanted = f"{shape[0]:,} {'index' if (shape[0], things) == (1, 'indices') else things}"
    if array.ndim and (array.shape[1:] == shape[1:] or not len(array)):
        raise FussError(f"it returned a sequence of {len(array):,} in place of {wanted}")
    raise FussError(f"it returned {brief(result)} in place of {wanted}")


def as_indices(result: Any, shape: tuple[int, ...]) -> Any:
    """A result as integers."""
    array = as_array(result, shape, "pairs of indices" if len(shape) == 2 else "indices")
    if array.dtype.kind not in "iu":
        items = np.array(result, dtype=object).ravel()
        odd = next((x for x in items if type(x) is not int or abs(x) >= 2**63), items[0])
        raise FussError(f"it returned {brief(odd)}, which is not an index")
    return array


def as_probabilities(result: Any, shape: tuple[int, ...]) -> Any:
    """A result as finite floats."""
    array = as_array(result, shape, "rows of probabilities" if len(shape) == 2 else "probabilities")
    if array.dtype.kind in "fiu" and np.isfinite(array).all():
        return array.astype(float)
    name = "one of its probabilities"
    numbers = [x if hasattr(x, "over_ln") else exact(x, name) for x in array.ravel().tolist()]
    return np.array(numbers, dtype=float).reshape(shape)


def printable(text: object, limit: int = 300) -> str:
    """A candidate's words on one line, with control characters written as escapes."""
    line = " ".join(str(text).split())
    line = line if len(line) <= limit else f"{line[: limit - 3]}..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
