"""The standard selection schemes (§1), each as an exact distribution and an exact sampler.

Individuals of equal fitness are always equally likely: they share the ranks that they cover.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise
from math import lcm
from random import Random

from fuss_spec.evolution.arguments import exact_between
from fuss_spec.fast.reading import Value
from fuss_spec.model.errors import FitnessError, FussError
from fuss_spec.model.levels import occupied_levels, split_shares
from fuss_spec.model.numbers import (
    Number,
    brief,
    exact,
    exact_fitness,
    require_draws,
    require_whole,
)

MAX_TOURNAMENT = 10_000


class StandardScheme(ABC):
    """A distribution over individuals, where FUSS has one over fitness values."""

    @abstractmethod
    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        """Each individual's probability of being selected, in input order."""

    @abstractmethod
    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        """The position of one individual, by the scheme's own procedure."""

    def sample(self, fitness: Iterable[Number], count: int, *, rng: Random) -> list[int]:
        """`count` independent draws."""
        require_draws(count, rng)
        values = exact_fitness(fitness)
        return [self._draw(values, rng) for _ in range(count)]


def by_rank(fitness: Iterable[Number], below: Callable[[int, int], Fraction]) -> list[Fraction]:
    """Probabilities from `below(k, n)`, the chance to select one of the k worst of n."""
    levels = occupied_levels(fitness, 0)
    ranks = accumulate(map(len, levels.members), initial=0)
    edges = [below(k, levels.size) for k in ranks]
    return split_shares(levels, [high - low for low, high in pairwise(edges)])


def require_weight(value: Value) -> None:
    """Refuse a fitness that no probability is proportional to."""
    if value < 0:
        raise FitnessError(f"proportionate selection needs fitness >= 0, not {brief(value)}")


@dataclass(frozen=True)
class Uniform(StandardScheme):
    """Every individual alike."""

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        return by_rank(fitness, Fraction)

    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        return rng.randrange(len(values))

    def __str__(self) -> str:
        return "uniform"


@dataclass(frozen=True)
class Proportionate(StandardScheme):
    """In proportion to fitness, which must be ≥ 0. Uniform if all of it is 0."""

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        values = exact_fitness(fitness)
        require_weight(min(values))
        total = sum(values)
        return [value / total for value in values] if total else Uniform().probabilities(values)

    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        shares = self.probabilities(values)
        slots = lcm(*(share.denominator for share in shares))
        ball = Fraction(rng.randrange(slots), slots)
        return next(at for at, edge in enumerate(accumulate(shares)) if ball < edge)

    def __str__(self) -> str:
        return "proportionate"


@dataclass(frozen=True)
class Truncation(StandardScheme):
    """Uniform over the fittest `fraction` of the population, rounded up."""

    fraction: Number = "1/2"

    def __post_init__(self) -> None:
        if self._fraction == 0:
            raise FussError("the truncation fraction is 0, which leaves nobody")

    @cached_property
    def _fraction(self) -> Fraction:
        return exact_between(self.fraction, "truncation fraction", 0, 1)

    def _cut(self, n: int) -> int:
        """How many of n are left out."""
        top, bottom = self._fraction.as_integer_ratio()
        return n * (bottom - top) // bottom

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        return by_rank(fitness, lambda k, n: Fraction(max(k - self._cut(n), 0), n - self._cut(n)))

    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        chosen = rng.choice(sorted(values)[self._cut(len(values)) :])
        return rng.choice([at for at, value in enumerate(values) if value == chosen])

    def __str__(self) -> str:
        return f"truncation {self.fraction}"


@dataclass(frozen=True)
class Ranking(StandardScheme):
    """Linear in the rank, from (2 − pressure)/n for the worst to pressure/n for the best."""

    pressure: Number = "3/2"

    def __post_init__(self) -> None:
        exact_between(self.pressure, "ranking pressure", 1, 2)

    @cached_property
    def _duels(self) -> Fraction:
        """The probability that a draw is a duel of two, and not uniform."""
        return exact(self.pressure, "ranking pressure") - 1

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        def below(k: int, n: int) -> Fraction:
            both_below = Fraction(k * (k - 1), n * (n - 1)) if n > 1 else k
            return (1 - self._duels) * Fraction(k, n) + self._duels * both_below

        return by_rank(fitness, below)

    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        # The fitter of two different individuals has a probability proportional to its rank.
        n, duels = len(values), self._duels
        first = rng.randrange(n)
        if n == 1 or rng.randrange(duels.denominator) >= duels.numerator:
            return first
        second = (first + 1 + rng.randrange(n - 1)) % n
        return second if values[second] > values[first] else first

    def __str__(self) -> str:
        return f"ranking {self.pressure}"


@dataclass(frozen=True)
class Tournament(StandardScheme):
    """The fittest of `size` individuals, drawn uniformly with replacement."""

    size: int = 2

    def __post_init__(self) -> None:
        require_whole(self.size, "tournament size", 1, MAX_TOURNAMENT)

    def probabilities(self, fitness: Iterable[Number]) -> list[Fraction]:
        return by_rank(fitness, lambda k, n: Fraction(k, n) ** int(self.size))

    def _draw(self, values: Sequence[Value], rng: Random) -> int:
        n = len(values)
        return max([rng.randrange(n) for _ in range(self.size)], key=values.__getitem__)

    def __str__(self) -> str:
        return f"tournament {self.size}"
