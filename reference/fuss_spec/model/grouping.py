"""Sorting exact values into groups of equal ones."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import groupby

_SORTING_STEP = Fraction(1, 2**64)


def group_equals(value_of: Sequence[Fraction]) -> list[list[int]]:
    """Return the positions that hold each distinct value, from the lowest value to the highest."""
    rising = sorted(range(len(value_of)), key=partial(_sort_key, value_of))
    return [list(equals) for _, equals in groupby(rising, key=value_of.__getitem__)]


def _sort_key(value_of: Sequence[Fraction], position: int) -> tuple[int, Fraction]:
    """Return a key that sorts as the value does. Its first part, an int, is quicker to compare."""
    return value_of[position] // _SORTING_STEP, value_of[position]
