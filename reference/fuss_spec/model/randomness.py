"""Uniform real variates, drawn exactly: a byte at a time, and only as far as a decision needs."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from random import Random
from typing import TypeVar

Outcome = TypeVar("Outcome")


def uniform_brackets(rng: Random) -> Iterator[tuple[int, int]]:
    """One uniform U on [0, 1], as ever finer pairs (k, m) with k/m ≤ U ≤ (k + 1)/m."""
    k, m = 0, 1
    while True:
        k, m = 256 * k + rng.getrandbits(8), 256 * m
        yield k, m


def outcomes_of_uniform(outcome: Callable[[Fraction], Outcome], rng: Random) -> Iterator[Outcome]:
    """`outcome(U)` for one fresh uniform U after another.

    Each outcome must belong to one interval of U, so that a bracket whose ends agree decides it.
    """

    @lru_cache(maxsize=4096)
    def at(k: int, m: int) -> Outcome:
        return outcome(Fraction(k, m))

    while True:
        yield next(at(k, m) for k, m in uniform_brackets(rng) if at(k, m) == at(k + 1, m))
