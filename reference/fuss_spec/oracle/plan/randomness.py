"""The seeded source of all that the plan chooses at random."""

from collections.abc import Mapping
from random import Random
from typing import TypeVar

import numpy as np

from fuss_spec.oracle.calls import Floats

Option = TypeVar("Option")


class Rng(Random):
    """Python's generator for single choices, where it is the quicker, and NumPy's for arrays.

    The plan often lists an option of `choice` more than once, to make it more likely.
    """

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.arrays = np.random.default_rng(self.getrandbits(64))

    def chance(self, probability: float) -> bool:
        """Return True with this probability."""
        return self.random() < probability

    def weighted_choice(self, weights: Mapping[Option, int]) -> Option:
        """Return one of the keys, with a probability in proportion to its weight."""
        (chosen,) = self.choices(list(weights), list(weights.values()))
        return chosen

    def log_uniform(self, low: float, high: float) -> float:
        """Return a number from `low` to `high` whose logarithm is uniform."""
        return float(low * (high / low) ** self.random())

    def whole_numbers(self, low: int, high: int, size: int) -> Floats:
        """Return `size` whole numbers from `low` to `high`, both included."""
        return np.floor(self.arrays.random(size) * (high - low + 1)) + low

    def position_in(self, values: Floats) -> int:
        """Return an index into the values. Half the time it is at an end, where bugs are."""
        last = len(values) - 1
        anywhere = [self.randrange(len(values)) for _ in range(3)]
        return self.choice([0, last, last, *anywhere])
