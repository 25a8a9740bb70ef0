"""The examples and Markov chains of the proofs are those of real individuals under the model."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

import fuss_spec
from fuss_spec.evolution.problems import Continuous, Example2D, deceptive_level
from proofs.deceptive import FITNESS_2D, formula, offspring_law, volumes
from proofs.test_examples import continuous
from tests.claims.populations import full_grids, quick, scales

# The centres of 8 equal cells. A feature 2, 4 or 6 cells wide cannot tell them from all of [0, 1].
COORDINATES = [(2 * cell + 1) / 16 for cell in range(8)]
deltas = st.sampled_from([Fraction(1, 4), Fraction(1, 2), Fraction(3, 4)])
points = st.tuples(st.sampled_from(COORDINATES), st.sampled_from(COORDINATES))


@quick
@given(deltas, st.lists(points, max_size=6), scales, st.fractions(0, 1), st.booleans())
def test_chain_of_occupied_levels(delta, others, eps, crossover, dependent):
    """Every mutation and crossover of a real population, weighted by the model's probabilities."""
    problem = Example2D(float(delta))
    population = [(COORDINATES[0],) * 2, *(p for p in others if problem.fitness(p) != 4)]
    fitness = [problem.fitness(point) for point in population]
    single = fuss_spec.probabilities(fitness, eps=eps)
    scheme = "dependent" if dependent else "independent"
    pairs = fuss_spec.pair_probabilities(fitness, eps=eps, scheme=scheme)

    law = Counter()
    for i, (x, y) in enumerate(population):
        mutants = [child for new in COORDINATES for child in ((new, y), (x, new))]
        for child in mutants:
            law[problem.fitness(child)] += (1 - crossover) * single[i] / len(mutants)
        for j, (_, other_y) in enumerate(population):
            law[problem.fitness((x, other_y))] += crossover * pairs[i][j]

    occupied = tuple(sorted(set(fitness)))
    chain = offspring_law(occupied, delta, eps, crossover, dependent=dependent)
    assert chain == {level: law[level] for level in (1, 2, 3, 4)}


@quick
@given(deltas)
def test_2d_example(delta):
    problem = Example2D(float(delta))
    cells = Counter(map(problem.fitness, product(COORDINATES, repeat=2)))
    assert volumes(FITNESS_2D.get, 2, delta) == {f: Fraction(cells[f], 64) for f in (1, 2, 3, 4)}
    for point in product(COORDINATES, repeat=2):
        assert problem.fitness(point) == FITNESS_2D[tuple(problem.features(point))]


@pytest.mark.parametrize("dimension", range(2, 9))
def test_general_formula(dimension):
    for features in product((0, 1), repeat=dimension):
        assert deceptive_level(features) == formula(features, dimension + 1)
    volume = volumes(deceptive_level, dimension, Fraction(1, 10))
    assert sorted(volume) == list(range(1, dimension + 3))
    assert volume[dimension + 2] == Fraction(1, 10**dimension)


@quick
@given(deltas, points)
def test_continuous_example(delta, point):
    """The problem is in floating point, so this link alone has a tolerance."""
    x, y = (Rational(coordinate) - Rational(1, 2) for coordinate in point)
    exact = continuous(x, y, Rational(delta))
    assert Continuous(float(delta)).fitness(point) == pytest.approx(float(exact), rel=1e-12)


@quick
@given(full_grids())
def test_climb_adds_a_level(grid):
    fitness, eps, k = grid
    chances = zip(fitness, fuss_spec.probabilities(fitness, eps=eps), strict=True)
    rising = [p / 2 for f, p in chances for step in (-eps, eps) if f + step > max(fitness)]
    assert sum(rising) == Fraction(1, 2 * k)


def test_ladder_stays_uniform_and_slow():
    """The best one's child is a rung above it, and any other child a rung below the worst."""
    law = {(0,): Fraction(1)}
    for t in range(1, 31):
        earlier, law = law, Counter()
        for rungs, chance in earlier.items():
            *_, best = fuss_spec.probabilities(rungs, eps="auto")
            law[*rungs, rungs[-1] + 1] += chance * best
            law[rungs[0] - 1, *rungs] += chance * (1 - best)
        height = sum(chance * rungs[-1] for rungs, chance in law.items())
        assert height == sum(Fraction(1, k) for k in range(1, t + 1))


@pytest.mark.parametrize(("bits", "fixed"), [(4, 1), (8, 2), (10, 3), (10, 6)])
def test_bit_flips_enter_a_feature(bits, fixed):
    """A feature that fixes the leading bits is entered only by flipping one of those."""
    delta = Fraction(1, 2**fixed)
    width = 2**bits * delta
    flips = [x ^ 2**bit for x in range(int(width), 2**bits) for bit in range(bits)]
    chance = Fraction(sum(x < width for x in flips), len(flips))
    assert chance == Fraction(fixed, bits) * delta / (1 - delta)
