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
from fuss_spec.model.selection import draw_levels, level_shares

MAX_AUTO_TERMS = 100_000


def steps_at_each_scale(levels: Levels, eps: Number, steps: int) -> list[tuple[Fraction, int]]:
    """Each ε in turn, and how many steps run at it. Copies leave the range alone, but ε̂ shrinks."""
    if eps != "auto":
        return [(levels.eps, steps)]
    require_at_most(steps, MAX_AUTO_TERMS, "steps with eps = auto")
    lowest, highest = levels.values[0], levels.values[-1]
    return [(effective_scale(lowest, highest, levels.size + t), 1) for t in range(steps)]


def grow(fitness: Iterable[Number], steps: int, *, eps: Number, rng: Random) -> list[Fraction]:
    """The population's fitness values after `steps` selections, the copies last."""
    require_draws(steps, rng, "steps")
    population = exact_fitness(fitness)
    levels = occupied_levels(population, eps)
    for scale, repeats in steps_at_each_scale(levels, eps, steps):
        drawn = draw_levels(levels.values, scale, rng)
        population += [levels.values[next(drawn)] for _ in range(repeats)]
    return population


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
