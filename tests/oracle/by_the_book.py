"""The definitions of the spec, once more and by brute force, with no code from the model.

Each step is a method, so that `float_faults.py` can spoil one step at a time.
"""

from collections import Counter
from fractions import Fraction
from itertools import pairwise, product
from math import floor, log


class RefusedError(Exception):
    pass


class ByTheBook:
    """The answers to one input of a vector."""

    def __init__(self, given):
        self.given = given
        self.fitness = self.read(given["fitness"])
        self.low = min(self.fitness)
        self.high = max(self.fitness)
        self.eps = self.auto_eps() if given["eps"] == "auto" else Fraction(given["eps"])

    def read(self, fitness):
        return [Fraction(value) for value in fitness]

    def auto_eps(self):
        return (self.high - self.low) / max(len(self.fitness) - 1, 1)

    def levels(self):
        return sorted(set(self.fitness))

    def interval(self):
        return self.low - self.eps / 2, self.high + self.eps / 2

    def count(self, groups):
        return Counter(groups)

    def per_individual(self, probabilities):
        """Return a list in input order, from the probabilities by position."""
        return [probabilities.get(k, Fraction(0)) for k in range(len(self.given["fitness"]))]

    def single(self):
        levels = self.levels()
        start, end = self.interval()
        edges = [start, *((below + above) / 2 for below, above in pairwise(levels)), end]
        widths = dict(zip(levels, (right - left for left, right in pairwise(edges)), strict=True))
        sizes = self.count(self.fitness)
        chances = [widths[value] / (end - start) / sizes[value] for value in self.fitness]
        return self.per_individual(dict(enumerate(chances)))

    def target(self):
        start, end = self.interval()
        return start + Fraction(self.given["u"]) * (end - start)

    def distance(self, value, target):
        return abs(value - target)

    def nearest_to(self, target):
        distances = [self.distance(value, target) for value in self.fitness]
        least = min(distances)
        return [k for k, distance in enumerate(distances) if distance == least]

    def nearest(self):
        return self.nearest_to(self.target())

    def steps(self):
        steps = (self.high - self.low) / self.eps
        if steps.denominator != 1:
            raise RefusedError
        return steps.numerator

    def grid_point(self, k, steps):
        return self.low + k * (self.high - self.low) / steps

    def pool(self, k, steps):
        return self.nearest_to(self.grid_point(k, steps))

    def steps_apart(self, i, j):
        return abs(i - j)

    def correlated_parts(self):
        """Return n, and for each pair of individuals the a and the b of a + b / ln n."""
        steps = self.steps()
        n = steps + 1
        pools = [tuple(self.pool(k, steps)) for k in range(n)]
        rational = Counter()
        over_ln = Counter()

        def spread(part, first, second, amount):
            for pair in product(first, second):
                part[pair] += amount / (len(first) * len(second))

        # Each row of p has 1/n. It is on the diagonal, but for what p-tilde puts elsewhere.
        for pool in pools:
            spread(rational, pool, pool, Fraction(1, n))
        point_pairs = product(range(n), repeat=2)
        moves = Counter((pools[i], pools[j], self.steps_apart(i, j)) for i, j in point_pairs)
        for (first, second, apart), times in moves.items():
            amount = Fraction(times, 2 * n * (apart + 1))
            spread(over_ln, first, second, amount)
            spread(over_ln, first, first, -amount)
        return n, rational, over_ln

    def correlated(self):
        n, rational, over_ln = self.correlated_parts()
        everyone = range(len(self.fitness))
        return [[rational[a, b] + over_ln[a, b] / log(n) for b in everyone] for a in everyone]

    def bin(self, value):
        if self.eps == 0:
            return value
        below = floor((value - self.low) / self.eps)
        return min(below, below + 1, key=lambda k: abs(self.low + k * self.eps - value))

    def deletion(self):
        bins = [self.bin(value) for value in self.fitness]
        sizes = self.count(bins)
        most = max(sizes.values())
        crowded = [k for k, own_bin in enumerate(bins) if sizes[own_bin] == most]
        return self.per_individual(dict.fromkeys(crowded, Fraction(1, len(crowded))))
