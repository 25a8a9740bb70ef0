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


class Dice(Random):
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


def size(dice: Dice, low: float, high: float, most: int) -> int:
    """From low to high, or else just beside a round number, where code changes its method."""
    n = dice.magnitude(low, high)
    if n > HANDFUL and dice.chance(0.4):
        base = dice.choice([2, 2, 10])
        beside = base ** round(log(n, base)) + dice.choice([-1, 0, 1, 1])
        n = beside if beside <= most else n
    return int(n)


# Each kind gives n values and their natural spacing, or 0 where they are continuous.


def small_integers(dice: Dice, n: int) -> tuple[Floats, float]:
    high = dice.choice([1, 1, 2, 2, 3, 5, 10, 20, 100, 1_000])
    return dice.whole(dice.choice([0, 0, 1, -high, -high, -high]), high, n), 1


def full_grid(dice: Dice, n: int) -> tuple[Floats, float]:
    return (dice.arrays.permutation(n) % dice.choice([n, n, n // 2 + 1, 5])).astype(float), 1


def ratios(dice: Dice, n: int) -> tuple[Floats, float]:
    """Accuracies and other k/N, which floats do not hold exactly."""
    parts = dice.choice([10, 10, 10, 100, 100, 3, 7, 20, 30, 200, 1_000])
    values = dice.whole(0, parts, n) if dice.chance(0.6) else full_grid(dice, n)[0]
    return values / parts, 1 / parts


def continuous(dice: Dice, n: int) -> tuple[Floats, float]:
    return dice.arrays.random(n) if dice.chance(0.5) else dice.arrays.standard_normal(n), 0


def curves(dice: Dice, n: int) -> tuple[Floats, float]:
    """Gaps that grow or shrink steadily, such as squares and roots."""
    return (dice.arrays.permutation(n) + 1.0) ** dice.choice([2, 2, 3, 0.5, -1]), 0


def heavy_tails(dice: Dice, n: int) -> tuple[Floats, float]:
    values = np.exp(dice.arrays.standard_normal(n) * dice.choice([1, 2, 3]))
    return (np.ceil(values), 1) if dice.chance(0.4) else (values, 0)


def plateaus(dice: Dice, n: int) -> tuple[Floats, float]:
    """A converged run: nearly everyone is on one of a few levels."""
    levels, step = dice.choice([small_integers, ratios, continuous])(dice, dice.randint(1, 5))
    return levels[(len(levels) * dice.arrays.random(n) ** dice.choice([1, 6])).astype(int)], step


def tiny_losses(dice: Dice, n: int) -> tuple[Floats, float]:
    return 10 ** (dice.arrays.random(n) * dice.choice([1, 3]) - dice.uniform(3, 16)), 0


def log_likelihoods(dice: Dice, n: int) -> tuple[Floats, float]:
    return -dice.magnitude(1e2, 1e7) - dice.arrays.exponential(dice.magnitude(0.1, 100), n), 0


KINDS: dict[Callable[[Dice, int], tuple[Floats, float]], int] = {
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


def outlier(dice: Dice, values: Floats, step: float) -> float:
    """A new best or worst. Its large share makes an error plain, also in a crowd."""
    low, high = float(values.min()), float(values.max())
    reach = (high - low or step or 1) * dice.choice([0.25, 0.5, 1, 1, 2, 3, 10, 100])
    reach = step * np.ceil(reach / step) if step else reach
    return dice.choice([low - reach, high + reach])


# Each accident gives a value for one more individual.


def penalty(dice: Dice, values: Floats, step: float) -> float:
    return dice.choice([-1, -1, 1]) * 10.0 ** dice.choice([3, 4, 6, 9, 9, 12, 18, 30])


def equal(dice: Dice, values: Floats, step: float) -> float:
    return float(dice.choice([values.min(), values.max(), values[dice.somewhere(values)]]))


def nearly_equal(dice: Dice, values: Floats, step: float) -> float:
    gap = (float(abs(values).max()) or 1) * 2.0 ** -dice.randint(6, 53)
    return equal(dice, values, step) + dice.choice([-gap, gap])


def special(dice: Dice, values: Floats, step: float) -> float:
    """Values that code uses as markers, or that make a sum or a mean come out as 0."""
    return dice.choice([0.0, 0.0, -0.0, 1.0, -1.0, -float(values.sum()), -float(values.max())])


ACCIDENTS = {outlier: 6, equal: 5, nearly_equal: 2, special: 2, penalty: 1}


def accident(dice: Dice, values: Floats, step: float) -> float:
    """The value of any one accident."""
    return dice.choices(list(ACCIDENTS), list(ACCIDENTS.values()))[0](dice, values, step)


def any_kind(dice: Dice, n: int) -> tuple[Floats, float]:
    return dice.choices(list(KINDS), list(KINDS.values()))[0](dice, n)


# Each build gives n values and their spacing too, from the kinds above.


def with_accidents(dice: Dice, n: int) -> tuple[Floats, float]:
    """One kind of value with a few accidents, at times in order."""
    values, step = any_kind(dice, n)
    for _ in range(dice.choice([0, 1, 1, 1, 2, 3]) if n > 1 else 0):
        value = (outlier if n > HANDFUL and dice.chance(0.6) else accident)(dice, values, step)
        for _ in range(dice.choice([1, 1, 1, 2, 3])):
            values[dice.somewhere(values)] = value
    if dice.chance(0.25):
        values = np.sort(values)[:: dice.choice([1, 1, -1])]
        # In order but for the last few, as after some steps of a steady-state run.
        values = np.roll(values, dice.choice([0, 0, 0, -1, -2]))
    return values, step


def joined(dice: Dice, n: int) -> tuple[Floats, float]:
    """Two populations as one: survivors and offspring, two islands, or a crowd beside a few."""
    few = min(dice.choice([1, 2, 3, n // 8 + 1, n // 3, n // 2, n // 2]), n - 1) or 1
    (first, step), (second, _) = any_kind(dice, max(n - few, 1)), any_kind(dice, few)
    first = dice.choice([first, first, np.sort(first), np.full_like(first, first[0])])
    second = dice.choice([second, np.sort(second), np.zeros(few), np.resize(first, few)])
    span = float(np.ptp(first)) or step or 1
    width = span * dice.choice([0.02, 1, 1, 1, 5]) / (float(np.ptp(second)) or 1)
    offsets = (second - second.min()) * width
    offsets += span * dice.choice([0, dice.random(), 1, 2, 5, 30, 1e3, 1e5, -1, -5, -1e3])
    if step and dice.chance(0.7):
        offsets = step * np.round(offsets / step)
    spread = np.arange(few) * (len(first) // few)
    places = dice.choice([np.full(few, len(first)), np.zeros(few, int), spread])
    return np.insert(first, places, first.min() + offsets), step


def nearly_regular(dice: Dice, n: int) -> tuple[Floats, float]:
    """What a shortcut tests for, such as order or a full grid, with one member out of place."""
    grid: Floats = np.arange(n, dtype=float) // dice.choice([1, 1, 1, 2, 3, n // 4 + 1])
    values, step = (grid, 1.0) if dice.chance(0.65) else any_kind(dice, n)
    values, at = np.sort(values), dice.somewhere(values)
    if dice.chance(0.4):  # In the wrong position. An end that stands apart has a large share.
        end = dice.choice([0, n - 1, dice.somewhere(values)])
        moved = dice.choice([values[end], outlier(dice, values, step)])
        values = np.insert(np.delete(values, end), at, moved)
    else:  # With the wrong value.
        nudged = values[at] + (step or 1) * dice.choice([-1, 1, -0.5, 0.5, 0.25, -0.75])
        values[at] = dice.choice([nudged, nudged, accident(dice, values, step)])
    return dice.choice([values, values, values[::-1], dice.arrays.permutation(values)]), step


def fresh_start(dice: Dice, n: int) -> tuple[Floats, float]:
    """As a textbook has a handful, or as a run on real numbers starts."""
    return (any_kind if n <= MANY else dice.choice([continuous, curves, heavy_tails]))(dice, n)


BUILDS = {with_accidents: 9, fresh_start: 4, joined: 4, nearly_regular: 3}


def population(dice: Dice, n: int, max_exponent: int) -> tuple[Floats, float]:
    """About n values, at times shifted or scaled, and their natural spacing."""
    build = dice.choices(list(BUILDS), list(BUILDS.values()))[0]
    values, step = build(dice, n)
    if build is fresh_start:
        return values, step
    if dice.chance(0.3):
        far = (step or 1) * dice.choice([10, 100, 1e3, 1e6, 1e8, 1e9, 2 ** dice.randint(4, 52)])
        values = values + dice.choice([far, far, -far, -values.max(), -values.min()])
    unit = dice.choice([1.0, 1.0, -1.0])
    if dice.chance(0.35):
        reach = dice.choice([12, 40, 40, max_exponent // 3, max_exponent * 3 // 4])
        power = dice.randint(-reach, reach)
        unit *= dice.choice([2.0**power, 10.0 ** (power * 3 // 10), dice.randint(2, 99) / 2])
    return values * unit, step * abs(unit)


def epsilon(dice: Dice, values: Floats, step: float) -> float:
    """An ε for these values: 0, their spacing, or something in proportion to a gap or the range."""
    span = float(np.ptp(values)) or step or 1
    spaced = step * dice.choice([2, 2, 2, 3, 4, 0.5])
    gap = span / max(len(values) - 1, 1)
    other = dice.choice([span * dice.magnitude(0.01, 8), gap, span, span / 4, 1.0])
    return dice.choice([0.0, step, step, spaced or other, other, gap * dice.magnitude(0.5, 4)])
