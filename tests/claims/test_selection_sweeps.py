"""The claims about selection and occupation, on the public functions and finitely many inputs."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import expected_occupation, grid, probabilities, two_stage_probabilities
from tests.claims.populations import full_grids, offsets, populations, quick, scales, steps


def shares(fitness, eps):
    share = Counter()
    for value, probability in zip(fitness, probabilities(fitness, eps=eps), strict=True):
        share[value] += probability
    return share


@quick
@given(populations(), scales | st.just("auto"))
def test_share_bounds_and_mean(fitness, eps):
    share = shares(fitness, eps)
    assert sum(share.values()) == 1
    assert all(0 < part <= Fraction(1, 2) for part in share.values())
    assert sum(value * share[value] for value in share) == (min(fitness) + max(fitness)) / 2


@quick
@given(full_grids())
def test_full_grid_is_uniform(population):
    fitness, eps, n = population
    expected = [Fraction(1, n * fitness.count(value)) for value in fitness]
    assert probabilities(fitness, eps=eps) == two_stage_probabilities(fitness, eps=eps) == expected


@quick
@given(populations(), scales, steps, st.sampled_from([-1, 1]), offsets)
def test_affine_maps(fitness, eps, a, sign, b):
    image = [sign * a * value + b for value in fitness]
    assert probabilities(image, eps=a * eps) == probabilities(fitness, eps=eps)
    assert probabilities(image, eps="auto") == probabilities(fitness, eps="auto")


@quick
@given(st.lists(st.integers(0, 20), min_size=1), steps)
def test_gaps_only_raise_shares(points, eps):
    fitness = [eps * point for point in points]
    n = len(grid(fitness, eps=eps))
    assert n == max(points) - min(points) + 1
    assert min(shares(fitness, eps).values()) >= Fraction(1, n)


@quick
@given(populations())
def test_effective_scale(fitness):
    size, at_scale, at_zero = len(fitness), shares(fitness, "auto"), shares(fitness, 0)
    assert len(grid(fitness, eps="auto")) == size
    assert at_scale[max(fitness)] > Fraction(1, 2 * size)
    assert all(abs(at_scale[value] - at_zero[value]) <= Fraction(1, 2 * size) for value in fitness)
    assert probabilities(range(size), eps="auto")[-1] == Fraction(1, size)


def law_after(fitness, eps, t, child=lambda parent: {parent: 1}):
    """The exact law of the whole population after t steps. `child` is the mutation kernel."""
    law = {tuple(fitness): Fraction(1)}
    for _ in range(t):
        earlier, law = law, Counter()
        for population, chance in earlier.items():
            for parent, share in shares(population, eps).items():
                for value, moves in child(parent).items():
                    law[tuple(sorted([*population, value]))] += chance * share * moves
    return law


def moment(law, value, power=1):
    return sum(chance * population.count(value) ** power for population, chance in law.items())


@pytest.mark.parametrize("t", range(6))
@pytest.mark.parametrize(
    ("fitness", "limits"),
    [([0, 1, 1, 2], "1/3 1/3 1/3"), ([0, 0, 1, 5], "1/6 5/12 5/12"), ([0, 99], "1/2 1/2")],
)
def test_occupation_moments(fitness, limits, t):
    law = law_after(fitness, 1, t)
    for value, share in zip(sorted(set(fitness)), map(Fraction, limits.split()), strict=True):
        mean = fitness.count(value) + t * share
        assert moment(law, value) == expected_occupation(fitness, t, eps=1)[value] == mean
        assert moment(law, value, 2) - mean**2 == t * share * (1 - share)


@pytest.mark.parametrize("rate", [Fraction(0), Fraction(1, 10), Fraction(1)])
def test_occupation_under_mutation(rate):
    """Each mutant lands on the top level, which at rate 1 leaves nothing for the others."""
    law = law_after([0, 1, 2], 1, 5, lambda f: {2: 1} if f == 2 else {f: 1 - rate, 2: rate})
    assert moment(law, 0) == moment(law, 1) == 1 + 5 * (1 - rate) / 3
    assert moment(law, 2) == 1 + 5 * (1 + 2 * rate) / 3
