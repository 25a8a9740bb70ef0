"""The two ways to read a number: as what it says, or as the nearest float64."""

import re
from collections.abc import Callable
from fractions import Fraction
from math import inf, isfinite
from typing import TypeAlias, TypeVar

from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import brief, exact

Value = TypeVar("Value", Fraction, float)
# `exact` or `nearest_float`. It gets a number or its text, and what a refusal should call it.
NumberReader: TypeAlias = Callable[[object, str], Value]

# Text that `exact` would accept, and that `float` rounds correctly in a fraction of the time.
_SHORT_DECIMAL = re.compile(r"[-+]?\d{1,99}(?:\.\d{0,99})?(?:[eE][-+]?\d{1,3})?", re.ASCII)


def nearest_float(value: object, name: str, error: type[FussError] = FitnessError) -> float:
    """Return the float64 nearest to a number. Refuse what `exact` does, and what is too large."""
    if isinstance(value, float) and isfinite(value):
        return value
    if isinstance(value, str) and _SHORT_DECIMAL.fullmatch(value):
        rounded = float(value)
    else:
        try:
            rounded = float(exact(value, name, error))
        except OverflowError:
            rounded = inf
    if not isfinite(rounded):
        raise error(f"{name} is too large for a float64: {brief(value)}")
    return rounded
