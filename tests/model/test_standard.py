"""spec/standard.md: each law against brute force, and each sampler against its law."""

import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import permutations, product
from math import nan
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import EmptyPopulationError, FitnessError, FussError
from fuss_spec.model.standard import (
    Proportionate,
    Ranking,
    Tournament,
    Truncation,
    Uniform,
    require_weight,
    standard_scheme,
)
from tests.model.generators import IntegersOnly, assert_frequencies, exact_law
from tests.model.stand_ins import Tensor

SCHEMES = [Proportionate()] + [
    scheme
    for minimize in (False, True)
    for scheme in (
        Uniform(minimize=minimize),
        Proportionate(window=True, minimize=minimize),
        Ranking("7/4", minimize=minimize),
        Ranking("ranks", minimize=minimize),
        Tournament(3, minimize=minimize),
        Tournament(3, distinct_entrants=True, minimize=minimize),
        Truncation("2/5", minimize=minimize),
    )
]
each_scheme = pytest.mark.parametrize("scheme", SCHEMES, ids=str)
populations = st.lists(st.integers(-2, 2), min_size=1, max_size=5)
directions = st.booleans()


def in_proportion(weights):
    return [Fraction(weight) / sum(weights) for weight in weights]


def over_every_order(fitness, minimize, weights):
    """Weights for the ranks from the worst up, summed over every way to break the ties."""
    totals = [0] * len(fitness)
    for order in permutations(range(len(fitness))):
        if [fitness[k] for k in order] == sorted(fitness, reverse=minimize):
            for individual, weight in zip(order, weights, strict=True):
                totals[individual] += weight
    return in_proportion(totals)


@pytest.mark.parametrize(
    ("scheme", "fitness", "expected"),
    [
        (Uniform(), [5, 1, 1], "1/3 1/3 1/3"),
        (Proportionate(), [0, 1, 3, 7], "0 1/11 3/11 7/11"),
        (Proportionate(), [0, 0], "1/2 1/2"),
        (Proportionate(window=True), [-3, -3], "1/2 1/2"),
        (Truncation(), [7, 0, 3, 1], "1/2 0 1/2 0"),
        (Truncation(), [7, 0, 3], "1/2 0 1/2"),
        (Truncation(), [7, 3, 3, 1], "1/2 1/4 1/4 0"),
        (Truncation("0.01"), [1, 2], "0 1"),
        (Ranking(2), [7, 0, 3, 1], "1/2 0 1/3 1/6"),
        (Ranking(2), [7], "1"),
        (Ranking("1.5"), [1, 2, 3], "1/6 1/3 1/2"),
        (Ranking(2), [1, 1, 3], "1/6 1/6 2/3"),
        (Ranking(1), [1, 2], "1/2 1/2"),
        (Tournament(2), [3, 1, 2], "5/9 1/9 1/3"),
    ],
    ids=str,
)
def test_worked_examples(scheme, fitness, expected):
    assert scheme.probabilities(fitness) == list(map(Fraction, expected.split()))


@given(populations, st.integers(1, 4), st.booleans(), directions)
def test_tournament_against_every_possible_field(fitness, size, distinct, minimize):
    everyone, wins = range(len(fitness)), [0] * len(fitness)
    if distinct:
        fields = (order[:size] for order in permutations(everyone))
    else:
        fields = product(everyone, repeat=size)
    for field in fields:
        wins[(min if minimize else max)(field, key=fitness.__getitem__)] += 1
    scheme = Tournament(size, distinct_entrants=distinct, minimize=minimize)
    assert scheme.probabilities(fitness) == in_proportion(wins)


@given(populations.filter(lambda fitness: len(fitness) > 1), st.fractions(1, 2), directions)
def test_ranking_is_a_line_from_the_worst_to_the_best(fitness, pressure, minimize):
    steps = len(fitness) - 1
    line = [((2 - pressure) * (steps - k) + pressure * k) / steps for k in range(steps + 1)]
    expected = over_every_order(fitness, minimize, line)
    assert Ranking(pressure, minimize=minimize).probabilities(fitness) == expected


