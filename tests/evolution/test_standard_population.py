"""`StandardPopulation` against the laws of the model."""

from fractions import Fraction

import pytest

from fuss_spec import EmptyPopulationError, FitnessError, FussError
from fuss_spec.evolution import (
    Proportionate,
    StandardPopulation,
    Tournament,
    Truncation,
    Uniform,
)
from tests.evolution.support import assert_drawn_from
from tests.model.test_standard import SCHEMES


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
    assert_drawn_from([population.select() for _ in range(2000)], law)


@pytest.mark.parametrize("minimize", [False, True])
@pytest.mark.parametrize(
    "fitness",
    [[-1.5e308, 0.0, 1e308, 1.5e308], [10**20 + k for k in range(9)], [0] * 30 + [1, 2] + [3] * 3],
    ids=["overflowing", "offset", "plateaus"],
)
def test_window(fitness, minimize):
    scheme = Proportionate(window=True, minimize=minimize)
    population = StandardPopulation(fitness, selection=scheme, seed=1)
    law = dict(enumerate(scheme.probabilities(fitness)))
    assert_drawn_from([population.select() for _ in range(3000)], law)


@pytest.mark.parametrize(("window", "value"), [(False, 0), (True, -2)])
def test_proportionate_population_with_no_weight_left(window, value):
    scheme = Proportionate(window=window)
    population = StandardPopulation([value, 5, value], selection=scheme, seed=1)
    population.remove(1)
    assert {population.select() for _ in range(100)} == {0, 2}


@pytest.mark.parametrize("scheme", SCHEMES, ids=str)
@pytest.mark.parametrize("deletion", ["random", "worst"])
def test_deletion(scheme, deletion):
    population = StandardPopulation([2, 1, 5, 1, 5], selection=scheme, deletion=deletion, seed=1)
    worst = [2, 4] if scheme.minimize else [1, 3]
    doomed = worst if deletion == "worst" else range(5)
    law = dict.fromkeys(doomed, 1 / len(doomed))
    assert_drawn_from([population.select_for_deletion() for _ in range(2000)], law)


@pytest.mark.parametrize(
    "call",
    [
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
    population = StandardPopulation([1], selection=Proportionate())
    with pytest.raises(FitnessError, match="-1"):
        population.add(-1)
    assert len(population) == 1


def test_an_emptied_population():
    population = StandardPopulation([1], selection=Truncation())
    population.remove(0)
    with pytest.raises(EmptyPopulationError):
        population.select()
