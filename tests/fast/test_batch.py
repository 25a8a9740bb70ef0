"""`select` and `select_pairs` against the model, where the oracle's cases do not reach."""

import ctypes
import math
import platform
from fractions import Fraction

import numpy as np
import pytest

import fuss_spec as model
from fuss_spec.fast import select, select_pairs
from fuss_spec.model.pairs import SCHEMES
from tests.fast.laws import HARD, TINY, assert_follows


def draws_for(fitness):
    return 20_000 if all(isinstance(value, float) for value in fitness) else 2_000


@pytest.mark.parametrize("name", HARD)
def test_single_draws_on_hard_populations(name):
    fitness, given = HARD[name]
    for eps in (0, "auto", given):
        with np.errstate(all="raise"):
            drawn = select(fitness, draws_for(fitness), eps=eps, seed=1)
        assert_follows(drawn, model.probabilities(fitness, eps=eps))


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("name", HARD)
def test_pairs_on_hard_populations(name, scheme):
    fitness, given = HARD[name]
    for eps in ("auto", given):
        with np.errstate(all="raise"):
            drawn = select_pairs(fitness, draws_for(fitness), eps=eps, scheme=scheme, seed=2)
        assert_follows(drawn, model.pair_probabilities(fitness, eps=eps, scheme=scheme))


@pytest.mark.parametrize("eps", [TINY, "1e-400", 1e30, 1.7e308, "1e400"])
def test_eps_far_from_the_range(eps):
    fitness = [0.0, 1.0, 3.0, 7.0]
    assert_follows(select(fitness, 20_000, eps=eps, seed=3), model.probabilities(fitness, eps=eps))


@pytest.fixture
def flushed_subnormals():
    """The processor as a library built with -Ofast leaves it: it takes subnormals for 0."""
    if (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"):
        pytest.skip("needs the layout of fenv_t")
    libm, before = ctypes.CDLL("libm.so.6"), (ctypes.c_uint32 * 8)()
    libm.fegetenv(before)
    libm.fesetenv((ctypes.c_uint32 * 8)(*before[:7], before[7] | 0x8040))
    yield
    libm.fesetenv(before)


@pytest.mark.parametrize("size", [6, 60])
def test_ordinary_input_does_not_depend_on_subnormals(size, flushed_subnormals):
    assert TINY * 2 == 0
    fitness = [1.0, 1.0, 3.0, 1.0, 0.0, -0.0] * (size // 6)
    assert_follows(select(fitness, 20_000, eps=1, seed=8), model.probabilities(fitness, eps=1))
    for scheme in SCHEMES:
        drawn = select_pairs(fitness, 20_000, eps=1, scheme=scheme, seed=8)
        assert_follows(drawn, model.pair_probabilities(fitness, eps=1, scheme=scheme))


def test_many_clustered_levels():
    fitness = np.random.default_rng(4).lognormal(0, 3, 3_000).round(2)
    drawn = select(fitness, 500_000, eps="auto", seed=4)
    assert_follows(drawn, model.probabilities(fitness, eps="auto"))


@pytest.mark.parametrize(("n", "count"), [(10**12, 400_000), (10**15, 15_000)])
def test_correlated_pairs_on_a_huge_grid(n, count):
    # The halves of the grid meet with weight Σ min(d, n − d)/(d + 1) over the distances d, which
    # is n·ln 2 + O(ln n). Each unit of weight has probability 1/(2n ln n).
    across = math.log(2) / (2 * math.log(n))
    drawn = select_pairs([0, n - 1], count, eps=1, scheme="correlated", seed=5)
    assert_follows(drawn, [[1 / 2 - across, across], [across, 1 / 2 - across]])


@pytest.mark.parametrize("fitness", [[0.0, 1.0], [Fraction(1, 3), 1]])
@pytest.mark.parametrize("count", [0, 1, np.int8(100)])
def test_shapes_and_types(fitness, count):
    drawn = select(fitness, count, eps=0)
    assert (drawn.shape, drawn.dtype) == ((count,), np.intp)
    for scheme in SCHEMES:
        drawn = select_pairs(fitness, count, eps="auto", scheme=scheme)
        assert (drawn.shape, drawn.dtype) == ((count, 2), np.intp)


@pytest.mark.parametrize("fitness", [[0, 1, 1, 5], ["0.1", "0.2", "0.2"]])
def test_a_seed_repeats_and_a_generator_moves_on(fitness):
    def draw(seed):
        return select(fitness, 100, eps=1, seed=seed).tolist()

    rng = np.random.default_rng(6)
    assert draw(6) == draw(np.random.SeedSequence(6)) == draw(np.random.PCG64(6)) == draw(rng)
    assert draw(rng) != draw(6)


def test_the_binomial_test_can_fail():
    with pytest.raises(AssertionError):
        assert_follows(
            select([0, 1, 3], 20_000, eps=0, seed=7), model.probabilities([0, 1, 3], eps=1)
        )
