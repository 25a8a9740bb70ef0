"""Accidents: single values that stand in some awkward relation to the rest of a population.

Each function takes a population's values and their spacing, and returns the fitness of one more
individual. The weights and the lists of numbers only vary the search, and are not tuned.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Floats
from fuss_spec.oracle.plan.randomness import Rng
from fuss_spec.oracle.plan.value_kinds import nonzero_span

Accident: TypeAlias = Callable[[Rng, Floats, float], float]


def outlier(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a new best or worst. Its large share shows an error even in a large population."""
    distance = nonzero_span(values, spacing) * rng.choice([0.25, 0.5, 1, 1, 2, 3, 10, 100])
    if spacing:
        distance = spacing * np.ceil(distance / spacing)
    below = float(values.min()) - distance
    above = float(values.max()) + distance
    return rng.choice([below, above])


def penalty(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a huge round number, as a run gives to an infeasible solution."""
    sign = rng.choice([-1, -1, 1])
    exponent = rng.choice([3, 4, 6, 9, 9, 12, 18, 30])
    return sign * 10.0**exponent


def tie(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a value that is there already, often the lowest or the highest."""
    anyone = values[rng.position_in(values)]
    return float(rng.choice([values.min(), values.max(), anyone]))


def near_tie(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a value just beside one that is there, as close as the last bit of a float."""
    magnitude = float(abs(values).max()) or 1
    gap = magnitude * 2.0 ** -rng.randint(6, 53)
    neighbour = tie(rng, values, spacing)
    return neighbour + rng.choice([-gap, gap])


def special_value(rng: Rng, values: Floats, spacing: float) -> float:
    """Return a value that code uses as a marker, or that makes a sum or a mean come out as 0."""
    markers = [0.0, 0.0, -0.0, 1.0, -1.0]
    cancelling = [-float(values.sum()), -float(values.max())]
    return rng.choice(markers + cancelling)


# Each accident, with its weight in the search.
ACCIDENTS: dict[Accident, int] = {
    outlier: 6,
    tie: 5,
    near_tie: 2,
    special_value: 2,
    penalty: 1,
}


def any_accident(rng: Rng, values: Floats, spacing: float) -> float:
    """Return the value of an accident that is chosen at random."""
    accident = rng.weighted_choice(ACCIDENTS)
    return accident(rng, values, spacing)
