"""Populations, composed of a size, a kind of value, some accidents, an order and a unit.

The weights and chances here only mix the search, so that each branch comes up often in a round.
"""

from collections.abc import Callable
from math import log
from random import Random

import numpy as np

from fuss_spec.oracle.calls import Floats

# Tests and textbooks have up to HANDFUL individuals. Above MANY, a population is a crowd.
HANDFUL, MANY = 12, 300


class Rng(Random):
    """Python's generator for single choices, where it is the quicker, and NumPy's for arrays."""

    def __init__(self, seed: str) -> None:
        super().__init__(seed)
        self.arrays = np.random.default_rng(self.getrandbits(64))

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def magnitude(self, low: float, high: float) -> float:
        """Uniform in the logarithm."""
        return float(low * (high / low) ** self.random())

    def whole(self, low: int, high: int, size: int) -> Floats:
        """Whole numbers from low to high."""
        return np.floor(self.arrays.random(size) * (high - low + 1)) + low

    def somewhere(self, values: Floats) -> int:
        """A position, often at an end."""
        n = len(values)
        return self.choice([0, n - 1, n - 1, *(self.randrange(n) for _ in range(3))])


def size(rng: Rng, low: float, high: float, most: int) -> int:
    """From low to high, or else just beside a round number, where code changes its method."""
    n = rng.magnitude(low, high)
    if n > HANDFUL and rng.chance(0.4):
        base = rng.choice([2, 2, 10])
        beside = base ** round(log(n, base)) + rng.choice([-1, 0, 1, 1])
        n = beside if beside <= most else n
    return int(n)


# Each kind gives n values and their natural spacing, or 0 where they are continuous.


def small_integers(rng: Rng, n: int) -> tuple[Floats, float]:
    high = rng.choice([1, 1, 2, 2, 3, 5, 10, 20, 100, 1_000])
    return rng.whole(rng.choice([0, 0, 1, -high, -high, -high]), high, n), 1


