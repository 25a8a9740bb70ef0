"""The parts that make no random choice, each against a plain way to the same answer."""

from bisect import bisect_right
from fractions import Fraction
from itertools import pairwise
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fuss_spec import p_corrected
from fuss_spec.fast import living_levels
from fuss_spec.fast.correlated import MAX_FLOAT_GRID, draw_point_pairs, midpoints_on_grid
from fuss_spec.fast.grid import Grid, pair_grid
from fuss_spec.fast.sorted_levels import CHUNK, Edges, SortedLevels, rising_order
from tests.fast.laws import assert_follows, finite, populations


@given(populations)
def test_rising_order_sorts(fitness):
    order, rising = rising_order(np.array(fitness))
    assert sorted(order) == list(range(len(fitness)))
    assert rising.tolist() == [fitness[at] for at in order] == sorted(fitness)


def test_rising_order_mends_values_that_differ_in_their_last_bits():
    fitness = np.append(-1e9, 1 + np.random.default_rng(1).integers(500, size=5_000) * 2.0**-52)
    order, _ = rising_order(fitness)
    assert np.array_equal(order, np.argsort(fitness, kind="stable"))


@pytest.mark.parametrize("size", [0, 1, 50, 5_000])
@pytest.mark.parametrize("top", [1, 10**12])
def test_edges_agree_with_searchsorted(size, top):
    rng = np.random.default_rng(2)
    edges = np.sort(rng.random(size) ** 8 * top)
    targets = np.concatenate(([0, top], edges, np.nextafter(edges, top), rng.random(999) * top))
    assert np.array_equal(Edges(edges, top).count_below(targets), edges.searchsorted(targets))


def assert_midpoints_fall_as_exact_ones(fitness, n):
    values = sorted(map(Fraction, set(fitness)))
    eps = (values[-1] - values[0]) / (n - 1)
    exact = [((below + above) / 2 - values[0]) / eps for below, above in pairwise(values)]
    grid = pair_grid((values[0], values[-1], len(fitness), eps))
    placed = midpoints_on_grid(SortedLevels.of(np.array(fitness)), grid).tolist()
    assert placed == sorted(placed)
    assert [(x // 1, x % 1 == 0) for x in placed] == [(x // 1, x % 1 == 0) for x in exact]


@settings(max_examples=500)
@given(populations, st.integers(2, 40) | st.sampled_from([10**12 + 1, MAX_FLOAT_GRID - 3]))
def test_midpoints_are_on_their_true_side_of_every_grid_point(fitness, n):
    assume(len(set(fitness)) > 1)
    assert_midpoints_fall_as_exact_ones(fitness, n)


@pytest.mark.parametrize("step", [2.0, 0.1])
def test_more_close_midpoints_than_fit_a_chunk(step):
    size = CHUNK + 100
    assert_midpoints_fall_as_exact_ones([k * step for k in range(size)], 2 * size - 1)


@pytest.mark.parametrize("n", [2, 3, 7, 30])
def test_point_pairs_follow_p(n):
    drawn = draw_point_pairs(n, 500_000, np.random.default_rng(3)).astype(int)
    assert_follows(drawn, [[p_corrected(n, i, j) for j in range(n)] for i in range(n)])


@given(finite, st.fractions(-1, 1), st.integers(-1_200, 1_200))
def test_a_float_key_splits_floats_where_its_point_does(value, offset, exponent):
    point = Fraction(value) + offset * Fraction(2) ** exponent
    key = Grid.through(point, Fraction(1)).key(0, among_floats=True)
    assert (value <= key) == (value <= point)


def test_living_levels_stay_sorted_as_blocks_split_and_vanish(monkeypatch):
    monkeypatch.setattr(living_levels, "BLOCK", 2)
    rng, plain = Random(4), {float(k): [k] for k in range(0, 40, 3)}
    levels = living_levels.LivingLevels(plain)
    for step in range(3_000):
        if plain and rng.random() < (0.7 if step // 150 % 2 else 0.3):
            value = rng.choice(list(plain))
            levels.close(value)
            del plain[value]
        else:
            value = float(rng.randrange(60)) if step % 9 else rng.randrange(60) + Fraction(1, 3)
            members = levels.members(value)
            assert plain.setdefault(value, members) is members
        assert list(levels) == sorted(plain.items())
        # What is no float slows its own block and fence, and only while it lives.
        assert levels.all_floats == (Fraction not in map(type, plain))
        assert all(fence in plain for fence in levels._fences)
        assert all(
            (type(block) is list) == (Fraction in map(type, block)) for block in levels._values
        )
        if values := sorted(plain):
            target = rng.randrange(-4, 124) / 2
            at = bisect_right(values, target)
            below, above = values[max(at - 1, 0)], values[min(at, len(values) - 1)]
            found = levels.around(target)
            assert found[::2] == (below, above)
            assert (id(found[1]), id(found[3])) == (id(plain[below]), id(plain[above]))
            assert (levels.lowest, levels.highest) == (values[0], values[-1])
