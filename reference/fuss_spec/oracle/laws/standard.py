"""The laws of the standard schemes, and the conventions in which libraries differ."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor
from random import Random
from typing import Any, Generic, TypeVar

import numpy as np

from fuss_spec.model import standard
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.rounding import Precision

Scheme = TypeVar("Scheme", bound=standard.StandardScheme)

# The roundings repeat after twice the denominator, but floats may spoil many of those turns.
TURNS = 50
ROUNDINGS: dict[str, Callable[[Fraction], int]] = {
    "up": ceil,
    "down": floor,
    "to nearest, a half up": lambda size: floor(size + Fraction(1, 2)),
    "to nearest, a half to even": round,
}


@dataclass(frozen=True)
class Standard(Law, Generic[Scheme]):
    """A scheme of the model."""

    scheme: Scheme

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        return self.scheme.probabilities(fitness)

    def draws(self, fitness: Any, count: int, eps: Any, rng: Random) -> list[Any]:
        return self.scheme.sample(fitness, count, rng=rng)

    def settings(self) -> dict[str, Any]:
        return self.scheme.settings()

    def direction(self) -> int:
        return -1 if self.scheme.minimize else 1


class UniformLaw(Standard[standard.Uniform]):
    """Every individual alike."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return levels.sizes / len(levels.of)

    def direction(self) -> int:
        return 0


class ProportionateLaw(Standard[standard.Proportionate]):
    """In proportion to fitness, or to the distance from the worst."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        merits = levels.values * self.direction()
        weights = levels.sizes * (merits - merits.min() if self.scheme.window else merits)
        return np.asarray(weights / weights.sum()) if len(weights) > 1 else np.ones(1)

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        return values if self.scheme.window else values - values.min(initial=0)

    def is_outside_domain(self, call: Call) -> bool:
        if self.scheme.window:
            return not call.span
        return bool(call.fitness.min() < 0 or not call.values.any())

    def requires_even_ties(self, call: Call) -> bool:
        # A converged population may be refused for want of weights, but not given to one member.
        return self.scheme.window or not self.is_outside_domain(call)

    def category(self, call: Call, precision: Precision) -> Category:
        found, total = super().category(call, precision), len(call.values) * call.magnitude
        return "extreme" if found == "ordinary" and total >= precision.huge else found

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        # The rounding of the weights' sum must stay within the slack.
        return len(call.values) <= precision.slack * 2**precision.bits and precision.resolves(call)


class ByRank(Standard[Scheme]):
    """A scheme that only compares."""

    def requires_even_ties(self, call: Call) -> bool:
        return False

    @abstractmethod
    def weights(self, n: int) -> Floats:
        """The weight of each rank, from the worst up."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        weights = self.weights(len(levels.of))[:: self.direction()]
        return np.asarray(np.add.reduceat(weights, levels.starts) / weights.sum())


class RankingLaw(ByRank[standard.Ranking]):
    """Linear in the rank."""

    def weights(self, n: int) -> Floats:
        pressure = float(self.scheme.pressure_at(n))
        return pressure - (2 * pressure - 2) * np.arange(n)[::-1] / max(n - 1, 1)


class TournamentLaw(ByRank[standard.Tournament]):
    """The fittest of some entrants."""

    def weights(self, n: int) -> Floats:
        size, worst = self.scheme.size, np.arange(n + 1)
        if not self.scheme.distinct_entrants:
            return np.diff((worst / n) ** size)
        # C(k − 1, size) is C(k, size) · (k − size)/k.
        below = np.maximum(1 - size / worst[:0:-1], 0).cumprod()[::-1]
        return np.diff(np.append(below, 1))

    def least_size(self) -> int:
        return self.scheme.size


@dataclass(frozen=True)
class TruncationLaw(ByRank[standard.Truncation]):
    """Uniform over the fittest, whose number may be rounded in any consistent way."""

    rounding: str = "up"

    @cached_property
    def fraction(self) -> Fraction:
        return Fraction(self.scheme.settings()["fraction"])

    def kept(self, n: int) -> int:
        return ROUNDINGS[self.rounding](self.fraction * n)

    def weights(self, n: int) -> Floats:
        return (np.arange(n) >= n - max(self.kept(n), 1)).astype(float)

    def probabilities(self, fitness: Any, eps: Any) -> list[Any]:
        size = max(len(fitness), 1)
        part = Fraction(max(self.kept(size), 1), size)
        return standard.Truncation(part, minimize=self.scheme.minimize).probabilities(fitness)

    def conventions(self) -> list[Law]:
        return [replace(self, rounding=rounding) for rounding in ROUNDINGS]

    def sizes_that_differ(self, other: Any) -> Iterable[int]:
        sizes = range(self.least_size(), min(TURNS * self.fraction.denominator, self.most_cost))
        return (n for n in sizes if self.kept(n) != other.kept(n))

    def least_size(self) -> int:
        return ceil(1 / self.fraction)

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        # In floats, 0.07 · 100 is above 7, and 0.29 · 100 below 29.
        n, part = len(call.values), (np.float32 if precision.bits <= 24 else float)(self.fraction)
        sizes = self.fraction * n, Fraction(float(part * n)), n - Fraction(float((1 - part) * n))
        agreed = all(len(set(map(rounded, sizes))) == 1 for rounded in ROUNDINGS.values())
        return agreed and precision.resolves(call)
