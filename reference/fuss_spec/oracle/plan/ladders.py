"""The *rungs*: the numbers that the sweep tries along a dimension, shared out among the rounds."""

from collections.abc import Mapping
from typing import TypeAlias

# For each round that has a part of a dimension, the greatest number that it goes to.
Limits: TypeAlias = Mapping[int, int]


def beside_powers(most: int) -> list[int]:
    """Return the numbers from 3 to `most` that are within 1 of a power of 2 or of 10, in order."""
    powers = [base**exponent for base in (2, 10) for exponent in range(1, most.bit_length() + 1)]
    numbers = {power + beside for power in powers for beside in (-1, 0, 1)}
    return sorted(number for number in numbers if 3 <= number <= most)


def rungs_of_round(limits: Limits, round_number: int) -> list[int]:
    """Return the numbers beside powers that this round reaches, and no earlier round did."""
    if round_number not in limits:
        return []
    earlier_limits = [limit for number, limit in limits.items() if number < round_number]
    reached = max(earlier_limits, default=0)
    return [rung for rung in beside_powers(limits[round_number]) if rung > reached]
