"""Uniform real numbers, drawn exactly: a byte at a time, and only as far as a decision needs."""

from fractions import Fraction
from random import Random

BYTE_VALUES = 256


def narrow(low: Fraction, high: Fraction, rng: Random) -> tuple[Fraction, Fraction]:
    """Return the one of 256 equal parts of [low, high] in which a uniform point lies."""
    width = (high - low) / BYTE_VALUES
    start = low + width * rng.getrandbits(8)
    return start, start + width


def append_byte(digits: int, rng: Random) -> int:
    """Return the digits of a uniform number in base 256, with its next digit drawn and appended."""
    return BYTE_VALUES * digits + rng.getrandbits(8)
