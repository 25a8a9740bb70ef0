"""Checks of the arguments that several parts of a run share."""

from fractions import Fraction
from random import Random

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, exact, require_whole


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
