"""One call to a candidate, a script of them, and a case to ask."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
Eps: TypeAlias = float | Literal["auto"]
# What happens, and to whom. A "draw" is made and thrown away, to fill the candidate's caches.
Step: TypeAlias = tuple[Literal["add", "remove", "draw"], int]


class Levels(NamedTuple):
    """The distinct values in rising order, and who is on them."""

    values: Floats
    sizes: Integers
    # Each individual's level.
    of: Integers
    # The individuals in rising order, equals by position, and where each level starts among them.
    order: Integers
    starts: Integers


def group_by_level(fitness: Floats) -> Levels:
    """Group individuals by fitness."""
    order = fitness.argsort(kind="stable")
    rising = fitness[order]
    is_first = np.concatenate(([True], rising[1:] != rising[:-1]))
    starts, level = is_first.nonzero()[0], np.empty_like(order)
    level[order] = is_first.cumsum() - 1
    return Levels(rising[starts], np.bincount(level), level, order, starts)


@dataclass(frozen=True, eq=False)
class Call:
    """A population, its ε, and how many draws to ask for."""

    # With steps, this lists everyone who ever lives, in order of birth.
    fitness: Floats
    eps: Eps = 0.0
    count: int = 256
    steps: tuple[Step, ...] = ()
    # If set, the first two repeats get this seed, the next two get seed + 1, and so on.
    # Otherwise each repeat gets a fresh one.
    seed: int | None = None

    @cached_property
    def founders(self) -> int:
        """How many individuals there are before the first step."""
        return len(self.fitness) - sum(action == "add" for action, _ in self.steps)

    @cached_property
    def alive(self) -> Integers:
        """The individuals that are left after the last step."""
        removed = [individual for action, individual in self.steps if action == "remove"]
        everyone = np.arange(len(self.fitness))
        return np.delete(everyone, removed) if removed else everyone

    @cached_property
    def values(self) -> Floats:
        """The fitness of those alive."""
        return self.fitness[self.alive] if self.steps else self.fitness

    @cached_property
    def levels(self) -> Levels:
        return group_by_level(self.values)

    @cached_property
    def span(self) -> float:
        """max − min."""
        return float(self.levels.values[-1]) - float(self.levels.values[0])

    @cached_property
    def scale(self) -> float:
        """ε as a number."""
        return self.span / max(len(self.values) - 1, 1) if self.eps == "auto" else self.eps

    @cached_property
    def magnitude(self) -> float:
        """max |f| + ε, the dead included."""
        return float(abs(self.fitness).max()) + self.scale

    @cached_property
    def least_gap(self) -> float:
        """The least distance between two distinct values, the dead included."""
        values = group_by_level(self.fitness).values if self.steps else self.levels.values
        return float((values[1:] - values[:-1]).min(initial=self.magnitude or 1))

    def without_history(self) -> "Call":
        """The same call on a population that is built from the living at once."""
        return Call(self.values, self.eps, self.count, seed=self.seed)


# Calls in order. Only the answer to the last one is judged.
Script: TypeAlias = tuple[Call, ...]


class Case(NamedTuple):
    """A script to run. Its last two calls are repeated until the last has had its repeats."""

    script: Script
    repeats: int = 1
    # On a small case: the error that its draws must refute, and the number of the attempt.
    error: float | None = None
    stage: int = 1
    # Its row in the report, unless that follows from the input.
    group: str = ""


def case_with_draws(call: Call, draws: int) -> Case:
    """The call, as often as it takes for so many draws."""
    return Case((call,), -(-draws // call.count))
