"""The pure model and deletion: spec/population.md."""

from collections import Counter
from fractions import Fraction
from math import log, sqrt

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fuss_spec import (
    deletion_probabilities,
    expected_occupation,
    grow,
    probabilities,
    sample_deletions,
)
from fuss_spec.model.deletion import deletion_bin
from fuss_spec.strategies import epsilons, populations
from tests.model import derivations
from tests.model.derivations import by_level, full_grids, scales
from tests.model.generators import FALSE_ALARM, IntegersOnly, exact_law


@pytest.mark.parametrize(
    ("fitness", "steps", "eps", "cells"),
    [
        ([2, 0, 1, 1], 4, 1, 3),
        ([0, 4, 1], 3, 0, 8),
        ([0, 1, 2], 2, "auto", 48),
        ([3], 3, "auto", 1),
    ],
)
def test_the_exact_law_of_a_few_steps(fitness, steps, eps, cells):
    law = exact_law(lambda rng: tuple(grow(fitness, steps, eps=eps, rng=rng)), cells=cells)
    assert law == derivations.pure_model(fitness, steps, eps)


@settings(max_examples=60)
@given(populations(max_size=4), st.integers(0, 3), scales)
def test_expected_occupation_is_the_mean_of_the_exact_law(fitness, steps, eps):
    law = derivations.pure_model(fitness, steps, eps)
    assert list(expected_occupation(fitness, steps, eps=eps).items()) == [
        (level, sum(chance * after.count(level) for after, chance in law.items()))
        for level in sorted(set(fitness))
    ]


@given(full_grids(), st.integers(0, 10**7))
def test_occupation_mean(case, steps):
    fitness, eps = case
    gain = Fraction(steps, len(set(fitness)))
    expected = {level: count + gain for level, count in Counter(fitness).items()}
    assert expected_occupation(fitness, steps, eps=eps) == expected


@given(populations(max_size=6), epsilons(), st.integers(1, 10**7))
def test_occupation_limit_in_mean(fitness, eps, steps):
    shares, size = by_level(fitness, derivations.single(fitness, eps)), len(fitness) + steps
    for level, mean in expected_occupation(fitness, steps, eps=eps).items():
        assert abs(mean / size - shares[level]) <= Fraction(len(fitness), size)


@settings(max_examples=30)
@given(populations(max_size=4), epsilons(), st.integers(0, 3))
def test_occupation_limit_in_mean_square(fitness, eps, steps):
    law, size = derivations.pure_model(fitness, steps, eps), len(fitness) + steps
    for level, share in by_level(fitness, probabilities(fitness, eps=eps)).items():
        errors = (p * (Fraction(after.count(level), size) - share) ** 2 for after, p in law.items())
        assert sum(errors) <= Fraction(len(fitness), size)


@pytest.mark.parametrize("fitness", [[0] * 50 + [1, 2, 3], [0, 1, 1, 1, 5]])
def test_occupation_limit_in_one_long_run(fitness):
    steps, shares = 40_000, by_level(fitness, derivations.single(fitness, 1))
    after = Counter(grow(fitness, steps, eps=1, rng=IntegersOnly(0)))
    # Hoeffding's bound on the gains, and the most that the start can add to it.
    margin = sqrt(log(2 * len(shares) / FALSE_ALARM) / (2 * steps)) + len(fitness) / steps
    assert all(abs(after[f] / after.total() - share) < margin for f, share in shares.items())


@given(populations(), scales)
@example([0, 1, 2, 2, 3], 2)
def test_deletion_matches_a_search_for_the_nearest_point(fitness, eps):
    assert deletion_probabilities(fitness, eps=eps) == derivations.deletion(fitness, eps)


@settings(max_examples=40)
@given(populations(max_size=6), scales)
def test_the_exact_law_of_a_deletion(fitness, eps):
    law = exact_law(lambda rng: sample_deletions(fitness, 1, eps=eps, rng=rng)[0])
    assert [law.get(k, 0) for k in range(len(fitness))] == derivations.deletion(fitness, eps)


@pytest.mark.parametrize(
    ("fitness", "eps", "doomed"),
    [
        pytest.param([0, 1, 1, 5, 5], 0, [1, 2, 3, 4], id="all most occupied levels"),
        pytest.param([0, 1, 2], 2, [0, 1], id="a tie goes down"),
        pytest.param([1, 2, 4], 3, [0, 1], id="the points start at the minimum"),
        pytest.param([0, 4, 7, 7], 4, [2, 3], id="the points run past the maximum"),
    ],
)
def test_readings_of_deletion(fitness, eps, doomed):
    expected = [Fraction(k in doomed, len(doomed)) for k in range(len(fitness))]
    assert deletion_probabilities(fitness, eps=eps) == expected


def test_a_deletion_bin_is_a_point_of_the_grid():
    levels = [deletion_bin(Fraction(f), Fraction(10), Fraction(4)) for f in (10, 12, 13, 17)]
    assert levels == [10, 10, 14, 18]
