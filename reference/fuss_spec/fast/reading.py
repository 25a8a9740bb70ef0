"""Arguments in. A number becomes a float only if that float is the very same number."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import Number, brief, exact, exact_fitness, require_count

Value: TypeAlias = float | Fraction
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Seed: TypeAlias = (
    int
    | Sequence[int]
    | np.integer[Any]
    | NDArray[np.integer[Any]]
    | np.random.SeedSequence
    | np.random.BitGenerator
    | np.random.Generator
    | None
)

MAX_DRAWS = 1_000_000_000
# Every whole number below this is a float.
WHOLE_FLOATS = 2**53

_FLOAT_TYPES = {float, np.float64, np.float32, np.float16}
_MACHINE_TYPES = _FLOAT_TYPES | {int, bool, np.int64, np.int32}


def read_count(count: int, name: str = "count") -> int:
    """A number of draws, with a higher limit than the model's."""
    require_count(count, name, MAX_DRAWS)
    return int(count)


def read_seed(seed: Seed) -> np.random.Generator:
    """NumPy's generator for this seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise FussError(f"seed is not one that NumPy's default_rng takes: {brief(seed)}") from None


def read_value(value: Any) -> Value:
    """One fitness value."""
    if isinstance(value, float):
        if isfinite(value):
            return float(value)
    elif isinstance(value, int) and -WHOLE_FLOATS < value < WHOLE_FLOATS:
        return float(value)
    return _float_if_equal(exact(value, "fitness"))


def read_fitness(fitness: Iterable[Number]) -> Floats | list[Value]:
    """An array if every value is a float, else a list. The array may be the caller's own."""
    floats = None
    if hasattr(fitness, "__array__"):
        fitness = _plain_array(fitness)
        floats = _array_as_floats(fitness)
    elif isinstance(fitness, list | tuple):
        floats = _list_as_floats(fitness)
    if floats is not None and len(floats) > 0:
        _require_finite(floats)
        return floats
    values = list(map(_float_if_equal, exact_fitness(fitness)))
    return values if Fraction in map(type, values) else np.array(values)


def _float_if_equal(number: Fraction) -> Value:
    """One form for each number, so that equal numbers share a level."""
    with suppress(OverflowError):
        if float(number).as_integer_ratio() == number.as_integer_ratio():
            return float(number)
    return number


def _plain_array(fitness: object) -> NDArray[Any]:
    """An array, series or tensor as a vector with nothing masked."""
    array = np.asanyarray(fitness)
    if array.ndim != 1:
        raise FitnessError(f"fitness must have one dimension, not the shape {array.shape}")
    if type(array) is not np.ndarray and np.ma.is_masked(array):
        raise FitnessError(f"fitness at position {np.ma.getmaskarray(array).argmax()} is masked")
    return np.asarray(array)


def _array_as_floats(array: NDArray[Any]) -> Floats | None:
    """The array as floats, if its type shows that nothing is lost."""
    if array.dtype.kind == "f" and array.itemsize <= 8:
        return array.astype(np.float64, copy=False)
    return _unless_rounded(array.astype(np.float64)) if array.dtype.kind in "iu" else None


def _list_as_floats(values: Sequence[Any]) -> Floats | None:
    """The list as floats, if nothing is lost. NumPy alone would also round text and Fractions."""
    types = set(map(type, values))
    if types <= _MACHINE_TYPES:
        with suppress(OverflowError):
            floats = np.fromiter(values, np.float64, len(values))
            return floats if types <= _FLOAT_TYPES else _unless_rounded(floats)
    return None


def _unless_rounded(floats: Floats) -> Floats | None:
    """Floats that came from integers, if they are too small to have been rounded."""
    return None if (np.abs(floats) >= WHOLE_FLOATS).any() else floats


def _require_finite(floats: Floats) -> None:
    """Raise the model's error for the first NaN or infinity."""
    finite = np.isfinite(floats)
    if not finite.all():
        at = finite.argmin()
        exact(floats.item(at), f"fitness at position {at}")