@given(populations, directions)
def test_ranks_are_the_weights_from_one_up(fitness, minimize):
    expected = over_every_order(fitness, minimize, range(1, len(fitness) + 1))
    assert Ranking("ranks", minimize=minimize).probabilities(fitness) == expected


@given(populations, st.fractions(0, 1, max_denominator=20).filter(bool), directions)
def test_truncation_keeps_a_rank_until_those_above_it_fill_the_fraction(fitness, part, minimize):
    kept = [Fraction(above, len(fitness)) < part for above in reversed(range(len(fitness)))]
    expected = over_every_order(fitness, minimize, kept)
    assert Truncation(part, minimize=minimize).probabilities(fitness) == expected


@given(populations.filter(lambda fitness: len(set(fitness)) > 1), directions)
def test_a_window_gives_a_ticket_for_each_step_from_the_worst(fitness, minimize):
    tickets = [
        len(range(value, max(fitness)) if minimize else range(min(fitness), value))
        for value in fitness
    ]
    scheme = Proportionate(window=True, minimize=minimize)
    assert scheme.probabilities([Fraction(value, 7) for value in fitness]) == in_proportion(tickets)


@given(st.lists(st.fractions(min_value=0), min_size=1, max_size=8), st.sampled_from(SCHEMES))
def test_a_distribution_that_never_prefers_the_less_fit(fitness, scheme):
    law = scheme.probabilities(fitness)
    assert sum(law) == 1
    assert all(type(chance) is Fraction and chance >= 0 for chance in law)
    for (f, p), (g, q) in product(zip(fitness, law, strict=True), repeat=2):
        assert f > g or (p >= q if scheme.minimize else p <= q)


@given(populations, st.sampled_from([s for s in SCHEMES if not isinstance(s, Proportionate)]))
def test_a_rising_map_changes_no_scheme_by_rank(fitness, scheme):
    assert scheme.probabilities([value**3 for value in fitness]) == scheme.probabilities(fitness)


def with_sample(rng):
    """A scripted generator that can also draw without replacement."""
    rng.sample = lambda pool, size: rng.choice(list(permutations(pool, size)))
    return rng


@each_scheme
@pytest.mark.parametrize("fitness", [[3, 0, 3, 7], ["1/2", "1/3"], [4], [0, 0]], ids=str)
def test_every_path_of_a_sampler_adds_up_to_its_law(scheme, fitness):
    law = exact_law(lambda rng: scheme.sample(fitness, 1, rng=with_sample(rng))[0])
    assert [law.get(k, 0) for k in range(len(fitness))] == scheme.probabilities(fitness)


@each_scheme
def test_successive_draws_are_independent_and_use_no_float(scheme):
    fitness = [3, 0, 7, 3]
    law, draws = scheme.probabilities(fitness), scheme.sample(fitness, 12000, rng=IntegersOnly(1))
    pairs = list(zip(draws[::2], draws[1::2], strict=True))
    assert_frequencies(pairs, {(a, b): law[a] * law[b] for a, b in product(range(4), repeat=2)})


@pytest.mark.parametrize(
    ("scheme", "released"),
    [
        (Uniform(), "425255540315010231340410"),
        (Proportionate(), "335053022353351303332320"),
        (Ranking("7/4"), "433013333120425323225233"),
        (Tournament(3), "225303303303002255332205"),
        (Truncation("2/5"), "333030223352000300002535"),
    ],
    ids=str,
)
def test_a_seed_gives_the_draws_that_commit_90478e5_gave(scheme, released):
    draws = scheme.sample([3, 0.5, 3, 7, 1, 3], len(released), rng=Random(5))
    assert "".join(map(str, draws)) == released


@pytest.mark.parametrize(
    "number", [float, np.float16, np.float32, np.float64, np.longdouble, Decimal]
)
def test_a_setting_means_the_decimal_that_was_typed(number):
    assert Truncation(number("0.1")).probabilities(range(10)) == [0] * 9 + [1]
    assert Ranking(number("1.1")).probabilities([0, 1]) == [Fraction(9, 20), Fraction(11, 20)]


