"""Errors and limits: `refusals` in spec/selection.md."""

from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import repeat
from math import inf, nan
from random import Random

import numpy as np
import pytest

import fuss_spec as fuss
from fuss_spec.model import harmonic, levels, numbers, pairs, pure_model
from tests.model.generators import Scripted
from tests.model.stand_ins import Frame

correlated_table = partial(fuss.pair_probabilities, scheme="correlated")
correlated_draws = partial(fuss.sample_pairs, count=0, scheme="correlated", rng=Random(0))
two_stage_draws = partial(fuss.sample_two_stage, count=0, rng=Random(0))
COUNTED = [
    (partial(fuss.sample, rng=Scripted()), "count"),
    (partial(fuss.sample_two_stage, rng=Scripted()), "count"),
    (partial(fuss.sample_deletions, rng=Scripted()), "count"),
    (partial(fuss.sample_pairs, scheme="dependent", rng=Scripted()), "count"),
    (partial(fuss.grow, rng=Scripted()), "steps"),
    (fuss.expected_occupation, "steps"),
]
TWO_STAGE = [fuss.two_stage_probabilities, two_stage_draws]
NEED_A_GRID = [fuss.grid, correlated_table, correlated_draws, *TWO_STAGE]
EVERY_FUNCTION = [
    fuss.probabilities,
    fuss.deletion_probabilities,
    *NEED_A_GRID,
    *(partial(function, **{name: 0}) for function, name in COUNTED),
]
NOT_NUMBERS = [nan, -inf, np.float32(inf), Decimal("NaN"), None, 1j, [1], b"1"]
NOT_NUMBERS += ["", "inf", "nan", "1/0", "1/", "1/2/3", "1 2", "1,5", "0x10", "1_0", "1e", "AUTO"]
NOT_NUMBERS += ["auto ", " auto", "Auto", "aut", "automatic", b"auto"]
NOT_NUMBERS += [np.array(nan), np.ones(2), np.ones(0), np.ma.masked, np.datetime64(1, "ns")]


@contextmanager
def refused(error, message):
    with pytest.raises(fuss.FussError) as caught:
        yield
    assert (caught.type, str(caught.value)) == (error, message)
    assert isinstance(caught.value, ValueError)


def too_many(things, amount, limit):
    return refused(fuss.LimitError, f"too many {things}: {amount}, and the limit is {limit:,}")


@pytest.mark.parametrize("function", EVERY_FUNCTION)
def test_every_function_refuses_bad_input(function):
    with refused(fuss.EmptyPopulationError, "the population is empty"):
        function([], eps=1)
    with refused(fuss.FitnessError, "fitness at position 1 is not a finite number: nan"):
        function([0, nan], eps=1)
    with refused(fuss.EpsilonError, "eps is negative: -1/2"):
        function([3, 3], eps=Fraction(-1, 2))


@pytest.mark.parametrize("value", NOT_NUMBERS, ids=repr)
def test_what_is_no_finite_number(value):
    with refused(fuss.FitnessError, f"fitness at position 2 is not a finite number: {value!r}"):
        fuss.probabilities([0, 1, value], eps=1)
    with refused(fuss.EpsilonError, f"eps is not a finite number: {value!r}"):
        fuss.probabilities([0, 1], eps=value)


@pytest.mark.parametrize("fitness", ["12", b"12", {1: 2}, {1}, 5, None, np.array(5)], ids=repr)
def test_what_is_no_population(fitness):
    with refused(fuss.FitnessError, f"fitness must be a sequence of numbers, not {fitness!r}"):
        fuss.probabilities(fitness, eps=1)


def test_an_array_must_be_one_column_with_nothing_masked():
    message = "fitness must be a single column, not of the shape "
    with refused(fuss.FitnessError, message + "(2, 1, 1)"):
        fuss.probabilities(np.ones((2, 1, 1)), eps=1)
    with refused(fuss.FitnessError, message + "(1, 2); choose one of ['age', 'loss']"):
        fuss.probabilities(Frame(age=[1], loss=[2]), eps=1)
    with refused(fuss.FitnessError, "fitness at position 1 is masked"):
        fuss.probabilities(np.ma.array([1, 2], mask=[0, 1]), eps=1)


@pytest.mark.parametrize(("function", "name"), COUNTED)
def test_bad_counts(function, name):
    for count in (-1, 2.0, "2", None):
        with refused(fuss.FussError, f"{name} is not a whole number >= 0: {count!r}"):
            function([0, 1], count, eps=1)


@pytest.mark.parametrize("sampler", [function for function, _ in COUNTED[:-1]])
def test_a_sampler_needs_a_generator_and_has_a_limit(sampler):
    with refused(fuss.FussError, "rng is not a random.Random, such as Random(0): 7"):
        sampler([0, 1], 1, eps=1, rng=7)
    with pytest.raises(fuss.FussError, match="rng is not"):
        sampler([0, 1], 1, eps=1, rng=np.random.default_rng(0))
    with too_many("draws", 10**7 + 1, 10**7):
        sampler([0, 1], 10**7 + 1, eps=1)


def test_expected_occupation_has_no_limit_at_a_fixed_eps():
    assert fuss.expected_occupation([0, 1], 10**12, eps=1)[0] == 1 + 10**12 // 2


