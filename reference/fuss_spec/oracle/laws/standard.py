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
from fuss_spec.model.numbers import Number
from fuss_spec.oracle.calls import Call, Eps, Floats, Levels
from fuss_spec.oracle.laws.law import Category, Law
from fuss_spec.oracle.laws.rounding import FLOAT32_BITS, Precision

Scheme = TypeVar("Scheme", bound=standard.StandardScheme)

# The ways in which a truncation may round the number of individuals that it keeps.
ROUNDINGS: dict[str, Callable[[Fraction], int]] = {
    "up": ceil,
    "down": floor,
    "to nearest, a half up": lambda size: floor(size + Fraction(1, 2)),
    "to nearest, a half to even": round,
}
# Two roundings are compared on sizes up to this many times the fraction's denominator. They repeat
# after twice the denominator, but floats may spoil many of the sizes at which they differ.
DENOMINATORS_SEARCHED = 50


@dataclass(frozen=True)
class Standard(Law, Generic[Scheme]):
    """The law of one of the model's standard schemes. None of them has an ε."""

    scheme: Scheme

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        return self.scheme.probabilities(fitness)

    def draws(self, fitness: Iterable[Number], count: int, eps: Number, rng: Random) -> list[Any]:
        return self.scheme.sample(fitness, count, rng=rng)

    def settings(self) -> dict[str, Any]:
        return self.scheme.settings()

    def favoured_direction(self) -> int:
        return -1 if self.scheme.minimize else 1


