"""Failed evaluations, which `invalid="raise"` refuses and `invalid="skip"` passes over."""

from collections.abc import Sized
from math import isfinite, prod
from typing import Any, Literal, TypeAlias, get_args

from fuss_spec.fast.reading import Value, read_value
from fuss_spec.model.arrays import shape_of
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.numbers import brief

Invalid: TypeAlias = Literal["raise", "skip"]


def require_invalid(invalid: Invalid) -> None:
    """Refuse an unknown choice."""
    if invalid not in get_args(Invalid):
        raise FussError(f"invalid is not one of {', '.join(get_args(Invalid))}: {brief(invalid)}")


def require_one_objective(objectives: int) -> None:
    """Refuse several objectives, which is no failure to skip."""
    if objectives != 1:
        raise FitnessError(f"FUSS needs one objective, and there are {objectives}")


def read_objective(returned: Any, invalid: Invalid, name: str = "fitness") -> Value | None:
    """Return the value that an objective gave, or None if it failed and is to be skipped."""
    try:
        return read_value(returned, name)
    except FitnessError as error:
        if _is_misshapen(returned):
            kind = type(returned).__name__
            raise FitnessError(
                f"{name} must be one number, such as a float, not the {kind} {brief(returned)}"
            ) from None
        require_skipping(invalid, str(error))
        return None


def require_skipping(invalid: Invalid, failure: str) -> None:
    """Refuse a failed evaluation, unless such are to be skipped."""
    if invalid != "skip":
        raise FitnessError(f'{failure}; invalid="skip" passes over failed evaluations') from None


def _is_misshapen(refused: Any) -> bool:
    """Return whether this is a result in the wrong form, which must not be dropped as a failure."""
    shape = shape_of(refused)
    if shape is not None:
        return prod(shape) > 1
    if isinstance(refused, Sized):
        return len(refused) > 0 and not isinstance(refused, str | bytes)
    try:
        return isfinite(refused)  # A number that cannot be read exactly, such as SymPy's √2.
    except (ArithmeticError, TypeError, ValueError):
        return False


def nobody_valid(size: int, last: Any) -> FitnessError:
    """Return the error for a population with no parent in it."""
    return FitnessError(f"nobody is valid, among {size:,}; the last has the fitness {brief(last)}")
