"""Hundreds of individuals with awkward values, against brute force that never sorts."""

from collections import Counter
from fractions import Fraction
from functools import cache
from math import comb, lcm
from random import Random

import pytest

import fuss_spec as fuss
from fuss_spec.model.standard import Proportionate, Ranking, Tournament, Truncation
from tests.model import derivations
from tests.model.generators import Scripted, digits_of_target

# An origin and a step. No float tells neighbours apart, and the last two overflow or vanish in one.
GRIDS = {
    "nearly equal": (Fraction(1, 3), Fraction(1, 3 * 2**66)),
    "around a large integer": (Fraction(-(2**80)), Fraction(5, 7)),
    "huge": (Fraction(10**400, 7), Fraction(1, 11)),
    "tiny": (Fraction(-50, 10**400), Fraction(1, 10**400)),
}
each_grid = pytest.mark.parametrize("grid", GRIDS)
each_population = pytest.mark.parametrize("name", [*GRIDS, "mixed"])


def on_grid(name, points):
    origin, step = GRIDS[name]
    return [origin + step * point for point in Random(name).sample(points, len(points))], step


@cache
def population(name):
    """300 individuals with gaps and ties, and a small ε. "mixed" has every magnitude."""
    if name == "mixed":
        return [value for grid in GRIDS for value in population(grid)[0][:75]], Fraction(1, 10**20)
    return on_grid(name, Random(name).choices(range(500), k=300))


def whole_numbers(fitness):
    """The values over a common denominator, in which comparing all with all is quick."""
    unit = lcm(*(value.denominator for value in fitness))
    return [int(value * unit) for value in fitness], unit


@cache
def single(name, eps):
    """An individual's targets reach halfway to the nearest other value on each side."""
    fitness, _ = population(name)
    values, unit = whole_numbers(fitness)
    margin = derivations.scale(fitness, eps) * unit
    chances = []
    for value in values:
        below = min((value - other for other in values if other < value), default=margin)
        above = min((other - value for other in values if other > value), default=margin)
        width = max(values) - min(values) + margin
        chances.append(Fraction(below + above, 2) / width / values.count(value))
    return chances


@each_population
def test_probabilities(name):
    fitness, step = population(name)
    for eps in (0, step, "auto"):
        assert fuss.probabilities(fitness, eps=eps) == single(name, eps)


@each_population
def test_expected_occupation(name):
    fitness, eps = population(name)
    shares = derivations.by_level(fitness, single(name, eps))
    means = {value: count + 10**9 * shares[value] for value, count in Counter(fitness).items()}
    assert fuss.expected_occupation(fitness, 10**9, eps=eps) == means


@each_population
def test_deletion(name):
    fitness, step = population(name)
    for eps in (0, 4 * step):
        assert fuss.deletion_probabilities(fitness, eps=eps) == derivations.deletion(fitness, eps)


@each_population
def test_a_draw_is_nearest_to_a_target_just_beside_an_edge(name):
    fitness, eps = population(name)
    for value in set(fitness[:4]) - {max(fitness)}:
        gap = min(other - value for other in fitness if other > value)
        for side in (-1, 1):
            target = value + gap / 2 + side * gap / 3**40
            rng = Scripted(digits_of_target(fitness, eps, target))
            fuss.sample(fitness, 1, eps=eps, rng=rng)
            assert (rng.pools, rng.digits) == ([derivations.nearest(fitness, target)], [])


@each_grid
def test_two_stage_selection_and_its_grid(grid):
    fitness, eps = on_grid(grid, [*range(150), *Random(0).choices(range(150), k=150)])
    equals = Counter(fitness)
    assert fuss.two_stage_probabilities(fitness, eps=eps) == [
        Fraction(1, 150 * equals[value]) for value in fitness
    ]
    assert fuss.grid(fitness, eps=eps) == [GRIDS[grid][0] + k * eps for k in range(150)]


def test_independent_and_dependent_pairs():
    fitness, eps = population("nearly equal")
    chances, (values, _) = single("nearly equal", eps), whole_numbers(fitness)
    independent = fuss.pair_probabilities(fitness, eps=eps, scheme="independent")
    dependent = fuss.pair_probabilities(fitness, eps=eps, scheme="dependent")
    for a, value in enumerate(values):
        assert independent[a] == [chances[a] * chance for chance in chances]
        each = chances[a] / values.count(value)
        assert dependent[a] == [each if other == value else 0 for other in values]


@pytest.mark.parametrize("grid", ["nearly equal", "huge"])
def test_correlated_pairs(grid):
    """Values on and between the points, with runs of empty points and ties across them."""
    halves = [0, 120, *Random(grid).choices([*range(30), *range(50, 120, 12)], k=118)]
    fitness, half = on_grid(grid, halves)
    table = fuss.pair_probabilities(fitness, eps=2 * half, scheme="correlated")
    for (a, b), parts in derivations.correlated(fitness, 2 * half).items():
        assert (table[a][b].rational, table[a][b].over_ln) == parts


@each_population
def test_standard_schemes(name):
    fitness, _ = population(name)
    (values, _), n = whole_numbers(fitness), len(fitness)
    # For each individual, how many are worse, and how many are no better.
    counts = [(sum(v < value for v in values), sum(v <= value for v in values)) for value in values]
    ways_to_win_among_the_worst = {
        Tournament(5): lambda k: k**5,
        Tournament(5, distinct_entrants=True): lambda k: comb(k, 5),
        Ranking("ranks"): lambda k: sum(range(k + 1)),
        Truncation("1/7"): lambda k: len(range(n - 43, k)),
    }
    for scheme, ways in ways_to_win_among_the_worst.items():
        law = [Fraction(ways(high) - ways(low), ways(n) * (high - low)) for low, high in counts]
        assert scheme.probabilities(fitness) == law
    worst = min(values)
    total = sum(values) - n * worst
    law = [Fraction(value - worst, total) for value in values]
    assert Proportionate(window=True).probabilities(fitness) == law
