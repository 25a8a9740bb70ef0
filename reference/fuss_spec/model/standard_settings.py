"""The numbers that a scheme or a run is set up with."""

from fractions import Fraction
from numbers import Rational, Real

from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, exact


def exact_between(number: Number, name: str, least: int, most: int) -> Fraction:
    """A setting from `least` to `most`. A float means the decimal that was typed."""
    is_float = isinstance(number, Real) and not isinstance(number, Rational)
    # A float of any width prints as the shortest decimal that it is nearest to.
    value = exact(str(number) if is_float else number, name, FussError)
    if not least <= value <= most:
        raise FussError(f"{name} is not from {least} to {most}: {brief(number)}")
    return value


def require_switch(value: object, name: str) -> None:
    """Refuse anything but True or False, since the text "no" would count as true."""
    if value not in (False, True):
        raise FussError(f"{name} is neither True nor False: {brief(value)}")
