"""The literal definitions are right, and their shortcuts agree with them as Python runs both."""

from itertools import product
from random import Random

from hypothesis import example, given, settings
from hypothesis import strategies as st

from fuss_spec import pair_probabilities
from fuss_spec.model.levels import occupied_levels
from fuss_spec.model.pairs import correlated_probability
from fuss_spec.model.selection import draw_level, level_sampler
from fuss_spec.strategies import populations
from tests.model import derivations
from tests.model.derivations import scales, with_grids


@settings(max_examples=40)
@given(populations(), scales, st.integers(0, 1000))
def test_the_remembering_sampler_makes_the_literal_draws(fitness, eps, seed):
    levels = occupied_levels(fitness, eps)
    draw = level_sampler(levels.values, levels.eps)
    quick_rng, literal_rng = Random(seed), Random(seed)
    for _ in range(50):
        assert draw(quick_rng) == draw_level(levels.values, levels.eps, literal_rng)
    assert quick_rng.getstate() == literal_rng.getstate()


@settings(max_examples=15)
@given(with_grids())
@example(([0, 2, 2], 1))
@example(([0, 1, 2, 3, 12], 6))
def test_the_table_by_runs_holds_the_literal_double_sums(case):
    fitness, eps = case
    levels = occupied_levels(fitness, eps)
    table = pair_probabilities(fitness, eps=eps, scheme="correlated")
    expected = derivations.correlated(fitness, eps)
    for a, b in product(range(len(fitness)), repeat=2):
        literal = correlated_probability(levels, a, b)
        assert (literal.rational, literal.over_ln) == expected[a, b]
        assert table[a][b] == literal
