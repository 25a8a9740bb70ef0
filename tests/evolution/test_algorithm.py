"""The steady-state loop, and the literal population that it can run on."""

import pickle
from collections import Counter
from functools import partial
from itertools import count
from math import inf, nan

import pytest

from fuss_spec import FussError, fast
from fuss_spec.evolution import (
    EvaluationError,
    LiteralPopulation,
    StandardPopulation,
    Tournament,
    evolve,
)
from fuss_spec.model.pairs import SCHEMES
from fuss_spec.oracle import assert_conforms

FUSS = partial(fast.Population, eps=1)
POPULATIONS = {
    "fast": FUSS,
    "literal": partial(LiteralPopulation, eps=1),
    "tournament": partial(StandardPopulation, selection=Tournament(4)),
}
each_population = pytest.mark.parametrize("population", POPULATIONS.values(), ids=POPULATIONS)


def flip(bits, rng):
    at = rng.randrange(len(bits))
    return (*bits[:at], 1 - bits[at], *bits[at + 1 :])


def splice(first, second, rng):
    return first[:3] + second[3:]


def counting(fitness=float, **options):
    """A run whose individual of step t is the number t."""
    numbers = count(1)
    options = {"population": FUSS, "budget": 10} | options
    return evolve(fitness, options.pop("initial", [0]), lambda *_: next(numbers), **options)


@each_population
def test_finds_the_optimum_and_repeats_with_its_seed(population):
    run = partial(evolve, sum, [(0,) * 6], flip, population=population, budget=2000, target=6)
    first, again, other = (run(crossover=splice, limit=20, seed=seed) for seed in (1, 1, 2))
    assert (first.best, first.fitness, first.time) == ((1,) * 6, 6, first.steps)
    assert first == again != other


@pytest.mark.parametrize(
    ("target", "time", "steps"),
    [(0, 0, 0), (3, 3, 3), (10, 10, 10), (11, None, 10), (None, None, 10)],
)
def test_time_counts_created_individuals_up_to_the_first_optimal_one(target, time, steps):
    result = counting(target=target)
    assert (result.time, result.steps) == (time, steps)


def test_one_evaluation_for_each_individual_and_a_record_for_each_gain():
    seen = []
    result = counting(lambda t: seen.append(t) or t // 4)
    assert seen == list(range(11))
    assert (result.best, result.records) == (8, [(0, 0), (4, 1), (8, 2)])


@each_population
@pytest.mark.parametrize(("limit", "sizes"), [(None, [2, 3, 4, 5]), (3, [2, 3, 3, 3])])
def test_limit(population, limit, sizes):
    seen = []
    counting(population=population, budget=4, limit=limit, observe=lambda _, p: seen.append(len(p)))
    assert seen == sizes


def test_deletion_evens_the_levels_out():
    last = []

    def observe(step, living):
        last[:] = living

    initial = [1] * 10 + [2, 3]
    evolve(
        int, initial, lambda x, _: x, population=FUSS, budget=200, limit=12, observe=observe, seed=1
    )
    assert Counter(last) == {1: 4, 2: 4, 3: 4}


def test_the_best_outlives_its_deletion():
    assert counting(lambda t: -abs(t - 2), limit=1, budget=100, seed=1).best == 2


@pytest.mark.parametrize(("pairs", "mixed"), [(each, each != "dependent") for each in SCHEMES])
def test_the_pair_scheme_chooses_the_parents(pairs, mixed):
    parents = []
    evolve(
        int,
        [1, 2, 3],
        None,
        crossover=lambda a, b, _: parents.append((a, b)) or a,
        crossover_probability=1,
        pair=pairs,
        population=FUSS,
        budget=100,
        seed=1,
    )
    assert any(a != b for a, b in parents) == mixed


@pytest.mark.parametrize("bad", [nan, inf, None, "high", [1.0]], ids=str)
def test_bad_fitness_is_named_and_the_best_is_kept(bad):
    with pytest.raises(EvaluationError, match="step 5: fitness is not a finite number") as caught:
        counting(lambda t: bad if t == 5 else t)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.individual, error.best_so_far.best, error.best_so_far.steps) == (5, 4, 4)


@pytest.mark.parametrize(("initial", "best"), [([nan], None), ([2, 7, nan], 7)])
def test_bad_fitness_at_the_start(initial, best):
    with pytest.raises(EvaluationError, match="step 0") as caught:
        counting(initial=initial)
    assert getattr(caught.value.best_so_far, "best", None) == best


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_any_interruption_carries_the_best(error):
    def fitness(t):
        if t == 3:
            raise error
        return t

    with pytest.raises(error) as caught:
        counting(fitness)
    assert caught.value.best_so_far.best == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"initial": []}, "empty"),
        ({"budget": -1}, "budget"),
        ({"budget": 1e6}, "budget"),
        ({"limit": 0}, "limit"),
        ({"limit": 1, "initial": [1, 2]}, "2 initial"),
        ({"pair": "any"}, "scheme"),
        ({"population": LiteralPopulation}, "missing a required .*argument: 'eps'"),
        ({"crossover_probability": 2}, "crossover"),
        ({"seed": -1}, "seed"),
        ({"target": nan}, "target"),
        ({"population": Tournament(2)}, "population"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(FussError, match=cause):
        counting(**options)


@pytest.mark.parametrize("options", [{}, {"deletion": True}, {"pair": "correlated"}], ids=str)
def test_the_oracle_passes_the_literal_population(options):
    assert_conforms(LiteralPopulation, population=True, tolerance=0.3, eps="auto", **options)


def test_literal_ids_are_never_reused():
    population = LiteralPopulation([0, 1], eps=0)
    population.remove(1)
    assert (population.add(1), len(population)) == (2, 2)
    with pytest.raises(FussError, match="id 1"):
        population.remove(1)
