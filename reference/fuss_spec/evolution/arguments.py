"""Checks of the arguments that several parts of a run share."""

from fractions import Fraction
from numbers import Integral
from random import Random

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, exact


def require_whole(number: int, name: str, least: int, most: int | None = None) -> None:
    """Refuse anything but a whole number from `least` to `most`."""
    if not isinstance(number, Integral) or number < least or (most is not None and number > most):
        allowed = f">= {least}" if most is None else f"from {least} to {most:,}"
        raise FussError(f"{name} is not a whole number {allowed}: {brief(number)}")


def exact_between(number: Number, name: str, least: int, most: int) -> Fraction:
    """The number, once it is known to lie from `least` to `most`."""
    value = exact(number, name, FussError)
    if not least <= value <= most:
        raise FussError(f"{name} is not from {least} to {most}: {brief(number)}")
    return value


def seeded(seed: int | None) -> Random:
    """A generator for this seed, or a fresh one for None."""
    if seed is None:
        return Random()
    require_whole(seed, "seed", 0)
    return Random(int(seed))
