"""What a candidate is asked: a call, a script of calls, and a case that repeats a script."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.intp]
# "auto" is the paper's ε̂, which follows from the population: its range over its size less one.
Eps: TypeAlias = float | Literal["auto"]
# One event in the life of a population, and the individual that it happens to. A "draw" has no
# individual: it is made and thrown away, to fill the candidate's caches.
Step: TypeAlias = tuple[Literal["add", "remove", "draw"], int]

# The draws that one call asks for, where nothing speaks for another number.
DEFAULT_DRAWS_PER_CALL = 256


class Levels(NamedTuple):
    """A population by level. A level is one fitness value with the individuals that have it."""

    # The fitness of each level, in rising order.
    values: Floats
    # How many individuals each level has.
    sizes: Integers
    # The level of each individual.
    of: Integers
    # The individuals in rising order of fitness, and equal ones by position.
    order: Integers
    # The place in `order` at which each level starts.
    starts: Integers


def group_by_level(fitness: Floats) -> Levels:
    """Return the levels of a population that is not empty."""
    order = fitness.argsort(kind="stable")
    rising = fitness[order]
    starts_a_level = np.concatenate(([True], rising[1:] != rising[:-1]))
    starts = starts_a_level.nonzero()[0]
    level_of = np.empty_like(order)
    level_of[order] = starts_a_level.cumsum() - 1
    return Levels(rising[starts], np.bincount(level_of), level_of, order, starts)


@dataclass(frozen=True, eq=False)
class Call:
    """One request to a candidate: a population, its ε, and how many draws to make from it.

    A living population is built from its founders, the individuals that no step adds. It then goes
    through the steps, and only then makes the draws that are judged.
    """

    # The fitness of everyone who ever lives, in order of birth.
    fitness: Floats
    eps: Eps = 0.0
    # How many draws to make.
    count: int = DEFAULT_DRAWS_PER_CALL
    steps: tuple[Step, ...] = ()
    # If set, the first two repeats get this seed, the next two get seed + 1, and so on.
    # Otherwise each repeat gets a fresh one.
    seed: int | None = None

    @cached_property
    def founders(self) -> int:
        """How many individuals there are before the first step."""
        births = sum(action == "add" for action, _ in self.steps)
        return len(self.fitness) - births

    @cached_property
    def alive(self) -> Integers:
        """The individuals that are left after the last step, in order of birth."""
        everyone = np.arange(len(self.fitness))
        removed = [individual for action, individual in self.steps if action == "remove"]
        return np.delete(everyone, removed) if removed else everyone

    @cached_property
    def values(self) -> Floats:
        """The fitness of those alive."""
        return self.fitness[self.alive] if self.steps else self.fitness

    @cached_property
    def levels(self) -> Levels:
        """The levels of those alive."""
        return group_by_level(self.values)

    @cached_property
    def span(self) -> float:
        """The distance from the lowest living fitness to the highest."""
        lowest = float(self.levels.values[0])
        highest = float(self.levels.values[-1])
        return highest - lowest

    @cached_property
    def scale(self) -> float:
        """ε as a number, also where it is "auto"."""
        if self.eps != "auto":
            return self.eps
        gaps = max(len(self.values) - 1, 1)
        return self.span / gaps

    @cached_property
    def magnitude(self) -> float:
        """The size of the numbers that a candidate works with: max |f| + ε, the dead included."""
        return float(abs(self.fitness).max()) + self.scale

    @cached_property
    def least_gap(self) -> float:
        """The least distance between two distinct values, the dead included.

        It is never more than the magnitude, which also stands in if all values are equal.
        """
        levels = group_by_level(self.fitness) if self.steps else self.levels
        gaps = levels.values[1:] - levels.values[:-1]
        return float(gaps.min(initial=self.magnitude or 1))

    def without_history(self) -> "Call":
        """Return the same call on a population that is built at once from those alive."""
        return Call(self.values, self.eps, self.count, seed=self.seed)


# Calls in order. Only the answer to the last one is judged. The earlier ones are there to expose a
# candidate that keeps state from one call to the next.
Script: TypeAlias = tuple[Call, ...]


class Case(NamedTuple):
    """A script, and how many answers to its last call are wanted.

    The whole script is run once. For each further answer, only its last two calls are repeated.
    """

    script: Script
    repeats: int = 1
    # If set, the case is asked again, with more repeats, until its draws rule out that any
    # probability is off by this much.
    error: float | None = None
    # 1 when the case is first asked, 2 when it is asked again to rule out that error, and so on.
    stage: int = 1
    # The row of the report that counts it. If empty, the row follows from the input.
    group: str = ""
    # Whether another case has the same population, so that the report does not count this one.
    is_follow_up: bool = False


def case_with_draws(call: Call, draws: int) -> Case:
    """Return the case that repeats a call until it has given at least so many draws."""
    return Case((call,), repeats=ceil(draws / call.count))
