"""The grid and the pair tables, down to individuals: spec/pairs.md."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fuss_spec import LogValue, grid, pair_probabilities
from fuss_spec.strategies import populations
from tests.model import derivations
from tests.model.derivations import full_grids, scales, with_grids

each_scheme = pytest.mark.parametrize("scheme", ["independent", "dependent", "correlated"])
few = settings(max_examples=30)


def by_pair(fitness, eps, scheme):
    rows = pair_probabilities(fitness, eps=eps, scheme=scheme)
    return {(a, b): chance for a, row in enumerate(rows) for b, chance in enumerate(row)}


@given(with_grids())
def test_the_grid_steps_from_min_to_max(case):
    fitness, eps = case
    assert grid(fitness, eps=eps) == derivations.grid_points(fitness, eps)


@given(populations())
def test_effective_scale_gives_a_point_for_each_individual(fitness):
    assert len(grid(fitness, eps="auto")) == (len(fitness) if len(set(fitness)) > 1 else 1)


@pytest.mark.parametrize("scheme", ["independent", "dependent"])
@given(populations(max_size=5), scales)
def test_rational_tables_match_brute_force(scheme, fitness, eps):
    table = by_pair(fitness, eps, scheme)
    assert table == getattr(derivations, scheme)(fitness, eps)
    assert all(type(chance) is Fraction for chance in table.values())


@given(with_grids())
@example(([0, 2, 2], 1))
@example(([0, 1, 2, 3, 12], 6))
def test_the_correlated_table_is_the_literal_double_sum(case):
    table = by_pair(*case, "correlated")
    parts = {pair: (chance.rational, chance.over_ln) for pair, chance in table.items()}
    assert parts == derivations.correlated(*case)
    assert {chance.levels for chance in table.values()} == {len(derivations.grid_points(*case))}


@each_scheme
@few
@given(with_grids())
def test_tables_are_symmetric_distributions(scheme, case):
    table = by_pair(*case, scheme)
    assert sum(table.values()) == 1
    assert all(chance == table[b, a] >= 0 for (a, b), chance in table.items())


@each_scheme
@few
@given(full_grids())
def test_on_a_full_grid_each_parent_is_uniform_over_levels(scheme, case):
    fitness, eps = case
    rows = pair_probabilities(fitness, eps=eps, scheme=scheme)
    expected = [Fraction(1, len(set(fitness)) * fitness.count(value)) for value in fitness]
    assert list(map(sum, rows)) == list(map(sum, zip(*rows, strict=True))) == expected


@pytest.mark.parametrize(("scheme", "power"), [("independent", 2), ("dependent", 1)])
@few
@given(st.lists(st.integers(-4, 4), min_size=1, max_size=6))
def test_top_level_bound_for_pairs(scheme, power, fitness):
    table, best = by_pair(fitness, 1, scheme), derivations.nearest(fitness, max(fitness))
    n = max(fitness) - min(fitness) + 1
    assert sum(table[pair] for pair in product(best, repeat=2)) >= Fraction(1, n**power)


@each_scheme
@few
@given(with_grids(), st.fractions().filter(bool), st.fractions(), st.data())
def test_affine_and_permutation_invariance(scheme, case, a, b, data):
    fitness, eps = case
    order = data.draw(st.permutations(range(len(fitness))))
    moved, moved_eps = [a * fitness[k] + b for k in order], eps if eps == "auto" else abs(a) * eps
    table = by_pair(moved, moved_eps, scheme)
    assert {(order[i], order[j]): table[i, j] for i, j in table} == by_pair(fitness, eps, scheme)


@each_scheme
@pytest.mark.parametrize("eps", [0, "0.3", "auto"])
@pytest.mark.parametrize("size", [1, 3])
def test_one_level_gives_uniform_pairs(scheme, eps, size):
    assert list(by_pair([7] * size, eps, scheme).values()) == [Fraction(1, size**2)] * size**2


def test_a_grid_point_between_two_levels_pools_both():
    assert sum(pair_probabilities([0, 2, 2], eps=1, scheme="correlated")[0]) == Fraction(4, 9)


def test_an_individual_nearest_to_no_grid_point_is_never_a_parent():
    row = pair_probabilities([0, 1, 10], eps=10, scheme="correlated")[1]
    assert row == [0, 0, 0]
    assert all(isinstance(chance, LogValue) for chance in row)
