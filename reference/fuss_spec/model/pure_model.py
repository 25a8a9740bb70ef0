"""The pure model: select an individual, add a copy of it, never delete (§2)."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from fuss_spec.model.levels import Levels, effective_scale, occupied_levels
from fuss_spec.model.numbers import (
    Epsilon,
    Number,
    exact_epsilon,
    exact_fitness,
    require_at_most,
    require_draws,
    require_whole,
)
from fuss_spec.model.selection import level_sampler, level_shares

MAX_AUTO_TERMS = 100_000


def steps_at_each_scale(levels: Levels, eps: Epsilon, steps: int) -> list[tuple[Fraction, int]]:
    """Return each ε in turn, with the number of steps that run at it."""
    if eps != "auto":
        return [(levels.eps, steps)]
    # Copies leave the range alone, but each one makes ε̂ smaller.
    lowest, highest = levels.values[0], levels.values[-1]
    return [(effective_scale(lowest, highest, levels.size + t), 1) for t in range(steps)]


def draw_copies(levels: Levels, eps: Fraction, count: int, rng: Random) -> list[Fraction]:
    """Return the fitness values of `count` selections at one ε. Copies add no level."""
    draw = level_sampler(levels.values, eps)
    return [levels.values[draw(rng)] for _ in range(count)]


def grow(fitness: Iterable[Number], steps: int, *, eps: Number, rng: Random) -> list[Fraction]:
    """Return the population's fitness values after `steps` selections, with the copies last."""
    require_draws(steps, rng, "steps")
    population = exact_fitness(fitness)
    exact_eps = exact_epsilon(eps)
    levels = occupied_levels(population, exact_eps)
    if exact_eps == "auto":
        require_at_most(steps, MAX_AUTO_TERMS, "steps with eps = auto")
    scales = steps_at_each_scale(levels, exact_eps, steps)
    batches = [draw_copies(levels, scale, repeats, rng) for scale, repeats in scales]
    copies = [copy for batch in batches for copy in batch]
    return [*population, *copies]


def occupation_after(occupation: Fraction, share: Fraction, steps: int) -> Fraction:
    """Return E n_t(f) for a level that gains a copy with probability `share` at each step."""
    return occupation + steps * share


def expected_occupation(
    fitness: Iterable[Number], steps: int, *, eps: Number
) -> dict[Fraction, Fraction]:
    """Return the expected number of individuals on each level after `steps` selections."""
    require_whole(steps, "steps")
    exact_eps = exact_epsilon(eps)
    levels = occupied_levels(fitness, exact_eps)
    if exact_eps == "auto":
        require_at_most(steps * len(levels.values), MAX_AUTO_TERMS, "steps times levels with auto")
    occupation = [Fraction(len(members)) for members in levels.members]
    for scale, repeats in steps_at_each_scale(levels, exact_eps, steps):
        shares = level_shares(levels.values, scale)
        occupation = [
            occupation_after(occupation[k], shares[k], repeats) for k in range(len(shares))
        ]
    return dict(zip(levels.values, occupation, strict=True))
