"""FUSS on any population: a uniform target, then the individual nearest to it (§2, §6)."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise
from random import Random

from fuss_spec.model.levels import nearest_levels, occupied_levels, split_shares
from fuss_spec.model.numbers import Number, require_draws
from fuss_spec.model.randomness import outcomes_of_uniform


def target_interval(
    lowest: Fraction, highest: Fraction, eps: Fraction
) -> tuple[Fraction, Fraction]:
    """The interval that the target is drawn from."""
    return lowest - eps / 2, highest + eps / 2


def midpoint(below: Fraction, above: Fraction) -> Fraction:
    """Where the nearest level changes from one neighbour to the other."""
    return (below + above) / 2


def cell_share(left: Fraction, right: Fraction, low: Fraction, high: Fraction) -> Fraction:
    """The probability that a uniform target from [low, high] lies in [left, right]."""
    return (right - left) / (high - low)


def level_shares(values: Sequence[Fraction], eps: Fraction) -> list[Fraction]:
    """For each of the rising `values`, the probability that it is nearest to the target."""
    if len(values) == 1:
        return [Fraction(1)]
    low, high = target_interval(values[0], values[-1], eps)
    edges = [low, *(midpoint(below, above) for below, above in pairwise(values)), high]
    return [cell_share(left, right, low, high) for left, right in pairwise(edges)]


def probabilities(fitness: Iterable[Number], *, eps: Number) -> list[Fraction]:
    """Each individual's probability of being selected, in input order."""
    levels = occupied_levels(fitness, eps)
    return split_shares(levels, level_shares(levels.values, levels.eps))


def draw_levels(values: Sequence[Fraction], eps: Fraction, rng: Random) -> Iterator[int]:
    """The level nearest to one uniform target after another."""
    low, high = target_interval(values[0], values[-1], eps)
    nearest = outcomes_of_uniform(lambda u: nearest_levels(values, low + u * (high - low)), rng)
    # Two levels are nearest at single points only, and a bracket never shrinks to a point.
    return (level for (level,) in nearest)


def sample(fitness: Iterable[Number], count: int, *, eps: Number, rng: Random) -> list[int]:
    """`count` independent draws: a uniform target, then one of the nearest individuals."""
    require_draws(count, rng)
    levels = occupied_levels(fitness, eps)
    drawn = islice(draw_levels(levels.values, levels.eps, rng), count)
    return [rng.choice(levels.members[level]) for level in drawn]