class UniformLaw(Standard[standard.Uniform]):
    """Every individual is equally likely."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        return levels.sizes / len(levels.of)

    def favoured_direction(self) -> int:
        return 0


class ProportionateLaw(Standard[standard.Proportionate]):
    """An individual's weight is its fitness or, with a window, its distance from the worst."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        if len(levels.values) == 1:
            return np.ones(1)
        merits = levels.values * self.favoured_direction()
        if self.scheme.window:
            merits = merits - merits.min()
        weights = levels.sizes * merits
        return np.asarray(weights / weights.sum())

    def move_into_domain(self, values: Floats, eps: Eps | None, precision: Precision) -> Floats:
        """Return the values, raised if need be so that no weight is negative."""
        if self.scheme.window:
            return values
        return values - float(values.min(initial=0))

    def is_outside_domain(self, call: Call) -> bool:
        """Return whether all weights are 0, or anyone who ever lived had a negative one."""
        if self.scheme.window:
            return not call.span
        return bool(call.fitness.min() < 0 or not call.values.any())

    def requires_even_ties(self, call: Call) -> bool:
        # With a window, equal values all have the weight 0. A candidate may refuse them, but if it
        # draws, it must draw evenly.
        return self.scheme.window or not self.is_outside_domain(call)

    def category(self, call: Call, precision: Precision) -> Category:
        """Return the kind of input. It is extreme too if the sum of the values may overflow."""
        category = super().category(call, precision)
        greatest_sum = len(call.values) * call.magnitude
        if category == "ordinary" and greatest_sum >= precision.huge:
            return "extreme"
        return category

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Return whether floats keep the levels apart, and sum the weights within the slack."""
        most_terms = precision.slack * 2**precision.bits
        return len(call.values) <= most_terms and precision.resolves_levels(call)


class ByRank(Standard[Scheme]):
    """A scheme that only compares values. A level gets the weights of the ranks that it covers."""

    @abstractmethod
    def rank_weights(self, size: int) -> Floats:
        """Return the weight of each rank in a population of this size, from the worst up."""

    def estimate_shares(self, levels: Levels, eps: float) -> Floats:
        weights = self.rank_weights(len(levels.of))
        if self.scheme.minimize:  # The lowest value is then the best.
            weights = weights[::-1]
        weights_of_levels = np.add.reduceat(weights, levels.starts)
        return np.asarray(weights_of_levels / weights.sum())

    def requires_even_ties(self, call: Call) -> bool:
        # Most libraries sort, which ranks equals by their position.
        return False


class RankingLaw(ByRank[standard.Ranking]):
    """The weights fall in a line, from the pressure at the best to 2 − pressure at the worst."""

    def rank_weights(self, size: int) -> Floats:
        pressure = float(self.scheme.pressure_at(size))
        whole_fall = 2 * pressure - 2
        ranks_below_best = np.arange(size)[::-1]
        return pressure - whole_fall * ranks_below_best / max(size - 1, 1)


class TournamentLaw(ByRank[standard.Tournament]):
    """The fittest of some random entrants wins."""

    def rank_weights(self, size: int) -> Floats:
        """Return each rank's chance to win.

        The winner is among the k worst if all entrants are. Rank k's chance is how much that
        grows from k − 1 to k.
        """
        entrants = self.scheme.size
        if not self.scheme.distinct_entrants:
            all_among_worst = (np.arange(size + 1) / size) ** entrants
            return np.diff(all_among_worst)
        # That chance is C(k, entrants) / C(size, entrants), which is 1 at k = size. Each step down
        # from k to k − 1 multiplies it by 1 − entrants/k.
        falling_k = np.arange(size, 0, -1)
        factors = np.maximum(1 - entrants / falling_k, 0)
        all_among_worst = np.append(factors.cumprod()[::-1], 1)
        return np.diff(all_among_worst)

    def least_size(self) -> int:
        return self.scheme.size


@dataclass(frozen=True)
class TruncationLaw(ByRank[standard.Truncation]):
    """The fittest are kept, and are equally likely. Their number may be rounded in any one way."""

    # A key of ROUNDINGS.
    rounding: str = "up"

    @cached_property
    def fraction(self) -> Fraction:
        """The part of the population that is kept, before rounding."""
        return Fraction(self.scheme.settings()["fraction"])

    def count_kept(self, size: int) -> int:
        """Return the fraction of this size, rounded. It may be 0, where the law still keeps 1."""
        return ROUNDINGS[self.rounding](self.fraction * size)

    def rank_weights(self, size: int) -> Floats:
        kept = max(self.count_kept(size), 1)
        is_kept = np.arange(size) >= size - kept
        return is_kept.astype(float)

    def probabilities(self, fitness: Iterable[Number], eps: Number) -> list[Any]:
        """Return the model's probabilities, for the fraction that this rounding really keeps."""
        values = list(fitness)
        size = max(len(values), 1)  # It is for the model to refuse an empty population.
        kept = max(self.count_kept(size), 1)
        scheme = standard.Truncation(Fraction(kept, size), minimize=self.scheme.minimize)
        return scheme.probabilities(values)

    def conventions(self) -> list[Law]:
        return [replace(self, rounding=rounding) for rounding in ROUNDINGS]

    def sizes_that_differ(self, other: Law) -> Iterable[int]:
        assert isinstance(other, TruncationLaw)
        end = min(DENOMINATORS_SEARCHED * self.fraction.denominator, self.max_workload)
        sizes = range(self.least_size(), end)
        return (size for size in sizes if self.count_kept(size) != other.count_kept(size))

    def least_size(self) -> int:
        return ceil(1 / self.fraction)

    def is_well_conditioned(self, call: Call, precision: Precision) -> bool:
        """Return whether floats tell the levels apart, and keep the right number of individuals.

        That number may be wrong: in floats, 0.07 · 100 is above 7, and 0.29 · 100 is below 29.
        """
        size = len(call.values)
        float_type = np.float32 if precision.bits <= FLOAT32_BITS else float
        float_fraction = float_type(self.fraction)
        exactly = self.fraction * size
        from_kept = Fraction(float(float_fraction * size))
        from_dropped = size - Fraction(float((1 - float_fraction) * size))
        for rounded in ROUNDINGS.values():
            if not rounded(exactly) == rounded(from_kept) == rounded(from_dropped):
                return False
        return precision.resolves_levels(call)
