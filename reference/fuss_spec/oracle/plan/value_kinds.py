"""The kinds of fitness value that real runs have. Each function returns `size` values of its kind.

The weights, chances and lists of numbers here only vary the search, so that each branch comes up
often in a round. Nothing depends on their exact values.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from fuss_spec.oracle.calls import Floats
from fuss_spec.oracle.plan.randomness import Rng


class Population(NamedTuple):
    """Fitness values, before they are fitted to a task."""

    values: Floats
    # The natural step between values, such as 1 for whole numbers. It is 0 for continuous ones.
    spacing: float


# Takes the generator and a number of individuals.
PopulationMaker: TypeAlias = Callable[[Rng, int], Population]


def small_integers(rng: Rng, size: int) -> Population:
    """Return whole numbers from a short range, so that many are equal."""
    high = rng.choice([1, 1, 2, 2, 3, 5, 10, 20, 100, 1_000])
    low = rng.choice([0, 0, 1, -high, -high, -high])
    return Population(rng.whole_numbers(low, high, size), spacing=1)


def full_grid(rng: Rng, size: int) -> Population:
    """Return 0, 1, 2 and so on without a gap, shuffled, each about equally often."""
    levels = rng.choice([size, size, size // 2 + 1, 5])
    values = rng.arrays.permutation(size) % levels
    return Population(values.astype(float), spacing=1)


def ratios(rng: Rng, size: int) -> Population:
    """Return accuracies and other fractions k/N, which floats do not hold exactly."""
    denominator = rng.choice([10, 10, 10, 100, 100, 3, 7, 20, 30, 200, 1_000])
    if rng.chance(0.6):
        numerators = rng.whole_numbers(0, denominator, size)
    else:
        numerators = full_grid(rng, size).values
    return Population(numerators / denominator, spacing=1 / denominator)


def continuous(rng: Rng, size: int) -> Population:
    """Return uniform or normal variates."""
    values = rng.arrays.random(size) if rng.chance(0.5) else rng.arrays.standard_normal(size)
    return Population(values, spacing=0)


def curves(rng: Rng, size: int) -> Population:
    """Return values whose gaps grow or shrink steadily, such as squares and roots."""
    ranks = rng.arrays.permutation(size) + 1.0
    exponent = rng.choice([2, 2, 3, 0.5, -1])
    return Population(ranks**exponent, spacing=0)


def heavy_tails(rng: Rng, size: int) -> Population:
    """Return log-normal variates, at times rounded up to whole numbers."""
    deviation = rng.choice([1, 2, 3])
    values = np.exp(rng.arrays.standard_normal(size) * deviation)
    if rng.chance(0.4):
        return Population(np.ceil(values), spacing=1)
    return Population(values, spacing=0)


def plateaus(rng: Rng, size: int) -> Population:
    """Return the values of a converged run, where everyone is on one of a few levels."""
    kind = rng.choice([small_integers, ratios, continuous])
    levels, spacing = kind(rng, rng.randint(1, 5))
    # A high power of a uniform variate puts most individuals on the first level.
    skew = rng.choice([1, 6])
    places = len(levels) * rng.arrays.random(size) ** skew
    return Population(levels[places.astype(int)], spacing)


def tiny_losses(rng: Rng, size: int) -> Population:
    """Return small positive values that spread over one or three powers of ten."""
    decades = rng.choice([1, 3])
    leading_zeros = rng.uniform(3, 16)
    exponents = rng.arrays.random(size) * decades - leading_zeros
    return Population(10**exponents, spacing=0)


def log_likelihoods(rng: Rng, size: int) -> Population:
    """Return large negative values that lie close together."""
    best = -rng.log_uniform(1e2, 1e7)
    mean_shortfall = rng.log_uniform(0.1, 100)
    return Population(best - rng.arrays.exponential(mean_shortfall, size), spacing=0)


# Each kind, with its weight in the search.
KINDS: dict[PopulationMaker, int] = {
    small_integers: 7,
    full_grid: 2,
    ratios: 4,
    continuous: 2,
    curves: 1,
    heavy_tails: 2,
    plateaus: 3,
    tiny_losses: 1,
    log_likelihoods: 1,
}


def any_kind(rng: Rng, size: int) -> Population:
    """Return values of a kind that is chosen at random."""
    kind = rng.weighted_choice(KINDS)
    return kind(rng, size)


def nonzero_span(values: Floats, spacing: float) -> float:
    """Return max − min as a unit of length. For equal values it is the spacing, or else 1."""
    return float(np.ptp(values)) or spacing or 1