def test_whole_numbers_between_two_ends():
    for number in (2, 1000):
        numbers.require_whole(number, "n", 2, 1000)
    for number in (1, 1001):
        with refused(fuss.FussError, f"n is not a whole number from 2 to 1,000: {number}"):
            numbers.require_whole(number, "n", 2, 1000)


@pytest.mark.parametrize("function", [correlated_table, correlated_draws])
def test_an_unknown_scheme(function):
    with refused(fuss.FussError, "scheme is not one of independent, dependent, correlated: 'x'"):
        function([0, 1], eps=1, scheme="x")


@pytest.mark.parametrize("function", NEED_A_GRID)
def test_an_eps_that_gives_no_grid(function):
    with refused(fuss.GridError, "eps = 0 gives no grid; use a positive eps, or auto"):
        function([0, 1], eps=0)
    with refused(
        fuss.GridError,
        "max - min = 3 is no whole multiple of eps = 2; "
        "use one that divides it, or auto (a float such as 0.1 is inexact, but '0.1' is exact)",
    ):
        function([1, 4], eps=2)
    with pytest.raises(fuss.GridError):
        function([0, 1], eps=0.1)


@pytest.mark.parametrize("function", TWO_STAGE)
def test_two_stage_needs_everyone_on_a_level_and_someone_on_each(function):
    with refused(fuss.EmptyLevelError, "grid point 4 is empty; the interval rule allows gaps"):
        function([1, 7, 10], eps=3)
    with refused(fuss.GridError, "fitness at position 2 is between grid points: 5"):
        function([7, 1, 5, 5], eps=3)


@pytest.mark.parametrize("function", [fuss.p_tilde, fuss.p_corrected, fuss.p_tilde_marginal])
def test_levels_off_the_grid(function):
    first = [] if function is fuss.p_tilde_marginal else [0]
    for n in (0, 2.0):
        with refused(fuss.GridError, f"the number of grid points is not a whole number >= 1: {n}"):
            function(n, *first, 0)
    for level in (-1, 3, 1.0):
        with refused(fuss.GridError, f"grid point {level} is not one of 0 to 2"):
            function(3, *first, level)


def test_p_tilde_is_undefined_on_one_level():
    with refused(fuss.FussError, "1 / ln 1 is undefined"):
        fuss.p_tilde(1, 0, 0)
    with refused(fuss.FussError, "1 / ln 1 is undefined"):
        fuss.p_tilde_marginal(1, 0)


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (-(10**10_000) - 1, "a number of 33,220 bits"),
        (Fraction(1, 10**10_000 + 1), "a number of 33,220 bits"),
        ("2e10000", "'2e10000'"),
        ("0.1e10001", "'0.1e10001'"),
        ("1e-999999999", "'1e-999999999'"),
        (Decimal("1e999999999"), "Decimal('1E+999999999')"),
        ("0" * 20_001, f"'{'0' * 39}...{'0' * 16}'"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_numbers_past_the_limit(value, shown):
    message = (
        f"fitness at position 0 is past the limit of 10,000 digits, written out in full: {shown}"
    )
    with refused(fuss.LimitError, message):
        fuss.probabilities([value], eps=0)


def test_numbers_at_the_limit():
    read = numbers.exact_fitness([10**10_000, "1e-10000", "0" * 20_000])
    assert read == [10**10_000, Fraction(1, 10**10_000), 0]


@pytest.mark.parametrize(
    ("module", "name", "limit", "things", "work"),
    [
        (numbers, "MAX_INDIVIDUALS", 2_000_000, "individuals",
         lambda size: fuss.probabilities(range(size), eps=1)),
        (levels, "MAX_INDIVIDUALS", 2_000_000, "grid points",
         lambda size: fuss.grid([1, size], eps=1)),
        (pairs, "MAX_TABLE_INDIVIDUALS", 1_000, "individuals for an exact pair table",
         lambda size: correlated_table(range(size), eps=1)),
        (pairs, "MAX_TABLE_GRID", 5_000, "grid points for an exact pair table",
         lambda size: correlated_table([1, size], eps=1)),
        (harmonic, "MAX_HARMONIC_TERMS", 200_000, "terms for an exact marginal",
         lambda size: fuss.p_corrected(size, 0, 0)),
        (pure_model, "MAX_AUTO_TERMS", 100_000, "steps with eps = auto",
         lambda size: fuss.grow([0, 1], size, eps="auto", rng=Random(0))),
        (pure_model, "MAX_AUTO_TERMS", 100_000, "steps times levels with auto",
         lambda size: fuss.expected_occupation([0], size, eps="auto")),
    ],
)  # fmt: skip
def test_each_limit_is_the_last_size_accepted(module, name, limit, things, work, monkeypatch):
    assert getattr(module, name) == limit
    with too_many(things, limit + 1, limit):
        work(limit + 1)
    monkeypatch.setattr(module, name, 5)
    assert work(5)
    with too_many(things, 6, 5):
        work(6)


def test_the_limit_on_occupation_counts_levels_too():
    with too_many("steps times levels with auto", 100_002, 100_000):
        fuss.expected_occupation([0, 1, 1], 50_001, eps="auto")


def test_an_endless_population_is_cut_off(monkeypatch):
    monkeypatch.setattr(numbers, "MAX_INDIVIDUALS", 5)
    with too_many("individuals", 6, 5):
        fuss.probabilities(repeat(0), eps=1)


def test_a_population_of_known_size_is_refused_unread():
    with too_many("individuals", 10**9, 2_000_000):
        fuss.probabilities(range(10**9), eps=1)
