"""Generators that put a sampler under exact control, or hold it to random integers."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise
from math import floor, log, sqrt
from random import Random

from tests.model.derivations import interval

FALSE_ALARM = 1e-9


class IntegersOnly(Random):
    """Every method of `Random` that gives a float goes through `random`."""

    def random(self):
        raise AssertionError("the sampler asked for a float")

    def getrandbits(self, k):
        # Without this, `Random` would make the integers of a subclass from its floats.
        return super().getrandbits(k)


def assert_frequencies(draws, chances):
    """By Hoeffding's inequality, independent right draws fail with a chance below FALSE_ALARM."""
    seen = Counter(draws)
    margin = sqrt(log(2 * len(chances) / FALSE_ALARM) / (2 * len(draws)))
    assert all(chances.get(outcome) for outcome in seen)
    for outcome, chance in chances.items():
        assert abs(seen[outcome] / len(draws) - chance) < margin, outcome


class Scripted:
    """Gives these bytes. A choice takes the first of its pool, and the pool is kept."""

    def __init__(self, digits=()):
        self.digits, self.pools = list(digits), []

    def getrandbits(self, k):
        assert k == 8
        return self.digits.pop(0)

    def choice(self, pool):
        self.pools.append(sorted(pool))
        return pool[0]


def digits_of_target(fitness, eps, target):
    """The bytes of the uniform variate for this target, as far as they settle the nearest level."""
    low, high = interval(fitness, eps)
    edges = [((a + b) / 2 - low) / (high - low) for a, b in pairwise(sorted(set(fitness)))]
    variate = (target - low) / (high - low) if edges else 0
    length = 0
    while True:
        length += 1
        whole = min(floor(variate * 256**length), 256**length - 1)
        if not any(whole <= edge * 256**length <= whole + 1 for edge in edges):
            return list(whole.to_bytes(length))


class Fork(Exception):
    """The path is used up, and the next answer could be any of `args[0]`."""


class Path:
    """Answers from a list. Up to `max_bytes` bytes may each be any of `byte_values`."""

    def __init__(self, answers, byte_values, max_bytes):
        self.answers, self.byte_values, self.bytes_left = list(answers), byte_values, max_bytes

    def choice(self, options):
        if not self.answers:
            raise Fork(options)
        return self.answers.pop(0)

    def randrange(self, stop):
        return self.choice(range(stop))

    def getrandbits(self, k):
        assert k == 8
        self.bytes_left -= 1
        return self.choice(self.byte_values if self.bytes_left >= 0 else [])


def exact_law(sampler, *, cells=256, max_bytes=8, max_answers=20):
    """The chance of each result of `sampler(rng)`, by running it on every path of answers.

    A path that needs more bytes or answers is dropped, so its chance is missing from the total.
    With fewer `cells`, one byte from the middle of each stands for it: that loses nothing if the
    result is the same throughout each of that many equal parts of [0, 1].
    """
    byte_values = [(2 * cell + 1) * 128 // cells for cell in range(cells)]
    law, paths = Counter(), [((), Fraction(1))]
    while paths:
        answers, chance = paths.pop()
        try:
            law[sampler(Path(answers, byte_values, max_bytes))] += chance
        except Fork as fork:
            options = fork.args[0] if len(answers) < max_answers else []
            paths += [((*answers, option), chance / len(options)) for option in options]
    return dict(law)
