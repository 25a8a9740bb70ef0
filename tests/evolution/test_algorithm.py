"""The steady-state loop."""

import pickle
from collections import Counter
from functools import partial
from itertools import count
from math import inf, nan

import pytest
import sympy

from fuss_spec import FussError, fast
from fuss_spec.evolution import (
    EvaluationError,
    LiteralPopulation,
    Result,
    StandardPopulation,
    Tournament,
    Uniform,
    evolve,
)
from fuss_spec.model.pairs import SCHEMES
from tests.model.stand_ins import Tensor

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


@each_population
def test_keep_best_spares_the_oldest_of_the_best(population):
    def best_alive(**options):
        seen = []

        def observe(_, living):
            seen.append(max(living, key=lambda t: t // 3))

        options |= {"population": population, "limit": 2, "budget": 90, "seed": 1}
        result = counting(lambda t: t // 3, observe=observe, **options)
        return seen, result.best in result.population

    ever = [t - t % 3 for t in range(1, 91)]
    assert best_alive(keep_best=True) == (ever, True)
    assert best_alive()[0] != ever


def test_keep_best_leaves_the_choice_among_the_others_as_it_is():
    """The top bin is the fullest one, and a lower limit deletes from it at once."""
    start = counting(initial=[0, 5, 9.8, 9.9, 9.7], budget=0)
    left = (
        counting(initial=start, budget=0, limit=4, keep_best=True, seed=seed).population
        for seed in range(40)
    )
    assert set(map(tuple, left)) == {(0, 5, 9.9, 9.7), (0, 5, 9.8, 9.9)}


def test_keep_best_does_not_wait_forever_for_another():
    class OldestGoes(fast.Population):
        def select_for_deletion(self):
            return 0

    with pytest.raises(FussError, match="keep_best needs a selector"):
        counting(lambda t: -t, population=partial(OldestGoes, eps=1), limit=2, keep_best=True)


@pytest.mark.parametrize(
    ("idle", "needed"),
    [
        ({"keep_best": True}, {"limit": 5}),
        ({"crossover_probability": 0.5}, {"crossover": splice, "budget": 0}),
        ({"pair": "dependent"}, {"crossover": splice, "budget": 0}),
        (
            {"pair": "dependent", "crossover": splice, "crossover_probability": 0},
            {"crossover_probability": 1, "budget": 0},
        ),
        (
            {"population": partial(StandardPopulation, selection=Uniform(), deletion="worst")},
            {"limit": 5},
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_an_option_that_changes_nothing_is_named(idle, needed):
    with pytest.warns(UserWarning, match="has no effect") as caught:
        counting(**idle)
    assert [each.filename for each in caught] == [__file__]
    counting(**idle | needed)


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


@pytest.mark.parametrize("bad", [nan, inf, None, "high", [], 1j], ids=str)
def test_bad_fitness_is_named_and_the_best_is_kept(bad):
    with pytest.raises(EvaluationError, match=r'step 5: .*finite.*invalid="skip"') as caught:
        counting(lambda t: bad if t == 5 else t)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.individual, error.best_so_far.best, error.best_so_far.steps) == (5, 4, 4)


@pytest.mark.parametrize("invalid", ["raise", "skip"])
@pytest.mark.parametrize("slip", [(1.0,), (1.0, "log"), {"loss": 1}, Tensor([1, 2]), sympy.sqrt(2)])
def test_a_result_in_the_wrong_form_is_no_failure_to_skip(slip, invalid):
    with pytest.raises(EvaluationError, match="step 5: fitness must be one number") as caught:
        counting(lambda t: slip if t == 5 else t, invalid=invalid)
    assert "skip" not in str(caught.value)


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
    assert (caught.value.best_so_far.best, caught.value.best_so_far.population) == (2, [0, 1, 2])


def test_an_objective_may_return_tensors():
    result = counting(lambda t: Tensor(t / 2), target=Tensor([2]))
    assert (result.fitness, result.time) == (2, 4)


@each_population
@pytest.mark.parametrize("bad", [nan, inf, -inf, None, Tensor(nan)])
def test_a_skipped_individual_is_counted_and_is_never_a_parent(bad, population):
    numbers, parents = count(2), []

    def child(*chosen_and_rng):
        parents.extend(chosen_and_rng[:-1])
        return next(numbers)

    def fitness(t):
        return t if t % 3 else bad

    options = {"population": population, "budget": 60, "limit": 10, "seed": 1}
    result = evolve(fitness, [0, 1], child, crossover=child, invalid="skip", **options)
    assert (result.best, result.steps, result.invalid, len(result.population)) == (61, 60, 21, 10)
    assert all(t % 3 for t in parents + result.population)


def test_a_skipped_individual_displaces_nobody():
    result = counting(lambda t: nan if t else 0, limit=1, invalid="skip")
    assert (result.population, result.invalid) == ([0], 10)


def test_nobody_is_valid():
    with pytest.raises(EvaluationError, match=r"step 0: nobody is valid.* 2.* None") as caught:
        counting(lambda _: None, initial=[1, 2], invalid="skip")
    assert caught.value.best_so_far is None


@each_population
def test_a_run_goes_on_from_its_result_and_evaluates_nobody_again(population):
    numbers, seen = count(1), []

    def run(initial, **options):
        def fitness(t):
            seen.append(t)
            return nan if t in (2, 7) else t // 3

        options = {"population": population, "budget": 5, "invalid": "skip"} | options
        return evolve(fitness, initial, lambda *_: next(numbers), **options)

    first = run([0])
    saved = pickle.dumps(first)
    second = run(first)
    assert seen == list(range(11))
    assert second == Result(9, 3, 10, None, [(0, 0), (3, 1), (6, 2), (9, 3)], invalid=2)
    assert second.population == [0, 1, 3, 4, 5, 6, 8, 9, 10]
    assert second.population_fitness == [0, 0, 1, 1, 1, 2, 2, 3, 3]
    assert pickle.dumps(first) == saved
    assert (run(second, target=2).time, run(second, target=2).steps) == (6, 10)
    assert len(run(second, budget=0, limit=4).population) == 4
    assert run(second, target=4).time == 12


def test_a_run_goes_on_after_an_error_even_from_its_first_individuals():
    for initial, failing, alive in ([0], 3, [0, 1, 2]), ([7, 8, 9], 9, [7, 8]):
        with pytest.raises(EvaluationError) as caught:
            counting(lambda t, failing=failing: nan if t == failing else t, initial=initial)
        earlier = pickle.loads(pickle.dumps(caught.value)).best_so_far
        assert counting(initial=earlier, budget=1).population == [*alive, 1]


def test_the_parts_of_a_run_do_not_repeat_their_random_choices():
    result = [0.0]
    for _ in range(5):
        result = evolve(float, result, lambda _, r: r.random(), population=FUSS, budget=1, seed=1)
    assert len(set(result.population)) == 6


def test_a_result_is_built_compared_and_shown_by_its_first_five_fields():
    result = counting(budget=1)
    assert result == Result(1, 1.0, 1, None, [(0, 0), (1, 1)])
    assert repr(result) == "Result(best=1, fitness=1.0, steps=1, time=None)"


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
        ({"invalid": "ignore"}, "invalid is not one of raise, skip"),
        ({"initial": Result(1, 1)}, "empty"),
        ({"initial": Result(1, 1, population=[1])}, "differ in length"),
        ({"target": nan}, "target"),
        ({"population": Tournament(2)}, "population"),
        ({"population": partial(StandardPopulation, selection=Uniform(minimize=True))}, "negate"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(FussError, match=cause):
        counting(**options)