def test_schemes_are_equal_if_their_settings_mean_the_same():
    assert len({Truncation(0.1), Truncation("1/10"), Ranking(1.5), Ranking()}) == 2
    assert Truncation(0.1) != Truncation(Fraction(0.1))
    assert Ranking(1.1) != Ranking(Fraction(1.1))
    assert len(set(SCHEMES)) == len(set(map(str, SCHEMES))) == len(SCHEMES)


@each_scheme
def test_a_scheme_is_rebuilt_from_its_settings_or_a_pickle(scheme):
    assert standard_scheme(**scheme.settings()) == scheme == pickle.loads(pickle.dumps(scheme))


def test_defaults():
    assert standard_scheme("tournament") == Tournament(2)
    assert standard_scheme("ranking") == Ranking("3/2")
    assert standard_scheme("truncation") == Truncation("1/2")


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("fuss", {}, "not one of uniform"),
        ("uniform", {"entrants": 0}, "entrants is a setting of tournament"),
        ("tournament", {"pressure": 2}, "pressure is a setting of ranking"),
        ("ranking", {"fraction": 1}, "fraction is a setting of truncation"),
        ("ranking", {"distinct_entrants": True}, "distinct_entrants is a setting of tournament"),
        ("truncation", {"window": True}, "window is a setting of proportionate"),
        ("proportionate", {"minimize": True}, "minimize needs window"),
        ("proportionate", {"window": "no"}, "window is neither"),
        ("tournament", {"distinct_entrants": "no"}, "distinct_entrants is neither"),
        *[(name, {"minimize": "no"}, "minimize is neither") for name in ("ranking", "truncation")],
        *[("tournament", {"entrants": size}, "size") for size in (0, 2.5, 10_001)],
        *[("ranking", {"pressure": each}, "pressure") for each in (0.9, 3, nan, "rank")],
        *[("truncation", {"fraction": each}, "fraction") for each in (0, 1.1, "half")],
    ],
)
def test_refused_settings(name, settings, message):
    with pytest.raises(FussError, match=message):
        standard_scheme(name, **settings)


@pytest.mark.parametrize(
    ("scheme", "fitness", "error", "message"),
    [
        (Proportionate(), [1, -1], FitnessError, "position 1 is negative: -1"),
        (Uniform(), [1, nan], FitnessError, "position 1"),
        (Tournament(), [], EmptyPopulationError, "empty"),
    ],
)
def test_refused_populations(scheme, fitness, error, message):
    with pytest.raises(error, match=message):
        scheme.probabilities(fitness)
    with pytest.raises(error, match=message):
        scheme.sample(fitness, 1, rng=Random(0))


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        (
            "best",
            {},
            "selection is not one of uniform, proportionate, ranking, tournament, truncation: "
            "'best'",
        ),
        (
            "proportionate",
            {"minimize": True},
            "proportionate selection with minimize needs window, "
            "which selects in proportion to the distance from the worst",
        ),
        ("uniform", {"minimize": "no"}, "minimize is neither True nor False: 'no'"),
        ("ranking", {"pressure": 3}, "ranking pressure is not from 1 to 2: 3"),
        ("tournament", {"entrants": 0}, "tournament size is not"),
        ("truncation", {"fraction": "half"}, "truncation fraction is not"),
        ("truncation", {"fraction": 0}, "the truncation fraction is 0, which leaves nobody"),
    ],
)
def test_a_refused_setting_is_told_in_full_and_is_no_fitness_error(name, settings, message):
    with pytest.raises(FussError) as caught:
        standard_scheme(name, **settings)
    assert (type(caught.value), str(caught.value)[: len(message)]) == (FussError, message)


def test_a_negative_weight_is_told_its_remedy():
    remedy = "proportionate selection needs fitness >= 0, or the window setting"
    with pytest.raises(FitnessError, match=f"^fitness is negative: -1; {remedy}$"):
        require_weight(-1)


def test_a_scheme_prints_the_switches_that_are_on():
    assert str(Tournament(3, distinct_entrants=True)) == "tournament 3, distinct entrants"


def test_a_setting_may_come_in_a_tensor():
    assert Truncation(Tensor([0.25])) == Truncation("1/4")


def test_a_wheel_may_have_more_slots_than_a_float_can_count():
    assert Proportionate().sample([1, 10**400], 3, rng=Random(0)) == [1, 1, 1]
