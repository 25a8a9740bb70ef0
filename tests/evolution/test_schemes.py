"""The standard schemes: distributions by hand and by enumeration, and samplers against them."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuss_spec import EmptyPopulationError, FitnessError, FussError
from fuss_spec.evolution import (
    Proportionate,
    Ranking,
    StandardPopulation,
    Tournament,
    Truncation,
    Uniform,
)
from tests.evolution.support import assert_drawn_from

SCHEMES = [Uniform(), Proportionate(), Truncation("2/5"), Ranking("7/4"), Tournament(3)]
populations = st.lists(st.integers(0, 4), min_size=1, max_size=5)


@pytest.mark.parametrize(
    ("scheme", "fitness", "expected"),
    [
        (Uniform(), [5, 1, 1], "1/3 1/3 1/3"),
        (Proportionate(), [0, 1, 3, 7], "0 1/11 3/11 7/11"),
        (Proportionate(), [0, 0], "1/2 1/2"),
        (Truncation(), [7, 0, 3, 1], "1/2 0 1/2 0"),
        (Truncation(), [7, 0, 3], "1/2 0 1/2"),
        (Truncation(), [7, 3, 3, 1], "1/2 1/4 1/4 0"),
        (Truncation("0.01"), [1, 2], "0 1"),
        (Ranking(2), [7, 0, 3, 1], "1/2 0 1/3 1/6"),
        (Ranking("1.5"), [1, 2, 3], "1/6 1/3 1/2"),
        (Ranking(2), [1, 1, 3], "1/6 1/6 2/3"),
        (Ranking(1), [1, 2], "1/2 1/2"),
        (Tournament(2), [3, 1, 2], "5/9 1/9 1/3"),
    ],
    ids=str,
)
def test_worked_examples(scheme, fitness, expected):
    assert scheme.probabilities(fitness) == list(map(Fraction, expected.split()))


@given(populations, st.integers(1, 3))
def test_tournament_against_every_possible_field(fitness, size):
    wins = [Fraction(0)] * len(fitness)
    for field in product(range(len(fitness)), repeat=size):
        wins[max(field, key=fitness.__getitem__)] += Fraction(1, len(fitness) ** size)
    assert Tournament(size).probabilities(fitness) == wins


@given(populations, st.sampled_from(SCHEMES))
def test_a_distribution_that_never_prefers_the_less_fit(fitness, scheme):
    law = scheme.probabilities(fitness)
    assert sum(law) == 1
    assert all(
        p <= q for (f, p), (g, q) in product(zip(fitness, law, strict=True), repeat=2) if f <= g
    )


@pytest.mark.parametrize("scheme", SCHEMES, ids=str)
@pytest.mark.parametrize("fitness", [[3, 0, 3, 7, 1, 3], [4], [0, 0]], ids=str)
def test_sampler(scheme, fitness):
    draws = scheme.sample(fitness, 4000, rng=Random(1))
    assert_drawn_from(draws, dict(enumerate(scheme.probabilities(fitness))))


@pytest.mark.parametrize("scheme", SCHEMES, ids=str)
@pytest.mark.parametrize(
    "unit", [1, Fraction(1, 3), 5e-324, 10**400], ids=["1", "third", "tiny", "huge"]
)
def test_population_after_births_and_deaths(scheme, unit):
    living = dict(enumerate(unit * value for value in [3, 0, 100, 7]))
    population = StandardPopulation(list(living.values()), selection=scheme, seed=1)
    for born, dead in [(3, 2), (1, None), (9, 0), (3, None), (3, 8), (3, None)]:
        living[population.add(unit * born)] = unit * born
        if dead is not None:
            population.remove(dead)
            del living[dead]
    assert len(population) == len(living)
    law = dict(zip(living, scheme.probabilities(list(living.values())), strict=True))
    assert_drawn_from([population.select() for _ in range(5000)], law)


def test_proportionate_population_with_only_zeros_left():
    population = StandardPopulation([0, 5, 0], selection=Proportionate(), seed=1)
    population.remove(1)
    assert {population.select() for _ in range(100)} == {0, 2}


@pytest.mark.parametrize(
    ("deletion", "law"), [("random", [1 / 4] * 4), ("worst", [0, 1 / 2, 0, 1 / 2])]
)
def test_deletion(deletion, law):
    population = StandardPopulation([2, 1, 5, 1], selection=Tournament(), deletion=deletion, seed=1)
    assert_drawn_from([population.select_for_deletion() for _ in range(2000)], dict(enumerate(law)))


@pytest.mark.parametrize(
    "call",
    [
        lambda: Tournament(0),
        lambda: Tournament(2.5),
        lambda: Ranking(3),
        lambda: Truncation(0),
        lambda: Truncation("half"),
        lambda: StandardPopulation([1], selection=Tournament),
        lambda: StandardPopulation([1], selection=Uniform(), deletion="best"),
        lambda: StandardPopulation([1], selection=Uniform()).remove(1),
        lambda: StandardPopulation([1], selection=Uniform()).select_pair("dependent"),
    ],
)
def test_refusals(call):
    with pytest.raises(FussError):
        call()


def test_negative_fitness_is_no_weight():
    with pytest.raises(FitnessError, match="-1"):
        Proportionate().probabilities([1, -1])
    population = StandardPopulation([1], selection=Proportionate())
    with pytest.raises(FitnessError, match="-1"):
        population.add(-1)
    assert len(population) == 1


def test_an_emptied_population():
    population = StandardPopulation([1], selection=Truncation())
    population.remove(0)
    with pytest.raises(EmptyPopulationError):
        population.select()
