"""Exact numbers in and out, and the limits on them."""

import re
from collections.abc import Iterable, Mapping, Set, Sized
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Integral, Rational
from random import Random
from typing import Any, Literal, SupportsFloat, TypeAlias

from fuss_spec.model.arrays import entries, shape_of, unwrapped
from fuss_spec.model.errors import (
    EmptyPopulationError,
    EpsilonError,
    FitnessError,
    FussError,
    GridError,
    LimitError,
)

Number: TypeAlias = SupportsFloat | str
Epsilon: TypeAlias = Fraction | Literal["auto"]

MAX_DIGITS = 10_000
MAX_INDIVIDUALS = 2_000_000
MAX_DRAWS = 10_000_000

_LARGEST = 10**MAX_DIGITS
_TOO_LONG = f"is past the limit of {MAX_DIGITS:,} digits, written out in full"
_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?")


def exact(value: object, name: str, error: type[FussError] = FitnessError) -> Fraction:
    """The number that `value` is. Text means what it says, and a float its binary value."""
    try:
        number = _as_fraction(unwrapped(value))
    except LimitError:
        raise LimitError(f"{name} {_TOO_LONG}: {brief(value)}") from None
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        raise error(f"{name} is not a finite number: {brief(value)}") from None
    if max(abs(number.numerator), number.denominator) > _LARGEST:
        raise LimitError(f"{name} {_TOO_LONG}: {brief(value)}")
    return number


def _as_fraction(value: object) -> Fraction:
    if type(value) is int or type(value) is float:  # The usual values skip the slow tests below.
        return Fraction(*value.as_integer_ratio())
    if isinstance(value, Rational):
        # NumPy's integers would go on overflowing inside a Fraction.
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        numerator, slash, denominator = str(value).replace("\N{MINUS SIGN}", "-").partition("/")
        return _from_decimal(numerator) / (_from_decimal(denominator) if slash else 1)
    return Fraction(*value.as_integer_ratio())  # type: ignore[attr-defined]


def _from_decimal(text: str) -> Fraction:
    match = _DECIMAL.fullmatch(text.strip())
    if not match:
        raise ValueError
    # Checked on the text, since building 1e999999999 would take minutes.
    if len(match[0]) > 2 * MAX_DIGITS or Decimal(match["exponent"] or 0).copy_abs() > MAX_DIGITS:
        raise LimitError
    return Fraction(Decimal(match[0]))


def exact_fitness(fitness: Iterable[Number]) -> list[Fraction]:
    """A population's fitness values, in input order."""
    given = as_population(fitness)
    _require_room_for(given)
    values = entries(given) if shape_of(given) else given
    return [exact(value, f"fitness at position {at}") for at, value in enumerate(values)]


def as_population(fitness: Any) -> Any:
    """A sequence, a vector or a single column that is not empty. Its values are not yet read."""
    shape = shape_of(fitness)
    many = isinstance(fitness, Iterable) if shape is None else len(shape) > 0
    if not many or isinstance(fitness, str | bytes | Mapping | Set):
        raise FitnessError(f"fitness must be a sequence of numbers, not {brief(fitness)}")
    if not shape and not isinstance(fitness, Sized):
        fitness = list(islice(fitness, MAX_INDIVIDUALS + 1))
        _require_room_for(fitness)
    if _size(fitness) == 0:
        raise EmptyPopulationError("the population is empty")
    if shape:
        _require_column(fitness, shape)
    return fitness


def _size(values: Any) -> int:
    return (shape_of(values) or (len(values),))[0]


def _require_room_for(population: Any) -> None:
    require_at_most(_size(population), MAX_INDIVIDUALS, "individuals")


def _require_column(array: Any, shape: tuple[int, ...]) -> None:
    if shape[1:] not in ((), (1,)):
        names = f"; choose one of {brief(list(array.columns))}" if hasattr(array, "columns") else ""
        raise FitnessError(f"fitness must be a single column, not of the shape {shape}{names}")
    if hasattr(array, "recordmask") and array.recordmask.any():  # NumPy's masked arrays
        raise FitnessError(f"fitness at position {array.recordmask.argmax()} is masked")


def exact_epsilon(eps: Number) -> Epsilon:
    """ε as a number ≥ 0, or "auto"."""
    if isinstance(eps, str) and eps == "auto":
        return "auto"
    number = exact(eps, "eps", EpsilonError)
    if number < 0:
        raise EpsilonError(f"eps is negative: {brief(eps)}")
    return number


def read_grid_points(n: int, *points: int) -> tuple[int, ...]:
    """Return the size of a grid and some of its points as plain ints. Refuse any that is off it."""
    if hasattr(n, "free_symbols"):  # SymPy's symbols pass as they are.
        return n, *points
    if not isinstance(n, Integral) or n < 1:
        raise GridError(f"the number of grid points is not a whole number >= 1: {brief(n)}")
    for point in points:
        if not isinstance(point, Integral) or not 0 <= point < n:
            raise GridError(f"grid point {brief(point)} is not one of 0 to {brief(n - 1)}")
    return int(n), *map(int, points)


def require_whole(number: int, name: str, least: int = 0, most: int | None = None) -> None:
    """Refuse anything but a whole number from `least` to `most`."""
    if not isinstance(number, Integral) or number < least or (most is not None and number > most):
        allowed = f">= {least}" if most is None else f"from {least} to {most:,}"
        raise FussError(f"{name} is not a whole number {allowed}: {brief(number)}")


def require_count(count: int, name: str, limit: int = MAX_DRAWS) -> None:
    """Refuse a number of draws that is not a whole number from 0 to the limit."""
    require_whole(count, name)
    require_at_most(count, limit, "draws")


def require_draws(count: int, rng: Random, name: str = "count") -> None:
    """Refuse a bad number of draws, or a generator that the samplers cannot use."""
    require_count(count, name)
    if not hasattr(rng, "getrandbits"):
        raise FussError(f"rng is not a random.Random, such as Random(0): {brief(rng)}")


def require_at_most(amount: int, limit: int, things: str) -> None:
    """Refuse an amount past its limit."""
    if amount > limit:
        raise LimitError(f"too many {things}: {brief(amount)}, and the limit is {limit:,}")


def exact_text(number: Fraction | int) -> str:
    """`str(number)`, also past the 4,300 digits at which Python refuses to print an int."""
    numerator = Decimal(int(number.numerator))
    denominator = Decimal(int(number.denominator))
    return f"{numerator}" if denominator == 1 else f"{numerator}/{denominator}"


def brief(value: object) -> str:
    """A value, short and on one line, for a message."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        bits = max(value.numerator.bit_length(), value.denominator.bit_length())
        text = exact_text(value) if bits < 1000 else f"a number of {bits:,} bits"
    else:
        text = " ".join(repr(value).split())
    return text if len(text) <= 60 else f"{text[:40]}...{text[-17:]}"
