"""Single selection: spec/selection.md, from `population` to `one-level`."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import probabilities, two_stage_probabilities
from fuss_spec.model.levels import nearest_levels, occupied_levels
from fuss_spec.strategies import epsilons, populations
from tests.model import derivations
from tests.model.derivations import by_level, full_grids, scales


@pytest.mark.parametrize(
    ("fitness", "eps", "expected"),
    [
        ([0, 1, 1, 1, 5], 0, "1/10 1/6 1/6 1/6 2/5"),
        ([0, 1, 1, 1, 5], 1, "1/6 5/36 5/36 5/36 5/12"),
        ([0, 1, 1, 1, 5], "auto", "9/50 2/15 2/15 2/15 21/50"),
        ([0, 1, 10], 0, "1/20 1/2 9/20"),
        ([7, 0, 3, 1], 0, "2/7 1/14 3/7 3/14"),
        ([-1e308, 0.0, 1e308], 0, "1/4 1/2 1/4"),
        ([1e-323, 0.0, 5e-324], 0, "1/4 1/4 1/2"),
        ([0.0, 1, -0.0], 0, "1/4 1/2 1/4"),
    ],
)
def test_worked_examples(fitness, eps, expected):
    assert probabilities(fitness, eps=eps) == list(map(Fraction, expected.split()))


@given(populations(max_size=8), scales)
def test_probabilities_match_brute_force(fitness, eps):
    assert probabilities(fitness, eps=eps) == derivations.single(fitness, eps)


@given(populations(), scales)
def test_selection_normalized(fitness, eps):
    chances = probabilities(fitness, eps=eps)
    assert sum(chances) == 1
    assert all(type(chance) is Fraction and chance > 0 for chance in chances)


@given(populations(max_size=1), st.integers(1, 5), scales)
def test_one_level_is_uniform(fitness, size, eps):
    uniform = [Fraction(1, size)] * size
    assert probabilities(fitness * size, eps=eps) == uniform
    assert two_stage_probabilities(fitness * size, eps=eps) == uniform


@given(full_grids())
def test_interval_extends_discrete(case):
    fitness, eps = case
    expected = [Fraction(1, len(set(fitness)) * fitness.count(value)) for value in fitness]
    assert two_stage_probabilities(fitness, eps=eps) == expected
    assert probabilities(fitness, eps=eps) == expected


@given(populations(), epsilons())
def test_inverse_occupation(fitness, eps):
    levels = list(set(fitness))
    share = dict(zip(levels, probabilities(levels, eps=eps), strict=True))
    assert probabilities(fitness, eps=eps) == [share[f] / fitness.count(f) for f in fitness]


@given(populations(min_size=2).filter(lambda fitness: len(set(fitness)) > 1), scales)
def test_no_takeover(fitness, eps):
    assert max(by_level(fitness, probabilities(fitness, eps=eps)).values()) <= Fraction(1, 2)


@given(populations(), scales)
def test_mean_fitness(fitness, eps):
    chances = zip(fitness, probabilities(fitness, eps=eps), strict=True)
    assert sum(value * chance for value, chance in chances) == (min(fitness) + max(fitness)) / 2


@given(populations())
def test_scale_limit_and_best_probability(fitness):
    at_scale, at_zero = (by_level(fitness, probabilities(fitness, eps=eps)) for eps in ("auto", 0))
    bound = Fraction(1, 2 * len(fitness))
    assert max(abs(at_scale[f] - at_zero[f]) for f in fitness) <= bound < at_scale[max(fitness)]


@given(st.lists(st.integers(-9, 9), min_size=1))
def test_top_level_bound(fitness):
    n = max(fitness) - min(fitness) + 1
    assert by_level(fitness, probabilities(fitness, eps=1))[max(fitness)] >= Fraction(1, n)


@given(populations(), scales, st.data())
def test_permutation_invariance(fitness, eps, data):
    order = data.draw(st.permutations(range(len(fitness))))
    chances = probabilities(fitness, eps=eps)
    assert probabilities([fitness[k] for k in order], eps=eps) == [chances[k] for k in order]


@given(populations(), scales, st.fractions().filter(bool), st.fractions())
def test_affine_invariance(fitness, eps, a, b):
    moved, moved_eps = [a * f + b for f in fitness], eps if eps == "auto" else abs(a) * eps
    assert probabilities(moved, eps=moved_eps) == probabilities(fitness, eps=eps)


def test_invariance_fails_for_a_fixed_eps_and_for_a_curved_map():
    assert probabilities([0, 2, 6], eps=1) != probabilities([0, 1, 3], eps=1)
    assert probabilities([0, 1, 9], eps=0) != probabilities([0, 1, 3], eps=0)


@given(populations() | st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1))
def test_levels_rise_and_hold_everyone_in_input_order(fitness):
    levels = occupied_levels(fitness, "auto")
    assert levels.values == sorted(set(fitness))
    assert levels.members == [
        [k for k, f in enumerate(fitness) if f == value] for value in levels.values
    ]
    assert levels.eps == derivations.scale(list(map(Fraction, fitness)), "auto")


@given(st.sets(st.integers(-4, 4), min_size=1).map(sorted), st.integers(-10, 10))
def test_nearest_levels_include_both_sides_of_a_tie(values, halves):
    target = Fraction(halves, 2)
    assert list(nearest_levels(values, target)) == derivations.nearest(values, target)