def full_grid(rng: Rng, n: int) -> tuple[Floats, float]:
    return (rng.arrays.permutation(n) % rng.choice([n, n, n // 2 + 1, 5])).astype(float), 1


def ratios(rng: Rng, n: int) -> tuple[Floats, float]:
    """Accuracies and other k/N, which floats do not hold exactly."""
    parts = rng.choice([10, 10, 10, 100, 100, 3, 7, 20, 30, 200, 1_000])
    values = rng.whole(0, parts, n) if rng.chance(0.6) else full_grid(rng, n)[0]
    return values / parts, 1 / parts


def continuous(rng: Rng, n: int) -> tuple[Floats, float]:
    return rng.arrays.random(n) if rng.chance(0.5) else rng.arrays.standard_normal(n), 0


def curves(rng: Rng, n: int) -> tuple[Floats, float]:
    """Gaps that grow or shrink steadily, such as squares and roots."""
    return (rng.arrays.permutation(n) + 1.0) ** rng.choice([2, 2, 3, 0.5, -1]), 0


def heavy_tails(rng: Rng, n: int) -> tuple[Floats, float]:
    values = np.exp(rng.arrays.standard_normal(n) * rng.choice([1, 2, 3]))
    return (np.ceil(values), 1) if rng.chance(0.4) else (values, 0)


def plateaus(rng: Rng, n: int) -> tuple[Floats, float]:
    """A converged run: nearly everyone is on one of a few levels."""
    levels, step = rng.choice([small_integers, ratios, continuous])(rng, rng.randint(1, 5))
    return levels[(len(levels) * rng.arrays.random(n) ** rng.choice([1, 6])).astype(int)], step


def tiny_losses(rng: Rng, n: int) -> tuple[Floats, float]:
    return 10 ** (rng.arrays.random(n) * rng.choice([1, 3]) - rng.uniform(3, 16)), 0


def log_likelihoods(rng: Rng, n: int) -> tuple[Floats, float]:
    return -rng.magnitude(1e2, 1e7) - rng.arrays.exponential(rng.magnitude(0.1, 100), n), 0


KINDS: dict[Callable[[Rng, int], tuple[Floats, float]], int] = {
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


def outlier(rng: Rng, values: Floats, step: float) -> float:
    """A new best or worst. Its large share makes an error plain, also in a crowd."""
    low, high = float(values.min()), float(values.max())
    reach = (high - low or step or 1) * rng.choice([0.25, 0.5, 1, 1, 2, 3, 10, 100])
    reach = step * np.ceil(reach / step) if step else reach
    return rng.choice([low - reach, high + reach])


# Each accident gives a value for one more individual.


def penalty(rng: Rng, values: Floats, step: float) -> float:
    return rng.choice([-1, -1, 1]) * 10.0 ** rng.choice([3, 4, 6, 9, 9, 12, 18, 30])


def equal(rng: Rng, values: Floats, step: float) -> float:
    return float(rng.choice([values.min(), values.max(), values[rng.somewhere(values)]]))


def nearly_equal(rng: Rng, values: Floats, step: float) -> float:
    gap = (float(abs(values).max()) or 1) * 2.0 ** -rng.randint(6, 53)
    return equal(rng, values, step) + rng.choice([-gap, gap])


def special(rng: Rng, values: Floats, step: float) -> float:
    """Values that code uses as markers, or that make a sum or a mean come out as 0."""
    return rng.choice([0.0, 0.0, -0.0, 1.0, -1.0, -float(values.sum()), -float(values.max())])


ACCIDENTS = {outlier: 6, equal: 5, nearly_equal: 2, special: 2, penalty: 1}


def accident(rng: Rng, values: Floats, step: float) -> float:
    """The value of any one accident."""
    return rng.choices(list(ACCIDENTS), list(ACCIDENTS.values()))[0](rng, values, step)


def any_kind(rng: Rng, n: int) -> tuple[Floats, float]:
    return rng.choices(list(KINDS), list(KINDS.values()))[0](rng, n)


# Each build gives n values and their spacing too, from the kinds above.


def with_accidents(rng: Rng, n: int) -> tuple[Floats, float]:
    """One kind of value with a few accidents, at times in order."""
    values, step = any_kind(rng, n)
    for _ in range(rng.choice([0, 1, 1, 1, 2, 3]) if n > 1 else 0):
        value = (outlier if n > HANDFUL and rng.chance(0.6) else accident)(rng, values, step)
        for _ in range(rng.choice([1, 1, 1, 2, 3])):
            values[rng.somewhere(values)] = value
    if rng.chance(0.25):
        values = np.sort(values)[:: rng.choice([1, 1, -1])]
        # In order but for the last few, as after some steps of a steady-state run.
        values = np.roll(values, rng.choice([0, 0, 0, -1, -2]))
    return values, step


def joined(rng: Rng, n: int) -> tuple[Floats, float]:
    """Two populations as one: survivors and offspring, two islands, or a crowd beside a few."""
    few = min(rng.choice([1, 2, 3, n // 8 + 1, n // 3, n // 2, n // 2]), n - 1) or 1
    (first, step), (second, _) = any_kind(rng, max(n - few, 1)), any_kind(rng, few)
    first = rng.choice([first, first, np.sort(first), np.full_like(first, first[0])])
    second = rng.choice([second, np.sort(second), np.zeros(few), np.resize(first, few)])
    span = float(np.ptp(first)) or step or 1
    width = span * rng.choice([0.02, 1, 1, 1, 5]) / (float(np.ptp(second)) or 1)
    offsets = (second - second.min()) * width
    offsets += span * rng.choice([0, rng.random(), 1, 2, 5, 30, 1e3, 1e5, -1, -5, -1e3])
    if step and rng.chance(0.7):
        offsets = step * np.round(offsets / step)
    spread = np.arange(few) * (len(first) // few)
    places = rng.choice([np.full(few, len(first)), np.zeros(few, int), spread])
    return np.insert(first, places, first.min() + offsets), step


def nearly_regular(rng: Rng, n: int) -> tuple[Floats, float]:
    """What a shortcut tests for, such as order or a full grid, with one member out of place."""
    grid: Floats = np.arange(n, dtype=float) // rng.choice([1, 1, 1, 2, 3, n // 4 + 1])
    values, step = (grid, 1.0) if rng.chance(0.65) else any_kind(rng, n)
    values, at = np.sort(values), rng.somewhere(values)
    if rng.chance(0.4):  # In the wrong position. An end that stands apart has a large share.
        end = rng.choice([0, n - 1, rng.somewhere(values)])
        moved = rng.choice([values[end], outlier(rng, values, step)])
        values = np.insert(np.delete(values, end), at, moved)
    else:  # With the wrong value.
        nudged = values[at] + (step or 1) * rng.choice([-1, 1, -0.5, 0.5, 0.25, -0.75])
        values[at] = rng.choice([nudged, nudged, accident(rng, values, step)])
    return rng.choice([values, values, values[::-1], rng.arrays.permutation(values)]), step


def fresh_start(rng: Rng, n: int) -> tuple[Floats, float]:
    """As a textbook has a handful, or as a run on real numbers starts."""
    return (any_kind if n <= MANY else rng.choice([continuous, curves, heavy_tails]))(rng, n)


BUILDS = {with_accidents: 9, fresh_start: 4, joined: 4, nearly_regular: 3}


def population(rng: Rng, n: int, max_exponent: int) -> tuple[Floats, float]:
    """About n values, at times shifted or scaled, and their natural spacing."""
    build = rng.choices(list(BUILDS), list(BUILDS.values()))[0]
    values, step = build(rng, n)
    if build is fresh_start:
        return values, step
    if rng.chance(0.3):
        far = (step or 1) * rng.choice([10, 100, 1e3, 1e6, 1e8, 1e9, 2 ** rng.randint(4, 52)])
        values = values + rng.choice([far, far, -far, -values.max(), -values.min()])
    unit = rng.choice([1.0, 1.0, -1.0])
    if rng.chance(0.35):
        reach = rng.choice([12, 40, 40, max_exponent // 3, max_exponent * 3 // 4])
        power = rng.randint(-reach, reach)
        unit *= rng.choice([2.0**power, 10.0 ** (power * 3 // 10), rng.randint(2, 99) / 2])
    return values * unit, step * abs(unit)


def epsilon(rng: Rng, values: Floats, step: float) -> float:
    """An ε for these values: 0, their spacing, or something in proportion to a gap or the range."""
    span = float(np.ptp(values)) or step or 1
    spaced = step * rng.choice([2, 2, 2, 3, 4, 0.5])
    gap = span / max(len(values) - 1, 1)
    other = rng.choice([span * rng.magnitude(0.01, 8), gap, span, span / 4, 1.0])
    return rng.choice([0.0, step, step, spaced or other, other, gap * rng.magnitude(0.5, 4)])
