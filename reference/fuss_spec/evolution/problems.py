"""The deceptive problems of §4, and two plain ones for the claims of §2 and §6."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from math import exp
from random import Random
from typing import ClassVar, Generic, TypeAlias

from fuss_spec.fast.steady_state import Individual
from fuss_spec.model.errors import FussError
from fuss_spec.model.numbers import Number, brief, require_whole

Point: TypeAlias = tuple[float, ...]

MAX_DIMENSIONS = 100
# Floats near 1/2 are 1e-16 apart, so a feature this narrow still has its width to seven digits.
MIN_DELTA = 1e-9


class Problem(ABC, Generic[Individual]):
    """What `evolve` needs, and the ε that suits it."""

    eps: ClassVar[Number] = "auto"

    @property
    def target(self) -> float | None:
        """The fitness that ends a run."""
        return None

    @abstractmethod
    def start(self, rng: Random) -> list[Individual]:
        """Return the initial population."""

    @abstractmethod
    def fitness(self, individual: Individual, /) -> float:
        """Return the value to maximize."""

    @abstractmethod
    def mutate(self, parent: Individual, rng: Random, /) -> Individual:
        """Return a new individual near the parent."""

    def redraw(self, parent: Individual, rng: Random, /) -> Individual:
        """Return a uniform individual, whatever the parent: a step of random search."""
        raise FussError("this problem has no random search")

    def cross(self, first: Individual, second: Individual, rng: Random, /) -> Individual:
        """Return a new individual with parts of both parents."""
        raise FussError("this problem has no crossover")


@dataclass(frozen=True)
class Cube(Problem[Point]):
    """Points of [0, 1]^D. Each coordinate has a feature of width Δ, centred on 1/2."""

    delta: float
    dimensions: int = 2

    def __post_init__(self) -> None:
        require_whole(self.dimensions, "the number of dimensions", 2, MAX_DIMENSIONS)
        if not MIN_DELTA <= self.delta < 1:
            raise FussError(f"delta must be at least {MIN_DELTA} and below 1: {brief(self.delta)}")

    def start(self, rng: Random) -> list[Point]:
        return [(0.0,) * self.dimensions]

    def features(self, point: Point) -> list[bool]:
        """Return χ_1, …, χ_D: whether each coordinate has its feature."""
        half = self.delta / 2
        return [-half <= x - 0.5 <= half for x in point]

    def mutate(self, parent: Point, rng: Random) -> Point:
        child = list(parent)
        child[rng.randrange(self.dimensions)] = rng.random()
        return tuple(child)

    def redraw(self, parent: Point, rng: Random) -> Point:
        return tuple([rng.random() for _ in parent])

    def cross(self, first: Point, second: Point, rng: Random) -> Point:
        """Return a one-point crossover. In 2D, x is the first parent's and y the second's."""
        cut = 1 + rng.randrange(self.dimensions - 1)
        return first[:cut] + second[cut:]


def deceptive_level(features: Sequence[bool]) -> int:
    """Return (D + 1)·Πχ_d − max d·χ_d + D + 1: §4's formula, with its misprints corrected."""
    dimensions = len(features)
    last = 0
    for d, present in enumerate(features, 1):
        if present:
            last = d
    bonus = dimensions + 1 if all(features) else 0
    return bonus - last + dimensions + 1


class Deceptive(Cube):
    """Every feature lowers the fitness, until all of them together give the optimum, D + 2."""

    eps = 1

    @property
    def target(self) -> float:
        return self.dimensions + 2

    def fitness(self, point: Point) -> float:
        return deceptive_level(self.features(point))


class Example2D(Deceptive):
    """§4's first example. The general formula at D = 2 has its levels 1 and 2 swapped."""

    def fitness(self, point: Point) -> float:
        in_first, in_second = self.features(point)
        if in_first:
            return 4 if in_second else 1
        return 2 if in_second else 3


def deceptive(delta: float, dimensions: int) -> Deceptive:
    """Return the paper's example in so many dimensions."""
    return Example2D(delta) if dimensions == 2 else Deceptive(delta, dimensions)


class Continuous(Cube):
    """The smooth version of the 2D example: a plateau just under 3, and a peak of 4."""

    @property
    def target(self) -> float:
        """Halfway up from the plateau, since no run hits the peak itself."""
        return 3.5

    def fitness(self, point: Point) -> float:
        x, y = point
        xx = ((x - 0.5) / self.delta) ** 2
        yy = ((y - 0.5) / self.delta) ** 2
        return 2 * xx / (xx + 1) + yy / (yy + 1) + 4 * exp(-xx - yy)


@dataclass(frozen=True)
class Slope(Problem[float]):
    """§5's worst case for FUSS, made continuous: climb from 0 to `height` in steps of up to 1."""

    height: int

    @property
    def target(self) -> float:
        return self.height

    def start(self, rng: Random) -> list[float]:
        return [0.0]

    def fitness(self, x: float) -> float:
        return x

    def mutate(self, parent: float, rng: Random) -> float:
        return abs(parent + rng.uniform(-1, 1))


@dataclass(frozen=True)
class Ladder(Problem[int]):
    """§2's takeover: an individual is its level, and nothing above the top one can be found."""

    eps = 1
    levels: ClassVar[int] = 10
    # 100 individuals, of which one is on the top level.
    initial: ClassVar[tuple[int, ...]] = (*range(1, levels),) * 11 + (levels,)

    def start(self, rng: Random) -> list[int]:
        return list(self.initial)

    def fitness(self, level: int) -> float:
        return level

    def mutate(self, parent: int, rng: Random) -> int:
        """Return a copy, or one time in a hundred a uniform level."""
        return rng.randint(1, self.levels) if rng.random() < 0.01 else parent
