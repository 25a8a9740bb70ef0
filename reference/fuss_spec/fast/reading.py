"""Reading arguments. A number becomes a float only if that float is the very same number."""

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from math import isfinite
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuss_spec.model.arrays import entries, shape_of, unwrapped
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import (
    Number,
    as_population,
    brief,
    exact,
    exact_fitness,
    require_at_most,
    require_count,
)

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
MAX_RANGE = 100_000_000
# Every whole number below this is a float.
WHOLE_FLOATS = 2**53

_FLOAT_TYPES = {float, np.float64, np.float32, np.float16}
_NUMPY_INTEGERS = {np.dtype(code).type for code in np.typecodes["AllInteger"]}
_WHOLE_TYPES = {int, bool, np.bool_} | _NUMPY_INTEGERS
_MACHINE_TYPES = _FLOAT_TYPES | _WHOLE_TYPES


def read_count(count: int, name: str = "count") -> int:
    """Return a number of draws. Its limit is higher than the model's."""
    require_count(count, name, MAX_DRAWS)
    return int(count)


def read_seed(seed: Seed) -> np.random.Generator:
    """Return NumPy's generator for this seed."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise FussError(f"seed is not one that NumPy's default_rng takes: {brief(seed)}") from None


def read_value(value: Any, name: str = "fitness") -> Value:
    """Return one fitness value: a float if it is exactly one, and else a `Fraction`."""
    number = value if isinstance(value, float | int) else unwrapped(value)
    if isinstance(number, float):
        if isfinite(number):
            return float(number)
    elif isinstance(number, int) and -WHOLE_FLOATS < number < WHOLE_FLOATS:
        return float(number)
    return _float_if_equal(exact(unwrapped(number), name))


def read_fitness(fitness: Iterable[Number]) -> Floats | list[Value]:
    """Return an array if every value is a float, else a list. The array may be the caller's own."""
    given = as_population(fitness)
    is_array = shape_of(given) is not None
    floats = _array_as_floats(given) if is_array else _list_as_floats(_as_sequence(given))
    if floats is not None:
        _require_finite(floats)
        return floats
    values = list(map(_float_if_equal, exact_fitness(given)))
    return values if Fraction in map(type, values) else np.array(values)


def _float_if_equal(number: Fraction) -> Value:
    """Return the equal float if there is one, so that equal numbers have one form."""
    with suppress(OverflowError):
        if float(number).as_integer_ratio() == number.as_integer_ratio():
            return float(number)
    return number


def _as_sequence(values: Collection[Any]) -> Sequence[Any]:
    """Return the values in a list or a tuple. Refuse a range that no memory would hold."""
    if isinstance(values, range):
        require_at_most(len(values), MAX_RANGE, "individuals")
    return values if isinstance(values, list | tuple) else list(values)


def _array_as_floats(given: Any) -> Floats | None:
    """Return an array, a column or a tensor as floats, or None if that might round a value."""
    try:
        array = np.asarray(given).reshape(-1)
    except (RuntimeError, TypeError):
        # NumPy takes no tensor that needs gradients, is on a GPU, or is of a type that it lacks.
        return _list_as_floats(entries(given))
    if array.dtype.kind in "bf" and array.itemsize <= 8:
        return array.astype(np.float64, copy=False)
    if array.dtype.kind in "iu":
        return _unless_rounded(array.astype(np.float64))
    return _list_as_floats(entries(array))


def _list_as_floats(values: Sequence[Any]) -> Floats | None:
    """Return the list as floats, or None if that might round a value.

    The types are checked first, since NumPy would round text and `Fraction`s without a word.
    """
    types = set(map(type, values))
    if not types <= _MACHINE_TYPES:
        values = list(map(unwrapped, values))
        types = set(map(type, values))
    if types <= _MACHINE_TYPES:
        with suppress(OverflowError):
            floats = np.fromiter(values, np.float64, len(values))
            return floats if types <= _FLOAT_TYPES else _unless_rounded(floats)
    return None


def _unless_rounded(floats: Floats) -> Floats | None:
    """Return these floats, which came from integers, or None if one may have been rounded."""
    return None if (np.abs(floats) >= WHOLE_FLOATS).any() else floats


def _require_finite(floats: Floats) -> None:
    """Raise the model's error for the first NaN or infinity."""
    finite = np.isfinite(floats)
    if not finite.all():
        at = finite.argmin()
        exact(floats.item(at), f"fitness at position {at}")
