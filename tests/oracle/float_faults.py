"""For each flag of the large, nearest and rounding vectors, an implementation with that fault.

Each does one step as a program in float64 might, and all the others exactly.
"""

from bisect import bisect_left
from collections import Counter
from fractions import Fraction
from itertools import pairwise
from math import ceil, isclose

import numpy as np

from tests.oracle.by_the_book import ByTheBook, RefusedError

FAULTS = {}


def fault(flag):
    def register(implementation):
        FAULTS[flag] = implementation
        return implementation

    return register


class InFloats(ByTheBook):
    def offset(self, value):
        return float(value) - float(self.low)

    def float_eps(self):
        if self.given["eps"] == "auto":
            return self.offset(self.high) / max(len(self.fitness) - 1, 1)
        return float(self.eps)

    def individuals_at(self, level):
        return [k for k, value in enumerate(self.fitness) if value == level]


@fault("rounded-range")
class RoundedRange(InFloats):
    def steps(self):
        if self.given["eps"] == "auto":
            return super().steps()
        steps = self.offset(self.high) / self.float_eps()
        if not steps.is_integer():
            raise RefusedError
        return int(steps)


@fault("range-tolerance")
class RangeTolerance(InFloats):
    def steps(self):
        steps = self.offset(self.high) / self.float_eps()
        if not isclose(steps, round(steps), rel_tol=1e-15):
            raise RefusedError
        return round(steps)


@fault("steps-cut-off")
class StepsCutOff(InFloats):
    def steps(self):
        super().steps()
        return int(self.offset(self.high) / self.float_eps())


@fault("rounded-point")
class RoundedPoint(InFloats):
    def grid_point(self, k, steps):
        return Fraction(float(self.low) + k * self.float_eps())


@fault("rounded-distance")
class RoundedDistance(InFloats):
    def distance(self, value, target):
        return abs(float(value) - float(target))


@fault("rounded-products")
class RoundedProducts(InFloats):
    """The comparison of "Ties on the grid" in spec/pairs.md, with no exact arithmetic behind it."""

    def pool(self, k, steps):
        to_point = 2 * k * self.offset(self.high)
        for below, above in pairwise(self.levels()):
            to_midpoint = steps * (self.offset(below) + self.offset(above))
            if to_point < to_midpoint:
                return self.individuals_at(below)
            if to_point == to_midpoint:
                return self.individuals_at(below) + self.individuals_at(above)
        return self.individuals_at(self.high)


@fault("rounded-bin")
class RoundedBin(InFloats):
    def bin(self, value):
        if self.eps == 0:
            return value
        return ceil(self.offset(value) / self.float_eps() - 0.5)


@fault("rounded-edge")
class RoundedEdge(InFloats):
    def bin(self, value):
        if self.eps == 0:
            return value
        number = 0
        while float(value) > float(self.low) + (number + 0.5) * self.float_eps():
            number += 1
        return number


@fault("rounded-auto")
class RoundedAuto(InFloats):
    def bin(self, value):
        self.eps = Fraction(self.float_eps())
        return super().bin(value)


@fault("merged-offsets")
class MergedOffsets(ByTheBook):
    def read(self, fitness):
        low = float(min(fitness))
        return [Fraction(float(value) - low) for value in fitness]


@fault("rounded-target")
class RoundedTarget(ByTheBook):
    def target(self):
        return Fraction(float(super().target()))


@fault("byte-index")
class ByteIndex(ByTheBook):
    def per_individual(self, probabilities):
        wrapped = Counter()
        for position, probability in probabilities.items():
            wrapped[position % 256] += probability
        return super().per_individual(wrapped)

    def nearest(self):
        return [position % 256 for position in super().nearest()]


@fault("byte-count")
class ByteCount(ByTheBook):
    def count(self, groups):
        return {group: size % 256 for group, size in Counter(groups).items()}


@fault("byte-distance")
class ByteDistance(ByTheBook):
    def steps_apart(self, i, j):
        return abs(i - j) % 256


@fault("dropped-tail")
class DroppedTail(ByTheBook):
    def read(self, fitness):
        in_full_blocks = len(fitness) // 64 * 64
        return super().read(fitness[:in_full_blocks] or fitness)


@fault("text-order")
class TextOrder(ByTheBook):
    def levels(self):
        return sorted(set(self.fitness), key=lambda value: str(float(value)))


@fault("short-search")
class ShortSearch(InFloats):
    def nearest(self):
        levels = self.levels()
        first = 0
        last = len(levels) - 1
        for _ in range(8):
            if first == last:
                break
            middle = (first + last) // 2
            if 2 * self.target() <= levels[middle] + levels[middle + 1]:
                last = middle
            else:
                first = middle + 1
        return self.individuals_at(levels[first])


@fault("past-the-end")
class PastTheEnd(InFloats):
    def nearest(self):
        levels = self.levels()
        above = bisect_left(levels, self.target())
        neighbours = levels[above - 1], levels[above]
        return self.individuals_at(min(neighbours, key=lambda level: abs(level - self.target())))


@fault("before-the-start")
class BeforeTheStart(InFloats):
    def nearest(self):
        levels = self.levels()
        above = min(bisect_left(levels, self.target()), len(levels) - 1)
        # Python's index -1 is the last level.
        is_nearer_below = self.target() - levels[above - 1] <= levels[above] - self.target()
        return self.individuals_at(levels[above - 1] if is_nearer_below else levels[above])


@fault("next-up")
class NextUp(InFloats):
    def nearest(self):
        higher = [value for value in self.fitness if value >= self.target()]
        return self.individuals_at(min(higher, default=self.high))


@fault("next-down")
class NextDown(InFloats):
    def nearest(self):
        lower = [value for value in self.fitness if value <= self.target()]
        return self.individuals_at(max(lower, default=self.low))


@fault("sorted-index")
class SortedIndex(ByTheBook):
    def read(self, fitness):
        return super().read(sorted(fitness))


@fault("float32")
class Float32(ByTheBook):
    def read(self, fitness):
        return super().read(np.float32(fitness).tolist())


@fault("from-zero")
class FromZero(ByTheBook):
    def interval(self):
        return 0, self.high + self.eps / 2


@fault("eps-ignored")
class EpsIgnored(ByTheBook):
    def interval(self):
        return self.low, self.high


@fault("eps-doubled")
class EpsDoubled(ByTheBook):
    def interval(self):
        return self.low - self.eps, self.high + self.eps


@fault("eps-one-sided")
class EpsOneSided(ByTheBook):
    def interval(self):
        return self.low, self.high + self.eps


@fault("auto-over-size")
class AutoOverSize(ByTheBook):
    def auto_eps(self):
        return (self.high - self.low) / len(self.fitness)


@fault("auto-over-levels")
class AutoOverLevels(ByTheBook):
    def auto_eps(self):
        return (self.high - self.low) / (len(set(self.fitness)) - 1)


@fault("all-equal")
class AllEqual(InFloats):
    def nearest(self):
        scaled = [self.offset(value) / self.offset(self.high) for value in self.fitness]
        return [min(range(len(scaled)), key=lambda k: abs(scaled[k] - self.given["u"]))]


@fault("overflow")
@fault("subnormals")
class Unscaled(InFloats):
    def nearest(self):
        length = self.offset(self.high) + self.float_eps()
        target = self.given["u"] * length - self.float_eps() / 2
        distances = [abs(self.offset(value) - target) for value in self.fitness]
        return [distances.index(min(distances))]
