"""`Population` against the model, as individuals come and go."""

import copy
import pickle
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuss_spec as model
from fuss_spec.fast import Population, crowding
from fuss_spec.model.pairs import SCHEMES
from tests.fast.laws import HARD, TINY, assert_follows, populations


def grown(fitness, eps):
    """The population, built by `add`."""
    population = Population(fitness[:1], eps=eps, seed=1)
    for value in fitness[1:]:
        population.add(value)
    return population


@pytest.mark.parametrize("name", HARD)
def test_hard_populations(name):
    fitness, given = HARD[name]
    for eps in (0, "auto", given):
        population = grown(fitness, eps)
        drawn = [population.select() for _ in range(2_000)]
        assert_follows(drawn, model.probabilities(fitness, eps=eps))
        drawn = [population.select_for_deletion() for _ in range(500)]
        assert_follows(drawn, model.deletion_probabilities(fitness, eps=eps))
    for scheme in SCHEMES:
        drawn = [population.select_pair(scheme) for _ in range(2_000)]
        assert_follows(drawn, model.pair_probabilities(fitness, eps=given, scheme=scheme))


@pytest.mark.parametrize("eps", [TINY, "1e-400", 1e30, 1.7e308, "1e400"])
@pytest.mark.parametrize("unit", [1e-300, 1.0, 1e279])
def test_eps_far_from_the_range(unit, eps):
    fitness = [0.0, unit, 3 * unit, 7 * unit]
    population = grown(fitness, eps)
    drawn = [population.select() for _ in range(2_000)]
    assert_follows(drawn, model.probabilities(fitness, eps=eps))


@settings(max_examples=120)
@given(
    populations | st.lists(st.fractions(-2, 2, max_denominator=6), min_size=1, max_size=12),
    st.sampled_from([0, "auto", 1, 2, 0.2, "0.2", "1/3", 2 * TINY, 512, 1e308]),
    st.integers(0, 99),
)
def test_deletion_reaches_just_the_models_individuals_as_the_minimum_moves(values, eps, seed):
    rng, alive = Random(seed), dict(enumerate(values))
    population = Population(values, eps=eps, seed=seed)
    for _ in range(8):
        chances = model.deletion_probabilities(list(alive.values()), eps=eps)
        expected = {id for id, chance in zip(alive, chances, strict=True) if chance}
        # One of m is missed in 30·m draws with probability under m·e^−30.
        assert {population.select_for_deletion() for _ in range(30 * len(expected))} == expected
        for _ in range(rng.randrange(3)):
            if alive:
                id = rng.choice([min(alive, key=alive.get), rng.choice(list(alive))])
                population.remove(id)
                del alive[id]
        if not alive or rng.random() < 0.7:
            value = rng.choice(values)
            alive[population.add(value)] = value
        assert len(population) == len(alive)


def test_deletion_counts_anew_only_when_its_edges_move(monkeypatch):
    tallies, make = [], crowding.Tally
    population = Population([0, 1, 1, 5], eps=1)
    population.select_for_deletion()
    monkeypatch.setattr(crowding, "Tally", lambda counts: tallies.append(1) or make(counts))
    for value, recounts in [(2.5, 0), (9.25, 0), (-3, 0), (-3.5, 1), (0.1, 1)]:
        population.add(value)
        population.select_for_deletion()
        assert len(tallies) == recounts


@pytest.mark.parametrize("eps", [1, "auto"])
def test_selection_after_much_coming_and_going(eps):
    rng, alive = Random(2), {0: 0.0}
    population = Population([0.0], eps=eps, seed=2)
    for _ in range(5_000):
        value = float(rng.randrange(-900, 900))
        alive[population.add(value)] = value
        population.select_pair("correlated")
    for id in rng.sample(list(alive), len(alive) - 12):
        population.remove(id)
        del alive[id]
    ids, values = list(alive), list(alive.values())
    drawn = [ids.index(population.select()) for _ in range(20_000)]
    assert_follows(drawn, model.probabilities(values, eps=eps))
    drawn = [list(map(ids.index, population.select_pair("correlated"))) for _ in range(10_000)]
    assert_follows(drawn, model.pair_probabilities(values, eps=eps, scheme="correlated"))


def test_ids_are_never_reused_and_an_emptied_population_refills():
    population = Population([5, 6], eps="auto")
    population.select_for_deletion()
    population.remove(1)
    population.remove(0)
    assert len(population) == 0
    for draw in (population.select, population.select_for_deletion):
        with pytest.raises(model.EmptyPopulationError):
            draw()
    for scheme in SCHEMES:
        with pytest.raises(model.EmptyPopulationError):
            population.select_pair(scheme)
    assert population.add(Fraction(-1, 3)) == 2
    assert (population.select(), population.select_for_deletion()) == (2, 2)


@pytest.mark.parametrize("id", [0, -1, 2, "1", None, [1]])
def test_only_the_living_can_be_removed(id):
    population = Population([5, 6], eps=0)
    population.remove(0)
    with pytest.raises(model.FussError, match="no living individual has the id"):
        population.remove(id)
    assert len(population) == 1


@pytest.mark.parametrize("value", [float("nan"), float("-inf"), None, "fit", [1.0], 1j])
def test_a_refused_value_changes_nothing(value):
    population = Population([5], eps=0)
    with pytest.raises(model.FitnessError):
        population.add(value)
    assert (len(population), population.add(1)) == (1, 1)


def test_a_grid_error_lasts_only_while_the_range_is_off_the_grid():
    population = Population([0, 2], eps=1)
    population.select_pair("correlated")
    off_grid = population.add(2.5)
    for _ in range(2):
        with pytest.raises(model.GridError):
            population.select_pair("correlated")
    population.remove(off_grid)
    assert set(population.select_pair("correlated")) <= {0, 1}


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copy_carries_on_as_the_original_does(clone):
    def live(population):
        for step in range(50):
            population.add(step % 7 / 3)
            population.remove(population.select_for_deletion())
            yield population.select(), population.select_pair("correlated")

    original = Population(range(9), eps="auto", seed=3)
    list(live(original))
    copied = clone(original)
    assert list(live(original)) == list(live(copied))
