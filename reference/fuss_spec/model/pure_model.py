"""The pure model: select an individual, add a copy of it, never delete (§2)."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from fuss_spec.model.levels import Levels, effective_scale, occupied_levels
from fuss_spec.model.numbers import (
    Number,
    exact_fitness,
    require_at_most,
    require_draws,
    require_whole,
)
from fuss_spec.model.selection import draw_level, level_shares, nearest_along

MAX_AUTO_TERMS = 100_000


def steps_at_each_scale(levels: Levels, eps: Number, steps: int) -> list[tuple[Fraction, int]]:
    """Each ε in turn, and how many steps run at it. Copies leave the range alone, but ε̂ shrinks."""
    if eps != "auto":
        return [(levels.eps, steps)]
    require_at_most(steps, MAX_AUTO_TERMS, "steps with eps = auto")
    lowest, highest = levels.values[0], levels.values[-1]
    return [(effective_scale(lowest, highest, levels.size + t), 1) for t in range(steps)]


def draw_copies(levels: Levels, eps: Fraction, count: int, rng: Random) -> list[Fraction]:
    """The fitness values of `count` selections at one ε. Copies add no level."""
    nearest = nearest_along(levels.values, eps)
    return [levels.values[draw_level(nearest, rng)] for _ in range(count)]


def grow(fitness: Iterable[Number], steps: int, *, eps: Number, rng: Random) -> list[Fraction]:
    """The population's fitness values after `steps` selections, the copies last."""
    require_draws(steps, rng, "steps")
    population = exact_fitness(fitness)
    levels = occupied_levels(population, eps)
    scales = steps_at_each_scale(levels, eps, steps)
    copies = [draw_copies(levels, scale, repeats, rng) for scale, repeats in scales]
    return [*population, *[copy for batch in copies for copy in batch]]


def occupation_after(occupation: Fraction, share: Fraction, steps: int) -> Fraction:
    """E n_t(f): at each step, a level gains a copy with probability `share`."""
    return occupation + steps * share


def expected_occupation(
    fitness: Iterable[Number], steps: int, *, eps: Number
) -> dict[Fraction, Fraction]:
    """The expected number of individuals on each level after `steps` selections."""
    require_whole(steps, "steps")
    levels = occupied_levels(fitness, eps)
    if eps == "auto":
        require_at_most(steps * len(levels.values), MAX_AUTO_TERMS, "steps times levels with auto")
    occupation = [Fraction(len(members)) for members in levels.members]
    for scale, repeats in steps_at_each_scale(levels, eps, steps):
        shares = level_shares(levels.values, scale)
        occupation = [
            occupation_after(occupation[k], shares[k], repeats) for k in range(len(shares))
        ]
    return dict(zip(levels.values, occupation, strict=True))
